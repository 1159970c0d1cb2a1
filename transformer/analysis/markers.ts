// Recognises typekey's own declarations, by what a name resolves to and never by how it is spelled.
import type * as ts from 'typescript';
import { type Compiler, keptFor, memoised } from './compiler.js';
import { isTypekeyFile, packageOf } from './identity/packages.js';
import type { Mark } from './results.js';
import { aliasNamedBy, classOf, referent } from './symbols.js';
import { definedMembers } from './types/unions.js';

export type Marker =
  | 'Reified'
  | 'Explicit'
  | 'Site'
  | 'ParametersOf'
  | 'HandlerParameters'
  | 'ConstructorOf'
  | 'ProductOf'
  | 'SignatureOf'
  | 'ClassesOf'
  | 'VariablesOf'
  | 'VaryingAt'
  | 'ConstraintsOf'
  | 'KeyOfClass';

/** Whether typekey's types are in the program at all. If not, there is nothing to do. */
export const usesTypekey = memoised((compiler, _: void): boolean =>
  compiler.program.getSourceFiles().some((file) => isTypekeyFile(compiler, file, 'markers')),
);

function markerIn(compiler: Compiler, node: ts.TypeNode, seen: readonly ts.Node[]): Marker | undefined {
  const { ts } = compiler;
  if (ts.isParenthesizedTypeNode(node)) return markerIn(compiler, node.type, seen);
  if (ts.isUnionTypeNode(node)) {
    const [only, ...others] = node.types.filter((each) => each.kind !== ts.SyntaxKind.UndefinedKeyword);
    return only && !others.length ? markerIn(compiler, only, seen) : undefined;
  }
  const alias = aliasNamedBy(compiler, node);
  if (!alias || seen.includes(alias)) return undefined;
  return isTypekeyFile(compiler, alias.getSourceFile(), 'markers')
    ? (alias.name.text as Marker)
    : markerIn(compiler, alias.type, [...seen, alias]);
}

/** The marker of each parameter of a signature's declaration. Nothing, if it has none to fill. */
export const markersOf = memoised(
  (compiler, declaration: ts.SignatureDeclaration): readonly (Marker | undefined)[] | undefined => {
    const parameters = declaration.parameters.filter(({ name }) => !(compiler.ts.isIdentifier(name) && name.text === 'this'));
    const markers = parameters.map(({ type, questionToken, initializer }) =>
      type && (questionToken ?? initializer) ? markerIn(compiler, type, []) : undefined,
    );
    return markers.some(Boolean) ? markers : undefined;
  },
);

/** The name of a declaration, if it is one of typekey's. */
export const typekeyName = memoised((compiler, declaration: ts.Declaration | undefined): string | undefined => {
  const file = declaration?.getSourceFile();
  if (!file?.isDeclarationFile || packageOf(compiler, file.fileName).name !== 'typekey') return undefined;
  const name = compiler.ts.getNameOfDeclaration(declaration);
  return name && compiler.ts.isIdentifier(name) ? name.text : undefined;
});

/** The same, but of members only for an injector's own: a `Provider` has a `get` too. */
export function functionName(compiler: Compiler, declaration: ts.Declaration | undefined): string | undefined {
  const { ts } = compiler;
  const name = typekeyName(compiler, declaration);
  const isMember = name && (ts.isTypeElement(declaration!) || ts.isClassElement(declaration!));
  return !isMember || /^(Injector|OpenScope)$/.test(typekeyName(compiler, declaration.parent as ts.Declaration) ?? '')
    ? name
    : undefined;
}

/** `T`, if `type` is `Key<T>`, optional or not. */
export function keyedType(compiler: Compiler, type: ts.Type): ts.Type | undefined {
  const [key, ...others] = definedMembers(compiler, type);
  const isKey = key && !others.length && key.symbol?.name === 'Key' && typekeyName(compiler, key.symbol.declarations?.[0]);
  return isKey ? compiler.checker.getTypeArguments(key as ts.TypeReference)[0] : undefined;
}

/** The decorators on a node that call typekey's function of this name. */
export function marksOn(compiler: Compiler, node: ts.Node, name: Mark): ts.Decorator[] {
  const { ts, checker } = compiler;
  const decorators = (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];
  return decorators.filter(({ expression }) => {
    if (!ts.isCallExpression(expression)) return false;
    const declaration = referent(compiler, expression.expression)?.valueDeclaration;
    const direct = declaration && ts.isFunctionDeclaration(declaration);
    return (
      typekeyName(compiler, direct ? declaration : checker.getTypeAtLocation(expression.expression).symbol?.valueDeclaration) ===
      name
    );
  });
}

/** Whether a class is marked `@injectable()` in a source file. */
export const isMarked = memoised((compiler, symbol: ts.Symbol): boolean => {
  const declaration = classOf(compiler, symbol);
  if (!declaration || !compiler.ts.getDecorators(declaration)) return false;
  return keptFor(compiler, 'marked', declaration, () => marksOn(compiler, declaration, 'injectable').length > 0);
});

/** Whether the type of `node` is `Injector`. */
export const isInjectorType = (compiler: Compiler, node: ts.Node): boolean =>
  typekeyName(compiler, compiler.checker.getTypeAtLocation(node).symbol?.declarations?.[0]) === 'Injector';
