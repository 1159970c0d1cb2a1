import type * as ts from 'typescript';
import { Disk } from './disk.js';
import { Reads, type Recorded } from './reads.js';

/** The instance of TypeScript that the host runs. Never import another: enum values differ between versions. */
export type TypeScript = typeof ts;

/** All that analysis asks of a checker, apart from what internals.ts reads. */
export type Checker = Pick<
  ts.TypeChecker,
  | 'getAliasedSymbol'
  | 'getAwaitedType'
  | 'getBaseConstraintOfType'
  | 'getBaseTypes'
  | 'getContextualType'
  | 'getDeclaredTypeOfSymbol'
  | 'getExportsOfModule'
  | 'getIndexInfosOfType'
  | 'getPropertiesOfType'
  | 'getPropertyOfType'
  | 'getResolvedSignature'
  | 'getReturnTypeOfSignature'
  | 'getShorthandAssignmentValueSymbol'
  | 'getSignaturesOfType'
  | 'getSymbolAtLocation'
  | 'getTypeArguments'
  | 'getTypeAtLocation'
  | 'getTypeFromTypeNode'
  | 'getTypeOfSymbol'
  | 'getTypePredicateOfSignature'
  | 'getUndefinedType'
  | 'isTypeAssignableTo'
  | 'resolveName'
  | 'typeToString'
>;

/** Gives one kind of result for a file. That is plain data, so a host that compiles again and again can keep it. */
export type Keep = <T>(kind: string, file: ts.SourceFile, compute: () => T) => T;

/** One program, and what is remembered about it. Only what goes through `keep` may outlive the program. */
export class Compiler {
  readonly options: ts.CompilerOptions;
  readonly loadsTypeImports: boolean;
  readonly compilesInjectors: boolean;
  readonly reads = new Reads();
  readonly disk: Disk;
  /** Set if this is the program of compiled libraries' JavaScript, which has no types: the project that uses them. */
  project: Compiler | undefined;
  keep: Keep = (_kind, _file, compute) => compute();
  /** The analysis that a kept result has spared, by each name that it would have put in a table. */
  readonly spared = new Map<string, () => void>();
  private readonly memory = new Map<object, Map<unknown, unknown>>();

  /**
   * `own` are typekey's options. `consults` hears of each file or folder that analysis looks at beside the program's own, for
   * hosts that watch them.
   */
  constructor(
    readonly ts: TypeScript,
    readonly program: ts.Program,
    own: { readonly loadTypeImports?: boolean | undefined; readonly compile?: boolean } = {},
    consults: (path: string) => unknown = () => {},
  ) {
    this.loadsTypeImports = own.loadTypeImports ?? true;
    this.compilesInjectors = !!own.compile;
    this.options = program.getCompilerOptions();
    this.disk = new Disk(ts.sys, this.reads, consults);
  }

  get checker(): Checker {
    return this.program.getTypeChecker();
  }

  /** The table in which `owner` remembers its results. */
  tableOf<K, V>(owner: object): Map<K, V> {
    let table = this.memory.get(owner);
    if (!table) this.memory.set(owner, (table = new Map()));
    return table as Map<K, V>;
  }

  /** An entry of a table that analysis fills as it goes. If that analysis was spared, it is done now. */
  lookUp<V>(owner: object, name: string): V | undefined {
    const table = this.tableOf<string, V>(owner);
    if (!table.has(name)) this.spared.get(name)?.();
    return table.get(name);
  }
}

/** `compute`, run once for each program and subject. Each caller depends on whatever it has read. */
export function memoised<K, V>(compute: (compiler: Compiler, subject: K) => V): (compiler: Compiler, subject: K) => V {
  return (compiler, subject) => {
    const table = compiler.tableOf<K, Recorded<V>>(compute);
    let known = table.get(subject);
    if (!known) table.set(subject, (known = compiler.reads.record(() => compute(compiler, subject))));
    return compiler.reads.use(known);
  };
}

/** What `compute` says of a declaration, or said for an earlier program. That must be plain data. */
export const keptFor = <T>(compiler: Compiler, kind: string, declaration: ts.Node, compute: () => T): T =>
  compiler.keep(`${kind} ${declaration.kind} ${declaration.pos}`, declaration.getSourceFile(), compute);

/** What `compute` gives. Unless `showsLines` says so of that, it does not depend on where in their files things stand. */
export function apartFromLines<T>({ reads }: Compiler, compute: () => T, showsLines: (value: T) => boolean = () => false): T {
  const { value, reads: all = [] } = reads.record(compute);
  return reads.use({ value, reads: showsLines(value) ? all : [...all].filter((read) => !read.startsWith('lines ')) });
}
