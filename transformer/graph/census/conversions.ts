// An injector may be seen through another type that has one of its methods, and then be asked by calls that are not typekey's:
//
//   interface Resolver { get<T>(key?: Reified<T>): T }
import type * as ts from 'typescript';
import { declarationsCalled } from '../../analysis/calls.js';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { functionName, typekeyName } from '../../analysis/markers.js';
import { expressionOf, namesLike, noteBodyRead, targetOf } from '../../analysis/references.js';
import type { Call } from '../../analysis/results.js';
import { isOfLibrary } from '../source/library-files.js';

/** The methods whose lookalikes are followed, and those whose are not. */
const FOLLOWED = ['get', 'getAsync'];
const UNFOLLOWED = ['call', 'injectMembers', 'child', 'openScope'];

export const isInjector = (compiler: Compiler, type: ts.Type): boolean =>
  type.isUnion()
    ? type.types.some((each) => isInjector(compiler, each))
    : /^(Injector|OpenScope)$/.test(type.symbol?.name) && !!typekeyName(compiler, type.symbol.declarations?.[0]);

/** The declaration of a type's member of this name, unless that is typekey's own. */
function lookalikeIn(compiler: Compiler, type: ts.Type, name: string): ts.Declaration | undefined {
  const declaration = compiler.checker.getPropertyOfType(type.getNonNullableType(), name)?.declarations?.[0];
  return declaration && !typekeyName(compiler, declaration) ? declaration : undefined;
}

/** Whether a node is where a value is given another type: an argument, an initialiser, a result, an item, an assertion. */
export function isPassed({ ts }: Compiler, node: ts.Node): node is ts.Expression {
  const { parent } = node;
  if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node) && !ts.isCallExpression(node)) return false;
  if (ts.isCallOrNewExpression(parent)) return parent.expression !== node;
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) || ts.isParameter(parent))
    return parent.initializer === node && !!parent.type;
  if (ts.isPropertyAssignment(parent)) return parent.initializer === node;
  if (ts.isBinaryExpression(parent)) return parent.right === node;
  return [
    ts.isShorthandPropertyAssignment,
    ts.isArrayLiteralExpression,
    ts.isReturnStatement,
    ts.isArrowFunction,
    ts.isAssertionExpression,
    ts.isConditionalExpression,
    ts.isJsxExpression,
  ].some((test) => test(parent));
}

/** The declared type of an expression, which costs far less than its narrowed one. */
export const declaredTypeOf = memoised((compiler, node: ts.Expression): ts.Type | undefined => {
  const { ts, checker } = compiler;
  const symbol = targetOf(compiler, ts.isCallExpression(node) ? node.expression : node);
  const type = symbol && checker.getTypeOfSymbol(symbol);
  if (!type || !ts.isCallExpression(node)) return type;
  return type.getCallSignatures()[0]?.getReturnType();
});

/** Whether `node` is one of these functions of typekey's, and is handed to code that calls it by another signature. */
export function handedOn(compiler: Compiler, node: ts.Node, names: readonly string[]): string | undefined {
  const { ts } = compiler;
  const { parent } = node;
  const isBorrowed =
    ts.isPropertyAccessExpression(parent) && parent.expression === node && /^(call|apply|bind)$/.test(parent.name.text);
  const type = isBorrowed || isPassed(compiler, node) ? declaredTypeOf(compiler, node as ts.Expression) : undefined;
  const name = names.find((each) => each === type?.symbol?.name);
  return name && functionName(compiler, type!.symbol.declarations?.[0]);
}

/** The call of a compiled library's code that `node` is an argument of, or lies within one of. */
export function borrowerOf(compiler: Compiler, node: ts.Node): { call: Call; declaration: ts.SignatureDeclaration } | undefined {
  const { ts } = compiler;
  const holds = (each: ts.Node): boolean =>
    ts.isObjectLiteralElementLike(each) || ts.isObjectLiteralExpression(each) || ts.isArrayLiteralExpression(each);
  const call = ts.findAncestor(node.parent, (each) => !holds(each))!;
  const [declaration] = ts.isCallOrNewExpression(call) ? declarationsCalled(compiler, call) : [];
  const file = declaration?.getSourceFile();
  return file?.isDeclarationFile && isOfLibrary(compiler, file.fileName)
    ? { call: call as Call, declaration: declaration! }
    : undefined;
}

/** Whether `node` lends an injector to a library, or gives it such a type; and if so, whether all the calls of that are in sight. */
export function conversionAt(compiler: Compiler, node: ts.Node): 'loan' | 'conversion' | 'leak' | undefined {
  const { ts, checker } = compiler;
  const own = isPassed(compiler, node) && declaredTypeOf(compiler, node);
  if (!own || !isInjector(compiler, own)) return undefined;
  if (borrowerOf(compiler, node)) return 'loan';
  const target = checker.getContextualType(node);
  // An object that holds it may be given such a type later.
  const isHeld = ts.isObjectLiteralElementLike(node.parent) || ts.isArrayLiteralExpression(node.parent);
  if (!target) return isHeld && lookalikeCalls(compiler).length ? 'conversion' : undefined;
  const [followed, unfollowed] = [FOLLOWED, UNFOLLOWED].map((names) =>
    names.flatMap((name) => lookalikeIn(compiler, target, name) ?? []),
  );
  if (unfollowed!.length || followed!.some((each) => each.getSourceFile().isDeclarationFile)) return 'leak';
  return followed!.length ? 'conversion' : undefined;
}

/** The calls of `get` and `getAsync` on each type of the project's that has nothing that an injector lacks. */
export const lookalikeCalls = memoised((compiler, _: void): ts.CallExpression[] => {
  const { ts, checker } = compiler;
  const members = [...FOLLOWED, ...UNFOLLOWED, 'has', 'start', 'dispose', 'run', 'supply'];
  return FOLLOWED.flatMap((name) => namesLike(compiler, name)).flatMap((name) => {
    const access = expressionOf(compiler, name);
    const call = access.parent;
    if (access === name || !ts.isCallExpression(call) || call.expression !== access) return [];
    noteBodyRead(compiler, call);
    const type = checker.getTypeAtLocation((access as ts.AccessExpression).expression).getNonNullableType();
    const declaration = lookalikeIn(compiler, type, name.text);
    const isAlike = checker
      .getPropertiesOfType(type)
      .every((each) => members.includes(each.name) || each.flags & ts.SymbolFlags.Optional);
    return declaration && !declaration.getSourceFile().isDeclarationFile && !(declaration as ts.MethodDeclaration).body && isAlike
      ? [call]
      : [];
  });
});
