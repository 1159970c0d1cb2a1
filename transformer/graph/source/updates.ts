// A variable that is built up in sight, so that the order of its updates is known:
//
//   const rules = [db];                      let storage;
//   if (config.mail) rules.push(mail);       if (config.sql) storage = sql; else storage = memory;
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { referencesTo } from '../../analysis/references.js';
import { bare, constantValue, referent } from '../../analysis/symbols.js';

/** The statement of `block` that holds `node`. */
export const topOf = ({ ts }: Compiler, node: ts.Node, block: ts.Node): ts.Node | undefined =>
  ts.findAncestor(node, (each) => each.parent === block);

/** Whether an update is a statement with only `if`, `switch` and blocks between it and `block`; with `inLoops`, `for … of` too. */
export function isInSight({ ts }: Compiler, update: ts.Node, block: ts.Node, inLoops = false): boolean {
  // `config.mail && rules.push(mail);`
  const { parent: statement } = ts.isBinaryExpression(update.parent) && update.parent.right === update ? update.parent : update;
  const breaks = (node: ts.Node): boolean =>
    ts.isBreakStatement(node) || (!ts.isFunctionLike(node) && !!ts.forEachChild(node, breaks));
  const isPlain = (node: ts.Node): boolean =>
    [ts.isBlock, ts.isIfStatement, ts.isSwitchStatement, ts.isCaseBlock, ts.isCaseOrDefaultClause].some((test) => test(node)) ||
    (inLoops && ts.isForOfStatement(node) && !node.awaitModifier && !breaks(node));
  return (
    ts.isExpressionStatement(statement) && ts.findAncestor(statement.parent, (node) => node === block || !isPlain(node)) === block
  );
}

/** Whether `use` may run before the statement of `block` that holds `update` is over. A declared function runs where it is called. */
export function mayRunBefore(
  compiler: Compiler,
  use: ts.Node,
  update: ts.Node,
  block: ts.Node,
  seen = new Set<ts.Node>(),
): boolean {
  const top = topOf(compiler, use, block);
  if (!top || !compiler.ts.isFunctionDeclaration(top) || !top.name) return !!top && use.pos < topOf(compiler, update, block)!.end;
  if (seen.has(top)) return false;
  seen.add(top);
  return referencesTo(compiler, referent(compiler, top.name)!).some((each) => mayRunBefore(compiler, each, update, block, seen));
}

/** The calls of `push` on a constant array, in order, if each is in sight and each other use sees the finished array. */
export const pushesTo = memoised((compiler, declaration: ts.Node): ts.CallExpression[] => {
  const { ts } = compiler;
  const { name } = declaration as ts.VariableDeclaration;
  const value = constantValue(compiler, declaration as ts.Declaration);
  if (!value || !ts.isArrayLiteralExpression(bare(compiler, value)) || !ts.isIdentifier(name)) return [];
  if (!declaration.getSourceFile().text.includes('.push')) return [];
  const isPush = ({ parent }: ts.Node): boolean =>
    ts.isPropertyAccessExpression(parent) &&
    parent.name.text === 'push' &&
    (parent.parent as ts.CallExpression).expression === parent;
  const uses = referencesTo(compiler, referent(compiler, name)!);
  const pushes = uses.filter(isPush).map(({ parent }) => parent.parent as ts.CallExpression);
  const block = declaration.parent.parent.parent;
  if (!pushes.length || !pushes.every((each) => isInSight(compiler, each, block, true))) return [];
  return uses.some((use) => !isPush(use) && mayRunBefore(compiler, use, pushes.at(-1)!, block)) ? [] : pushes;
});
