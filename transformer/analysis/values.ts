// Describes the class or function that is a call's first argument. Its static type can lie about which one it is:
// `test ? Fake : Smtp` has the type `typeof Smtp`. So each branch is described apart, and a class must be traced.
import type * as ts from 'typescript';
import { constructorOf, describeNamed } from './classes.js';
import type { Compiler } from './compiler.js';
import { identityOf } from './identity/declarations.js';
import { isMarked } from './markers.js';
import { refuse, unlessRefused } from './reasons.js';
import { targetOf } from './references.js';
import type { Argument, ClassResult, Injection, Pattern } from './results.js';
import { bare, classOf, constantValue, contains, referent } from './symbols.js';
import { tableOf } from './tables.js';
import { parametersOf } from './types/parameters.js';
import { type Term, withArguments } from './types/term.js';
import { termOf } from './types/terms.js';
import { definedMembers } from './types/unions.js';
import { type Place, blockOf, patternOf, symbolOfClass } from './variables.js';
import { injectionsOf, wholeKey } from './whole-keys.js';

/** The expressions, one of which gives the value of `expression`. */
function branchesOf(compiler: Compiler, expression: ts.Expression): ts.Expression[] {
  const { ts } = compiler;
  const node = bare(compiler, expression);
  const chooses =
    ts.isBinaryExpression(node) &&
    [ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken].includes(node.operatorToken.kind);
  const branches = ts.isConditionalExpression(node)
    ? [node.whenTrue, node.whenFalse]
    : chooses
      ? [node.left, node.right]
      : undefined;
  return branches?.flatMap((each) => branchesOf(compiler, each)) ?? [expression];
}

export function byBranch(compiler: Compiler, expression: ts.Expression, describe: (branch: ts.Expression) => Argument): Argument {
  const branches = branchesOf(compiler, expression);
  return branches.length === 1
    ? describe(expression)
    : { kind: 'branches', branches: branches.map((node) => ({ node, argument: describe(node) })) };
}

/** Whether a variable is a built-in class, such as `declare var URL` beside `interface URL`. */
function isBuiltInClass({ ts }: Compiler, symbol: ts.Symbol): boolean {
  const declaration = symbol.valueDeclaration;
  return (
    !!(symbol.flags & ts.SymbolFlags.Interface) &&
    !!declaration &&
    ts.isVariableDeclaration(declaration) &&
    declaration.getSourceFile().isDeclarationFile
  );
}

/** The one class that an expression can be, and the expression that has its type. */
function trace(
  compiler: Compiler,
  expression: ts.Expression,
  seen: readonly ts.Symbol[] = [],
): { symbol: ts.Symbol; typed: ts.Expression } | undefined {
  const { ts } = compiler;
  const node = bare(compiler, expression);
  if (ts.isClassExpression(node)) return { symbol: symbolOfClass(compiler, node), typed: node };
  if (ts.isExpressionWithTypeArguments(node)) {
    const inner = trace(compiler, node.expression, seen);
    return inner && { symbol: inner.symbol, typed: node };
  }
  const symbol = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) ? targetOf(compiler, node) : undefined;
  if (!symbol || seen.includes(symbol)) return undefined;
  if (classOf(compiler, symbol) || isBuiltInClass(compiler, symbol)) {
    // A module's export is what it says. A property of any other object only has its type.
    const owner = ts.isPropertyAccessExpression(node) ? referent(compiler, node.expression) : undefined;
    return !ts.isPropertyAccessExpression(node) || (owner && owner.flags & ts.SymbolFlags.Module)
      ? { symbol, typed: node }
      : undefined;
  }
  const value = constantValue(compiler, symbol.valueDeclaration);
  return value && trace(compiler, value, [...seen, symbol]);
}

/** The key of a generic class that is named without type arguments, if each of them has a default. */
function withDefaults(compiler: Compiler, symbol: ts.Symbol): Term | undefined {
  const declared = compiler.checker.getDeclaredTypeOfSymbol(symbol) as ts.InterfaceType;
  const parameters = classOf(compiler, symbol) ? (declared.localTypeParameters ?? []) : [];
  const args: Term[] = [];
  for (const parameter of parameters) {
    const fallback = parameter.getDefault();
    if (!fallback) return undefined;
    args.push(withArguments(termOf(compiler, fallback), parameters, args));
  }
  return args.length ? withArguments(termOf(compiler, declared), parameters, args) : undefined;
}

/**
 * The class that `expression` is; nothing, if only run time can tell. `product` is the type that the rule is for,
 * where that is not simply the class.
 */
function describeClassValue(
  compiler: Compiler,
  expression: ts.Expression,
  product: ts.Type | undefined,
  passed: boolean,
  at: ts.Node = expression,
): ClassResult | undefined {
  const { checker } = compiler;
  const traced = trace(compiler, expression);
  if (!traced) return undefined;
  const { symbol, typed } = traced;
  const place = { at };
  const declaration = classOf(compiler, symbol);
  if (declaration && isMarked(compiler, symbol) && !blockOf(compiler, declaration)) return undefined;

  const { name } = identityOf(compiler, symbol);
  const type = checker.getTypeAtLocation(typed);
  // A marked class has its own constructor checked where it is declared.
  const signature = isMarked(compiler, symbol) ? type.getConstructSignatures()[0]! : constructorOf(compiler, type, name);
  if (!signature.typeParameters?.length) {
    const instance = checker.getReturnTypeOfSignature(signature);
    return describeNamed(compiler, termOf(compiler, instance), symbol, place, signature, passed);
  }
  // `bind<Page<number>>().to(Page)` type-checks, and must not build a `Page<string>` because that is the default.
  const term = withDefaults(compiler, symbol);
  const wanted = term && product && termOf(compiler, product);
  if (!term || (wanted?.parts.length && wanted.id !== term.id)) refuse({ kind: 'missing-type-arguments', name }, expression);
  return describeNamed(compiler, term, symbol, place, undefined, passed);
}

/** The description of the class that `expression` is; or, if it is picked from a table, of each class there. */
export function classArgument(
  compiler: Compiler,
  expression: ts.Expression,
  product: ts.Type | undefined,
  passed: boolean,
): Argument {
  const table = tableOf(compiler, expression);
  if (!table) return { kind: 'class', described: describeClassValue(compiler, expression, product, passed) };
  const { access } = table;
  // An entry that can't be described may never be picked. If it is, it must be marked, as any untraced class must.
  const describe = (entry: ts.Expression): ClassResult | undefined =>
    unlessRefused(() => describeClassValue(compiler, entry, product, passed, expression));
  const entries = new Map([...table.entries].map(([name, entry]) => [name, describe(entry)]));
  return { kind: 'pick', access, block: contains(expression, access) ? undefined : blockOf(compiler, access), entries };
}

/** The key of the objects of the class that `expression` is; nothing, if only run time can tell which class it is. */
export function keyOfClassValue(compiler: Compiler, expression: ts.Expression, place: Place): Pattern | undefined {
  const { checker } = compiler;
  const traced = trace(compiler, expression);
  const declaration = classOf(compiler, traced?.symbol);
  if (!traced || (declaration && !blockOf(compiler, declaration))) return undefined;
  const signature = checker.getTypeAtLocation(traced.typed).getConstructSignatures().at(-1) ?? refuse({ kind: 'error-type' });
  if (!signature.typeParameters?.length) return wholeKey(compiler, checker.getReturnTypeOfSignature(signature), {}, place);
  const { name } = identityOf(compiler, traced.symbol);
  return patternOf(
    compiler,
    withDefaults(compiler, traced.symbol) ?? refuse({ kind: 'missing-type-arguments', name }, expression),
    place,
  );
}

/** The parameters of the function that `expression` is. */
export function describeFunction(compiler: Compiler, expression: ts.Expression): Injection[] {
  const { ts, checker } = compiler;
  const [type, ...alternatives] = definedMembers(compiler, checker.getTypeAtLocation(expression));
  const [signature, ...overloads] = type && !alternatives.length ? type.getCallSignatures() : [];
  if (overloads.length) refuse({ kind: 'overloaded', name: expression.getText() }, expression);
  const last = signature && parametersOf(compiler, signature).at(-1);
  const unknowable = (each: ts.Type | undefined): boolean =>
    !each || (each.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never)) !== 0;
  if (!signature || (last?.rest && signature.parameters.length === 1 && unknowable(last.type.getNumberIndexType())))
    refuse({ kind: 'opaque-factory' }, expression);
  return injectionsOf(compiler, signature, { at: expression });
}
