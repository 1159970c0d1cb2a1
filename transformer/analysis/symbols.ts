import type * as ts from 'typescript';
import type { Compiler } from './compiler.js';

type Checking = Pick<Compiler, 'ts' | 'checker'>;

/** The export behind a global that a tool imports by itself, and declares as `const app: typeof import('./app').app`. */
function importedForGlobal({ ts, checker }: Checking, { valueDeclaration }: ts.Symbol): ts.Symbol | undefined {
  const type = valueDeclaration && ts.isVariableDeclaration(valueDeclaration) ? valueDeclaration.type : undefined;
  const picked = type && ts.isIndexedAccessTypeNode(type) ? type : undefined;
  const module = picked?.objectType ?? type;
  if (!module || !ts.isImportTypeNode(module) || !module.isTypeOf) return undefined;
  if (!ts.findAncestor(module, ({ flags }) => !!(flags & ts.NodeFlags.GlobalAugmentation))) return undefined;
  const name = picked?.indexType.getText().slice(1, -1);
  return name
    ? checker.getTypeFromTypeNode(module).getProperty(name)
    : module.qualifier && checker.getSymbolAtLocation(module.qualifier);
}

/** The symbol behind any imports and re-exports. */
export function unaliased(compiler: Checking, symbol: ts.Symbol): ts.Symbol {
  const own = importedForGlobal(compiler, symbol) ?? symbol;
  return own.flags & compiler.ts.SymbolFlags.Alias ? compiler.checker.getAliasedSymbol(own) : own;
}

/** What a name refers to, under any import name. The checker would look it up anew each time. */
export function referent(compiler: Compiler, name: ts.Node): ts.Symbol | undefined {
  const known = compiler.tableOf<ts.Node, ts.Symbol | undefined>(referent);
  if (known.has(name)) return known.get(name);
  const symbol = compiler.checker.getSymbolAtLocation(name);
  return known.set(name, symbol && unaliased(compiler, symbol)).get(name);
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
