// Analyses one file.
import type * as ts from 'typescript';
import { append } from '../../runtime/maps.js';
import { type Fillable, addedArguments, fillable } from './calls.js';
import { type Attempt, classSiteOf } from './class-sites.js';
import { type Compiler, memoised } from './compiler.js';
import { hintClauseOf, hintOf } from './hints.js';
import { dependsOnTypekey, ownPackage, packageOf } from './identity/packages.js';
import { referencedSource } from './identity/references.js';
import { isMarked, typekeyName, usesTypekey } from './markers.js';
import { patternsOfArgument, patternsOfClass, patternsOfSite } from './patterns.js';
import { type Failure, Refusal, unlessRefused } from './reasons.js';
import type { Argument, Call, ClassSite, FileResult, Hint, Pattern, Wanted } from './results.js';
import { classOf, contains, referent } from './symbols.js';
import { type Term, termsWithin } from './types/term.js';
import { whyPassedOver } from './unloaded.js';
import { constructingMember } from './variables.js';

const NOTHING: FileResult = {
  calls: new Map(),
  classes: [],
  hints: [],
  wanted: [],
  passedOver: [],
  failures: [],
};

/** The mark leaves no trace in a declaration file, so any class there may have it, if typekey compiled its package. */
export function isPossiblyMarked(compiler: Compiler, symbol: ts.Symbol): boolean {
  const { ts } = compiler;
  const declaration = classOf(compiler, symbol);
  const file = declaration?.getSourceFile();
  if (
    !file?.isDeclarationFile ||
    !ts.isExternalModule(file) ||
    ts.getCombinedModifierFlags(declaration!) & ts.ModifierFlags.Abstract
  )
    return false;
  const home = packageOf(compiler, file.fileName);
  return !!referencedSource(compiler, file.fileName) || (home !== ownPackage(compiler) && dependsOnTypekey(home));
}

class FileAnalysis {
  private readonly calls = new Map<Call, readonly Argument[]>();
  private readonly failures: Failure[] = [];
  private readonly hints = new Map<ts.Symbol, Hint | undefined>();
  private readonly wanted = new Map<ts.Symbol, Wanted>();
  private readonly passedOver: Wanted[] = [];
  private readonly mentioned = new Set<ts.Symbol>();
  private readonly classes: ts.ClassLikeDeclaration[] = [];
  private readonly injects = new Map<ts.Node, Fillable[]>();
  /** The classes that read their own type arguments. */
  private readonly generic = new Set<ts.Node>();

  constructor(
    private readonly compiler: Compiler,
    private readonly file: ts.SourceFile,
  ) {}

  run(): FileResult {
    const { compiler, file, attempt } = this;
    // Nodes get their parents when the checker is made.
    compiler.program.getTypeChecker();
    this.visit(file);
    const classes = this.classes.flatMap(
      (node) => classSiteOf(compiler, node, this.injects.get(node) ?? [], this.generic.has(node), attempt) ?? [],
    );
    for (const site of classes) this.mention(patternsOfSite(site), site.node.name ?? site.node);

    const hints = [...this.hints.values()].filter((hint) => hint !== undefined);
    const first =
      classes[0]?.node ??
      [...this.calls].find(([, added]) => added.some(({ kind }) => kind !== 'site' && kind !== 'skipped'))?.[0];
    const { calls, passedOver, failures } = this;
    if (compiler.ts.isExternalModule(file))
      return { calls, classes, hints, wanted: [...this.wanted.values()], passedOver, failures };
    // An import would make a script a module. Plain CommonJS is left to throw `not-transformed`.
    return first && !/\.[cm]?jsx?$/.test(file.fileName)
      ? { ...NOTHING, failures: [{ reason: { kind: 'script-file' }, node: first }] }
      : NOTHING;
  }

  /** Only what is said of one class. That leaves out its methods, whose calls take the checker long. */
  runOnClass(node: ts.ClassLikeDeclaration): ClassSite | undefined {
    const { compiler } = this;
    const { ts } = compiler;
    for (const member of node.members)
      if (ts.isConstructorDeclaration(member) || ts.isPropertyDeclaration(member)) this.visit(member);
    return classSiteOf(compiler, node, this.injects.get(node) ?? [], this.generic.has(node), this.attempt);
  }

  private readonly attempt: Attempt = (node, compute, blame = node) => {
    try {
      return compute();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      for (const { reason, node: own, parameter } of [error, ...error.others]) {
        this.failures.push(own && contains(node, own) ? { reason, node: own } : { reason, node: blame, parameter });
      }
      return undefined;
    }
  };

  private readonly visit = (node: ts.Node): void => {
    const { compiler } = this;
    const { ts } = compiler;
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) this.visitCall(node);
    if (ts.isClassLike(node)) this.classes.push(node);
    if (ts.isHeritageClause(node) && node.parent.name && node.types.some((each) => each.typeArguments))
      this.addHint(referent(compiler, node.parent.name));
    ts.forEachChild(node, this.visit);
  };

  private visitCall(call: Call): void {
    const { compiler } = this;
    const target = fillable(compiler, call);
    const added = target && this.attempt(call, () => addedArguments(compiler, call));
    if (!added?.length) return;
    this.calls.set(call, added);
    const [first] = added;
    this.mention(added.flatMap(patternsOfArgument), call, first?.kind === 'class' ? first.described?.symbol : undefined);
    const member = typekeyName(compiler, target!.declaration) === 'inject' && constructingMember(compiler, call, false);
    if (member) append(this.injects, member.parent, target!);
  }

  /** Notes what must be loaded, or said, for the types in these keys to be served. The class `passed` is there as a value. */
  private mention(patterns: readonly Pattern[], node: ts.Node, passed?: ts.Symbol): void {
    for (const { term, sources } of patterns) {
      for (const source of sources) if (source.kind === 'own') this.generic.add(source.owner);
      for (const each of termsWithin(term)) {
        if (each.symbol === passed) this.addHint(passed, node);
        else if (each.symbol && !this.mentioned.has(each.symbol)) this.mentionType(each, each.symbol, node);
      }
    }
  }

  private mentionType({ head }: Term, symbol: ts.Symbol, node: ts.Node): void {
    const { compiler } = this;
    this.mentioned.add(symbol);
    const declaration = classOf(compiler, symbol);
    if (
      declaration &&
      declaration.getSourceFile() !== this.file &&
      (isMarked(compiler, symbol) || isPossiblyMarked(compiler, symbol))
    ) {
      this.wanted.set(symbol, { symbol, declaration, head });
    } else if (declaration && whyPassedOver(compiler, declaration)) this.passedOver.push({ symbol, declaration, head });
    this.addHint(symbol, node);
  }

  /** A hint's faults are reported where it is written. `node` is where this file mentions its type, if that is elsewhere. */
  private addHint(symbol: ts.Symbol | undefined, node?: ts.Node): void {
    const { compiler, file } = this;
    const clause = symbol && !this.hints.has(symbol) && hintClauseOf(compiler, symbol);
    if (!clause) return;
    const home = clause.node.getSourceFile();
    const compute = (): Hint => hintOf(compiler, symbol, clause, file);
    const hint =
      home === file || home.isDeclarationFile
        ? this.attempt(home === file ? clause.node : node!, compute)
        : unlessRefused(compute);
    this.hints.set(symbol, hint);
    if (hint?.access && 'symbol' in hint.access) this.wanted.set(hint.access.symbol, hint.access);
    this.mention(patternsOfClass(hint?.target), node ?? clause.node);
  }
}

const isAnalysed = (compiler: Compiler, file: ts.SourceFile): boolean =>
  !file.isDeclarationFile && !file.fileName.endsWith('.json') && usesTypekey(compiler);

/** What a file asks of typekey, and what is wrong with that. */
export const analyseFile = memoised((compiler, file: ts.SourceFile): FileResult =>
  isAnalysed(compiler, file) ? new FileAnalysis(compiler, file).run() : NOTHING,
);

/** What `analyseFile` would say of this class. */
export const analyseClass = memoised((compiler, node: ts.ClassLikeDeclaration): ClassSite | undefined => {
  const file = node.getSourceFile();
  return isAnalysed(compiler, file) && compiler.ts.isExternalModule(file)
    ? new FileAnalysis(compiler, file).runOnClass(node)
    : undefined;
});
