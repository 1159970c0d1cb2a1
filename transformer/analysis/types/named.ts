// Types that are told apart by their declaration: classes, interfaces, and aliases that declare an object type.
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../compiler.js';
import { identityOf, isLocal } from '../identity/declarations.js';
import { argumentFor, boundSymbol, uninstantiated } from '../internals.js';
import { classOf, contains, hasModifier, referent } from '../symbols.js';
import type { Part, Shape } from './shape.js';

/** The type parameters of enclosing functions that a local type depends on, directly or through other locals. */
const capturedBy = memoised((compiler, symbol: ts.Symbol): ts.Type[] => {
  const { ts, checker } = compiler;
  const own: readonly ts.Node[] = (symbol.declarations ?? []).filter((each) => isLocal(compiler, each));
  const declarations = new Set(own);
  const captured = new Set<ts.TypeParameterDeclaration>();
  const visit = (node: ts.Node): void => {
    for (const declaration of (ts.isIdentifier(node) && referent(compiler, node)?.declarations) || []) {
      if (!ts.isTypeParameterDeclaration(declaration)) {
        if (isLocal(compiler, declaration) && !contains(declaration, own[0]!)) declarations.add(declaration);
      } else if (!own.includes(declaration.parent) && contains(declaration.parent, own[0]!)) captured.add(declaration);
    }
    ts.forEachChild(node, visit);
  };
  declarations.forEach(visit);
  return [...captured].sort((a, b) => a.pos - b.pos).map((each) => checker.getTypeAtLocation(each));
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
