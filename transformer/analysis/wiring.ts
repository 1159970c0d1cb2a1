// Which of the project's functions are passed something that an injector's graph depends on. That shows in their
// signatures, so no caller of any other function depends on its body.
import type * as ts from 'typescript';
import { type Compiler, memoised } from './compiler.js';
import { typekeyName } from './markers.js';

/** How far to look into options: `createApp({ test: { overrides } })`. */
const DEEPEST = 3;

function carriesWiring(compiler: Compiler, type: ts.Type, depth: number): boolean {
  const { ts, checker } = compiler;
  if (type.isUnionOrIntersection()) return type.types.some((each) => carriesWiring(compiler, each, depth));
  const own = type.isTypeParameter() ? checker.getBaseConstraintOfType(type) : undefined;
  if (own) return carriesWiring(compiler, own, depth);
  if (!(type.flags & ts.TypeFlags.Object)) return false;
  const declaration = type.symbol?.declarations?.[0];
  if (
    /^(Rule|Binding|Decoration|Injector|OpenScope|Key|Scope|Supplied|InjectorOptions)$/.test(
      typekeyName(compiler, declaration) ?? '',
    ) ||
    type.getConstructSignatures().length
  )
    return true;
  if (depth === DEEPEST) return false;
  const isPlain = !!declaration && !declaration.getSourceFile().isDeclarationFile && !ts.isClassLike(declaration);
  const isContainer = !declaration || /^(Array|ReadonlyArray|Promise)$/.test(type.symbol.name);
  const inner = [
    ...(isContainer && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference
      ? checker.getTypeArguments(type as ts.TypeReference)
      : []),
    ...(isPlain || type.aliasSymbol
      ? checker
          .getPropertiesOfType(type)
          .filter(({ flags }) => flags & ts.SymbolFlags.Property)
          .map((each) => checker.getTypeOfSymbol(each))
      : []),
    ...(isPlain ? type.getCallSignatures().map((each) => each.getReturnType()) : []),
  ];
  return inner.some((each) => carriesWiring(compiler, each, depth + 1));
}

const typeCarriesWiring = memoised((compiler, type: ts.Type) => carriesWiring(compiler, type, 0));

/** Whether a function or a constructor of the project has a parameter for rules, an injector, a key, a scope or a class. */
export const takesWiring = memoised(
  (compiler, declaration: ts.SignatureDeclaration): boolean =>
    !declaration.getSourceFile().isDeclarationFile &&
    declaration.parameters.some((parameter) => typeCarriesWiring(compiler, compiler.checker.getTypeAtLocation(parameter))),
);
