// Under which conditions the program comes to an entry, and what may spare it a failure there.
import type * as ts from 'typescript';
import type { Compiler } from '../../analysis/compiler.js';
import { type Guard, and, where } from '../choice.js';
import type { FunctionNode } from '../source/callees.js';
import { findAll } from '../source/members.js';
import { byCaller, callersOf } from './callers.js';
import type { Caller, Frame } from './model.js';
import { throws, whereRun } from './statements.js';

/** How many callers in a row are looked at. */
const MOST_CALLERS = 3;

/** Whether a `catch` round a request has a way to do without it: always, or only for some errors. */
export function fallbackOf(root: Frame, node: ts.Node): 'always' | 'maybe' | undefined {
  const { compiler } = root;
  const { ts, checker } = compiler;
  const { parent } = node;
  const isPromise = !!checker.getTypeAtLocation(node).getProperty('then') && !ts.isAwaitExpression(parent);
  const isTried = (each: ts.Node): boolean =>
    !!each.parent && ts.isTryStatement(each.parent) && each.parent.tryBlock === each && !!each.parent.catchClause;
  const tried = isPromise ? undefined : ts.findAncestor(node, (each) => (ts.isFunctionLike(each) ? 'quit' : isTried(each)));
  const callback =
    isPromise && ts.isPropertyAccessExpression(parent) && parent.name.text === 'catch'
      ? (parent.parent as ts.CallExpression).arguments?.[0]
      : undefined;
  const handler = tried ? (tried.parent as ts.TryStatement).catchClause!.block : (callback as FunctionNode | undefined)?.body;
  if (!handler) return callback && 'maybe';
  const fails = (each: ts.Node): each is ts.Node => throws(compiler, each) || (ts.isIdentifier(each) && each.text === 'reject');
  if (!findAll(compiler, handler, fails).length) return 'always';
  return ts.isBlock(handler) && throws(compiler, handler.statements.at(-1)!) && !mayReturn(compiler, handler)
    ? undefined
    : 'maybe';
}

const mayReturn = (compiler: Compiler, block: ts.Block): boolean =>
  findAll(
    compiler,
    block,
    (each): each is ts.Node => compiler.ts.isReturnStatement(each) || compiler.ts.isBreakOrContinueStatement(each),
  ).length > 0;

/** Where `node` runs: by the conditions round it, and round the calls of its function. */
export function whereReached(root: Frame, node: ts.Node, depth = MOST_CALLERS): Guard {
  const { ts } = root.compiler;
  const own = whereRun(root, node, undefined);
  const fn = ts.findAncestor(node.parent, ts.isFunctionLike) as FunctionNode | undefined;
  if (!own || !fn || !depth || ts.isConstructorDeclaration(fn)) return own;
  const isReached = ({ call }: Caller): Guard =>
    !call || (root.once(call, () => whereReached(root, call, depth - 1), depth) as Guard);
  return and(
    own,
    where(byCaller(callersOf(root, fn), isReached, true), (each) => each),
  );
}
