import type * as ts from 'typescript';

/** The instance of TypeScript that the host runs. Never import another: enum values differ between versions. */
export type TypeScript = typeof ts;

/** All that analysis asks of a checker, apart from what internals.ts reads. */
export type Checker = Pick<
  ts.TypeChecker,
  | 'getAliasedSymbol'
  | 'getBaseConstraintOfType'
  | 'getBaseTypes'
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
  | 'isTypeAssignableTo'
  | 'resolveName'
  | 'typeToString'
>;

/** One program, and what is remembered about it. Nothing outlives the program, so nothing can go stale. */
export class Compiler {
  readonly options: ts.CompilerOptions;
  private readonly memory = new Map<object, Map<unknown, unknown>>();

  /** `consults` hears of each file or folder that analysis looks at beside the program's own, for hosts that watch them. */
  constructor(
    readonly ts: TypeScript,
    readonly program: ts.Program,
    readonly consults: (path: string) => unknown = () => {},
  ) {
    this.options = program.getCompilerOptions();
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
}

/** `compute`, run once for each program and subject. */
export function memoised<K, V>(compute: (compiler: Compiler, subject: K) => V): (compiler: Compiler, subject: K) => V {
  return (compiler, subject) => {
    const table = compiler.tableOf<K, V>(compute);
    const known = table.get(subject);
    if (known !== undefined || table.has(subject)) return known as V;
    const result = compute(compiler, subject);
    table.set(subject, result);
    return result;
  };
}
