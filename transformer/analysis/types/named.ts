// Types that are told apart by their declaration: classes, interfaces, and aliases that declare an object type.
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../compiler.js';
import { identityOf, isLocal } from '../identity/declarations.js';
import { argumentFor, boundSymbol, uninstantiated } from '../internals.js';
import { classOf, contains, hasModifier, referent } from '../symbols.js';
import type { Part, Shape } from './shape.js';

/** The type parameters of enclosing functions and classes that a local type depends on, directly or through other locals. */
const capturedBy = memoised((compiler, symbol: ts.Symbol): ts.Type[] => {
  const { ts, checker } = compiler;
  const own: readonly ts.Node[] = (symbol.declarations ?? []).filter((each) => isLocal(compiler, each));
  const inScope: ts.TypeParameterDeclaration[] = [];
  for (let node = own[0]?.parent; node; node = node.parent)
    if (ts.isFunctionLike(node) || ts.isClassLike(node)) inScope.unshift(...(node.typeParameters ?? []));
  if (!inScope.length) return [];

  const declarations = new Set(own);
  const captured = new Set<ts.Node>();
  let readsValue = false;
  const visit = (node: ts.Node, within: ts.Node): void => {
    const symbol = ts.isShorthandPropertyAssignment(node)
      ? checker.getShorthandAssignmentValueSymbol(node)
      : ts.isIdentifier(node)
        ? referent(compiler, node)
        : undefined;
    if (ts.isIdentifier(node) && node.text === 'this' && !ts.isParameter(node.parent)) readsValue = true;
    for (const declaration of symbol?.declarations ?? []) {
      if (ts.isTypeParameterDeclaration(declaration)) captured.add(declaration);
      else if (!isLocal(compiler, declaration) || contains(declaration, own[0]!) || contains(within, declaration)) continue;
      else if (symbol!.flags & ts.SymbolFlags.Type || (declaration as ts.VariableDeclaration).type) declarations.add(declaration);
      else readsValue = true;
    }
    ts.forEachChild(node, (child) => visit(child, within));
  };
  for (const declaration of declarations) visit(declaration, declaration);
  // The text does not show what an inferred type depends on.
  return inScope.filter((each) => readsValue || captured.has(each)).map((each) => checker.getTypeAtLocation(each));
});

/** The head of a class, with these type arguments. Which evaluation a local class is, only run time can tell. */
export function classShape(compiler: Compiler, symbol: ts.Symbol, args: readonly Part[]): Shape {
  const { id, name } = identityOf(compiler, symbol);
  const declaration = classOf(compiler, symbol);
  if (declaration && isLocal(compiler, declaration)) {
    return {
      form: 'local',
      head: id,
      name,
      symbol,
      parts: [{ form: 'variable', head: `?${id}`, name, variable: declaration, parts: [] }, ...args],
    };
  }
  const concrete = declaration && !hasModifier(compiler, declaration, compiler.ts.ModifierFlags.Abstract);
  return { form: concrete ? 'class' : 'type', head: id, name, symbol, parts: args };
}

/** The declared type of a class or interface that `type` is an instance of, if it is one. */
export function declaredTypeOf({ ts }: Compiler, type: ts.Type): ts.InterfaceType | undefined {
  const flags = type.flags & ts.TypeFlags.Object ? (type as ts.ObjectType).objectFlags : 0;
  const declared =
    flags & ts.ObjectFlags.Reference ? (type as ts.TypeReference).target : flags ? (type as ts.ObjectType) : undefined;
  return declared && declared.objectFlags & ts.ObjectFlags.ClassOrInterface ? (declared as ts.InterfaceType) : undefined;
}

/** What stands for each of `parameters` in an instance of a class or interface. */
export function argumentsFor(
  { checker }: Compiler,
  type: ts.Type,
  declared: ts.InterfaceType,
  parameters: readonly ts.Type[] = declared.localTypeParameters ?? [],
): ts.Type[] {
  return parameters.map(
    (parameter) => checker.getTypeArguments(type as ts.TypeReference)[declared.typeParameters!.indexOf(parameter)] ?? parameter,
  );
}

export function instanceShape(compiler: Compiler, type: ts.Type, declared: ts.InterfaceType): Shape {
  const { symbol, outerTypeParameters, localTypeParameters = [] } = declared;
  const captured = outerTypeParameters && !classOf(compiler, symbol) ? capturedBy(compiler, symbol) : [];
  return classShape(compiler, symbol, argumentsFor(compiler, type, declared, [...localTypeParameters, ...captured]));
}

/** The shape of `type`, if an alias declares it: `type Handler<T> = (event: T) => void`. */
export function aliasShape(compiler: Compiler, type: ts.Type): Shape | undefined {
  const { ts, checker } = compiler;
  const body = type.symbol?.declarations?.[0];
  const alias = body && ts.findAncestor(body.parent, (node) => !ts.isParenthesizedTypeNode(node));
  if (!alias || !ts.isTypeAliasDeclaration(alias)) return undefined;
  const symbol = referent(compiler, alias.name) ?? boundSymbol(alias)!;
  // Other types borrow the symbol: `typeof f<string>`, where `f` is of a generic function type.
  if (uninstantiated(type) !== checker.getDeclaredTypeOfSymbol(symbol)) return undefined;

  const parameters = [
    ...(alias.typeParameters ?? []).map((each) => checker.getTypeAtLocation(each)),
    ...capturedBy(compiler, symbol),
  ];
  const keys =
    ts.isMappedTypeNode(body) && body.typeParameter.constraint
      ? checker.getTypeFromTypeNode(body.typeParameter.constraint)
      : undefined;
  const mapped = keys && keys.flags & ts.TypeFlags.Index ? parameters.indexOf((keys as ts.IndexType).type) : -1;
  const { id, name } = identityOf(compiler, symbol);
  return {
    form: 'type',
    head: id,
    name,
    parts: parameters.map((each) => argumentFor(type, each)),
    detail: mapped < 0 ? undefined : [mapped],
  };
}
