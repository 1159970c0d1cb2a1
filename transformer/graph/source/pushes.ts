// An array that is built up in sight:
//
//   const rules = [db];
//   if (config.mail) rules.push(mail);
//   createInjector(rules);
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { referencesTo } from '../../analysis/references.js';
import { bare, constantValue, referent } from '../../analysis/symbols.js';

/** Whether only `if`, `for … of` and plain blocks lie between a statement and `block`. */
function isInSight({ ts }: Compiler, statement: ts.Node, block: ts.Node): boolean {
  const jumps = (node: ts.Node): boolean =>
    ts.isBreakOrContinueStatement(node) || (!ts.isFunctionLike(node) && !!ts.forEachChild(node, jumps));
  const stop = ts.findAncestor(
    statement.parent,
    (node) =>
      node === block ||
      !(ts.isBlock(node) || ts.isIfStatement(node) || (ts.isForOfStatement(node) && !node.awaitModifier && !jumps(node))),
  );
  return stop === block;
}

/** The calls of `push` on a constant array, in order, if each is a statement of the block that declares the array. */
export const pushesTo = memoised((compiler, declaration: ts.Node): ts.CallExpression[] => {
  const { ts } = compiler;
  const value = constantValue(compiler, declaration as ts.Declaration);
  const { name } = declaration as ts.VariableDeclaration;
  if (
    !value ||
    !ts.isArrayLiteralExpression(bare(compiler, value)) ||
    !ts.isIdentifier(name) ||
    !declaration.getSourceFile().text.includes('.push')
  )
    return [];
  const uses = referencesTo(compiler, referent(compiler, name)!);
  const pushes = uses.flatMap(({ parent }) =>
    ts.isPropertyAccessExpression(parent) &&
    parent.name.text === 'push' &&
    ts.isCallExpression(parent.parent) &&
    parent.parent.expression === parent
      ? [parent.parent]
      : [],
  );
  const statementOf = (push: ts.Node): ts.Node =>
    ts.isBinaryExpression(push.parent) && push.parent.right === push ? push.parent.parent : push.parent;
  const block = declaration.parent.parent.parent;
  if (!pushes.every((each) => ts.isExpressionStatement(statementOf(each)) && isInSight(compiler, statementOf(each), block)))
    return [];

  // Each other use must see the finished array. A function that is declared may run before the place where it stands.
  const end = ts.findAncestor(pushes.at(-1), (each) => each.parent === block)?.end ?? 0;
  const mayRunEarly = (use: ts.Node): boolean => {
    const top = ts.findAncestor(use, (each) => each.parent === block);
    if (!top || pushes.some(({ expression }) => expression === use.parent)) return false;
    if (!ts.isFunctionDeclaration(top) || !top.name) return use.pos < end;
    return block.getSourceFile().text.slice(block.pos, end).split(top.name.text).length > (top.end < end ? 2 : 1);
  };
  return uses.some(mayRunEarly) ? [] : pushes;
});
