// Reads statements: what a function returns, and under which conditions the program comes to a place.
import type * as ts from 'typescript';
import { memoised } from '../../analysis/compiler.js';
import { type Choice, type Guard, NEVER, and, flatMap, when, where } from '../choice.js';
import type { FunctionNode } from '../source/callees.js';
import { ITERATES } from '../source/known-calls.js';
import { equalityOf, newTest, nullishnessOf, readNarrowed, test, truthOf, whereTruthy } from './conditions.js';
import { type Frame, type Lazy, Unknown, type Value, anyTurn } from './model.js';

/** How a statement ends: it goes on to the next, jumps, or returns a value. One that throws is `NEVER`. */
type Ending = 'next' | 'break' | 'continue' | Lazy;

/** Whether a statement is a `throw`, or a call of a function that returns `never`. */
export const throws = memoised(({ ts, checker, project }, node: ts.Node): boolean => {
  if (!ts.isExpressionStatement(node) || project || !ts.isCallExpression(node.expression)) return ts.isThrowStatement(node);
  const signatures = checker.getTypeAtLocation(node.expression.expression).getCallSignatures();
  return signatures.length > 0 && signatures.every((each) => each.getReturnType().flags & ts.TypeFlags.Never);
});

/** The condition of a statement such as `assert(condition)`. */
const assertedBy = memoised(({ ts, checker, project }, node: ts.Node): ts.Expression | undefined => {
  if (!ts.isExpressionStatement(node) || project || !ts.isCallExpression(node.expression)) return undefined;
  const [signature] = checker.getTypeAtLocation(node.expression.expression).getCallSignatures();
  const predicate = signature && checker.getTypePredicateOfSignature(signature);
  const isPlain = predicate?.kind === ts.TypePredicateKind.AssertsIdentifier && !predicate.type;
  return isPlain ? node.expression.arguments[predicate.parameterIndex] : undefined;
});

/** Whether a statement may end otherwise than by going on. With `onlyReturns`, by a `return`. */
function mayLeave(frame: Frame, node: ts.Node, onlyReturns = false): boolean {
  const { compiler } = frame;
  const { ts } = compiler;
  if (
    ts.isReturnStatement(node) ||
    (!onlyReturns && (ts.isBreakOrContinueStatement(node) || throws(compiler, node) || assertedBy(compiler, node)))
  )
    return true;
  const holdsStatements = !ts.isExpression(node) && !ts.isFunctionLike(node) && !ts.isClassLike(node);
  return holdsStatements && !!ts.forEachChild(node, (child) => mayLeave(frame, child, onlyReturns));
}

function runAll(frame: Frame, statements: readonly ts.Statement[]): Choice<Ending> {
  let ending: Choice<Ending> = 'next';
  for (const each of statements) ending = flatMap<Ending, Ending>(ending, (own) => (own === 'next' ? run(frame, each) : own));
  return ending;
}

/** The position of the clause at which a `switch` begins; or, if none fits, their number. */
function firstClause(frame: Frame, { expression, caseBlock: { clauses } }: ts.SwitchStatement): Choice<number> {
  const { ts } = frame.compiler;
  const fallback = clauses.some(ts.isDefaultClause) ? clauses.findIndex(ts.isDefaultClause) : clauses.length;
  return clauses.reduceRight<Choice<number>>((later, clause, index) => {
    const fits =
      ts.isCaseClause(clause) && equalityOf(readNarrowed(frame, expression), frame.read(clause.expression), expression);
    return flatMap(truthOf(fits, clause), (holds) => (holds ? index : later));
  }, fallback);
}

const statementsOf = (clauses: readonly ts.CaseOrDefaultClause[]): ts.Statement[] => clauses.flatMap((each) => each.statements);

function endingOf(frame: Frame, node: ts.Statement): Choice<Ending> {
  const { compiler } = frame;
  const { ts } = compiler;
  const either = (...endings: Choice<Ending>[]): Choice<Ending> => anyTurn(endings, node);
  if (throws(compiler, node)) return NEVER;
  const asserted = assertedBy(compiler, node);
  if (asserted) return when<Ending>(test(frame, asserted), 'next', NEVER);
  if (ts.isReturnStatement(node)) return () => node.expression && frame.read(node.expression);
  if (ts.isBreakOrContinueStatement(node) && !node.label) return ts.isBreakStatement(node) ? 'break' : 'continue';
  if (ts.isBlock(node)) return runAll(frame, node.statements);
  if (ts.isIfStatement(node))
    return flatMap(truthOf(readNarrowed(frame, node.expression), node.expression), (holds) => {
      const branch = holds ? node.thenStatement : node.elseStatement;
      return branch ? run(frame, branch) : 'next';
    });
  if (ts.isSwitchStatement(node)) {
    const ending = flatMap(firstClause(frame, node), (first) => runAll(frame, statementsOf(node.caseBlock.clauses.slice(first))));
    return flatMap(ending, (each) => (each === 'break' ? 'next' : each));
  }
  if (ts.isTryStatement(node) && !(node.finallyBlock && mayLeave(frame, node.finallyBlock)))
    return either(run(frame, node.tryBlock), ...(node.catchClause ? [run(frame, node.catchClause.block)] : []));
  const unknown = new Unknown(node, 'loop');
  return mayLeave(frame, node, true) || !ts.isIterationStatement(node, false) ? either(() => unknown, 'next') : 'next';
}

function run(frame: Frame, node: ts.Statement): Choice<Ending> {
  const ending = frame.once(node, () => (mayLeave(frame, node) ? endingOf(frame, node) : 'next'), 'ending');
  return ending instanceof Unknown ? () => ending : ending;
}

/** What a function returns, in the frame of one call of it. */
export function resultOf(frame: Frame, { body }: FunctionNode): Value {
  if (!frame.compiler.ts.isBlock(body!)) return frame.read(body!);
  return flatMap(runAll(frame, body.statements), (ending) => (typeof ending === 'function' ? ending() : undefined));
}

/** Where these statements all go on to the next. */
const whereCompleted = (frame: Frame, statements: readonly ts.Statement[]): Guard =>
  where(runAll(frame, statements), (ending) => ending === 'next');

/** What decides whether a loop has a turn, or a callback is called. The check does not work that out. */
function deciderOf({ compiler: { ts } }: Frame, node: ts.Node): ts.Expression | undefined {
  const { parent } = node;
  if (ts.isIterationStatement(parent, false) && parent.statement === node)
    return ts.isForStatement(parent) ? parent.condition : (parent as ts.ForInOrOfStatement).expression;
  const callee = ts.isCallExpression(parent) && parent.expression !== node && parent.expression;
  const iterates = callee && ts.isPropertyAccessExpression(callee) && ITERATES.test(`.${callee.name.text}`);
  return callee && (iterates || ts.isOptionalChain(parent)) ? callee : undefined;
}

/** Where the parent of `node`, once it runs, runs `node`. */
function whereChildRuns(frame: Frame, node: ts.Node): Guard {
  const { compiler } = frame;
  const { ts } = compiler;
  const { SyntaxKind } = ts;
  const { parent } = node;
  const is = (condition: ts.Expression, holds: boolean): Guard =>
    where(truthOf(readNarrowed(frame, condition), condition), (each) => each === holds);
  if (ts.isBlock(parent) || ts.isSourceFile(parent) || ts.isCaseOrDefaultClause(parent))
    return (
      ts.isFunctionDeclaration(node) ||
      whereCompleted(
        frame,
        parent.statements.filter(({ end }) => end <= node.pos),
      )
    );
  if (ts.isCaseBlock(parent)) {
    const own = parent.clauses.indexOf(node as ts.CaseClause);
    return where(
      firstClause(frame, parent.parent),
      (first) => first <= own && whereCompleted(frame, statementsOf(parent.clauses.slice(first, own))),
    );
  }
  if (ts.isIfStatement(parent)) return node === parent.expression || is(parent.expression, node === parent.thenStatement);
  if (ts.isConditionalExpression(parent)) return node === parent.condition || is(parent.condition, node === parent.whenTrue);
  if (ts.isWhileStatement(parent)) return node === parent.expression || test(frame, parent.expression);
  const decider = deciderOf(frame, node);
  if (decider) return frame.once(decider, () => newTest(decider), 'entered') as Guard;
  if (!ts.isBinaryExpression(parent) || node === parent.left) return true;
  const { left, operatorToken } = parent;
  if (operatorToken.kind === SyntaxKind.AmpersandAmpersandToken) return is(left, true);
  if (operatorToken.kind === SyntaxKind.BarBarToken) return is(left, false);
  return (
    operatorToken.kind !== SyntaxKind.QuestionQuestionToken ||
    whereTruthy(nullishnessOf(frame, readNarrowed(frame, left), left), left)
  );
}

/** Where `node` runs, once `top` does. A function on the way counts as called. */
export function whereRun(frame: Frame, node: ts.Node, top: ts.Node | undefined): Guard {
  return node === top || !node.parent || and(whereRun(frame, node.parent, top), whereChildRuns(frame, node));
}
