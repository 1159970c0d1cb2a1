// Whether the program comes to a place within a function, in one scenario.
import type * as ts from 'typescript';
import { runAll } from './calls.js';
import { type Frame, Unknown } from './values.js';

/** Whether the parent of `node`, once it runs, runs `node`. */
function runsChild(frame: Frame, node: ts.Node): boolean {
  const { compiler, scenario } = frame;
  const { ts } = compiler;
  const { parent } = node;
  const holds = (condition: ts.Expression): boolean => scenario.isTruthy(frame.read(condition));
  if (ts.isBlock(parent) || ts.isSourceFile(parent)) {
    const exit = runAll(
      frame,
      parent.statements.filter(({ end }) => end <= node.pos),
    );
    // A loop or a try may or may not have returned.
    return (
      !exit ||
      (typeof exit === 'object' &&
        exit.value instanceof Unknown &&
        exit.value.node.end <= node.pos &&
        (ts.isIterationStatement(exit.value.node, false) || ts.isTryStatement(exit.value.node)) &&
        scenario.choose(exit.value))
    );
  }
  if (ts.isIfStatement(parent)) return node === parent.expression || holds(parent.expression) === (node === parent.thenStatement);
  if (ts.isConditionalExpression(parent))
    return node === parent.condition || holds(parent.condition) === (node === parent.whenTrue);
  if (ts.isBinaryExpression(parent) && node === parent.right) {
    const { kind } = parent.operatorToken;
    if (kind === ts.SyntaxKind.AmpersandAmpersandToken || kind === ts.SyntaxKind.BarBarToken)
      return holds(parent.left) === (kind === ts.SyntaxKind.AmpersandAmpersandToken);
    if (kind === ts.SyntaxKind.QuestionQuestionToken) return scenario.choose(new Unknown(parent.left));
  }
  const mayBeSkipped =
    ts.isCaseOrDefaultClause(parent) ||
    ts.isCatchClause(parent) ||
    (ts.isIterationStatement(parent, false) && node === parent.statement);
  return !mayBeSkipped || scenario.choose(new Unknown(parent));
}

/** Whether `node` runs, once `top` does. A function within `top` counts as called. */
export function reaches(frame: Frame, node: ts.Node, top: ts.Node): boolean {
  return node === top || !node.parent || (reaches(frame, node.parent, top) && runsChild(frame, node));
}
