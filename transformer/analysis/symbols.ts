import type * as ts from 'typescript';
import type { Compiler } from './compiler.js';

/** The symbol behind any imports and re-exports. */
export function unaliased({ ts, checker }: Pick<Compiler, 'ts' | 'checker'>, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** What a name refers to, under any import name. */
export function referent(compiler: Compiler, name: ts.Node): ts.Symbol | undefined {
  const symbol = compiler.checker.getSymbolAtLocation(name);
  return symbol && unaliased(compiler, symbol);
}

/** The alias that a type node names, if it names one. */
export function aliasNamedBy(compiler: Compiler, node: ts.TypeNode): ts.TypeAliasDeclaration | undefined {
  const { ts } = compiler;
  const name = ts.isTypeReferenceNode(node) ? node.typeName : ts.isImportTypeNode(node) ? node.qualifier : undefined;
  return name && referent(compiler, name)?.declarations?.find(ts.isTypeAliasDeclaration);
}

/** The class that declares `symbol`, if one does. */
export const classOf = ({ ts }: Compiler, symbol: ts.Symbol | undefined): ts.ClassLikeDeclaration | undefined =>
  symbol?.declarations?.find(ts.isClassLike);

export const hasModifier = ({ ts }: Compiler, node: ts.Declaration, flag: ts.ModifierFlags): boolean =>
  (ts.getCombinedModifierFlags(node) & flag) !== 0;

/** The expression within parentheses, type assertions and `!`. */
export function bare({ ts }: Compiler, expression: ts.Expression): ts.Expression {
  let node = expression;
  while (
    ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isTypeAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node)
  ) {
    node = node.expression;
  }
  return node;
}

/** The initialiser of a plain `const`. */
export function constantValue({ ts }: Compiler, declaration: ts.Declaration | undefined): ts.Expression | undefined {
  return declaration && ts.isVariableDeclaration(declaration) && declaration.parent.flags & ts.NodeFlags.Const
    ? declaration.initializer
    : undefined;
}

export const contains = (outer: ts.Node, inner: ts.Node): boolean =>
  outer.getSourceFile() === inner.getSourceFile() && outer.pos <= inner.pos && inner.end <= outer.end;
