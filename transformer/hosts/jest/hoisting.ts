import type * as ts from 'typescript';
import type { TypeScript } from '../../analysis/compiler.js';
import { jestOf } from './mocks.js';

const HOISTED = ['mock', 'unmock', 'enableAutomock', 'disableAutomock', 'deepUnmock'];

/** Moves `jest.mock` and its kin to the start of their block, ahead of its `require` calls, as babel-jest and ts-jest do. */
export function hoistMocks(ts: TypeScript): ts.TransformerFactory<ts.SourceFile> {
  const isMocking = (node: ts.Expression): boolean => {
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return false;
    const { expression: subject, name } = node.expression;
    return HOISTED.includes(name.text) && (jestOf(ts, subject) === subject || isMocking(subject));
  };
  const mentionsGlobals = (node: ts.Node): boolean =>
    ts.isStringLiteral(node) ? node.text === '@jest/globals' : !!ts.forEachChild(node, mentionsGlobals);
  // Directives come first, then the import of `jest`, then the mocks, then all else.
  const rank = (node: ts.Statement): number => {
    if (ts.isExpressionStatement(node)) return ts.isStringLiteral(node.expression) ? 0 : isMocking(node.expression) ? 2 : 3;
    return ts.isVariableStatement(node) && mentionsGlobals(node) ? 1 : 3;
  };
  // `jest.mock(name)` may need a variable of its block, so babel-jest leaves it where it is.
  const needsVariable = (node: ts.Statement): boolean =>
    ts.isExpressionStatement(node) &&
    ts.isCallExpression(node.expression) &&
    node.expression.arguments.slice(0, 1).some(ts.isIdentifier);
  const rankInBlock = (node: ts.Statement): number => (needsVariable(node) ? 3 : rank(node));
  const sorted = (statements: readonly ts.Statement[], by: typeof rank): readonly ts.Statement[] =>
    statements.some((each) => by(each) === 2) ? [...statements].sort((a, b) => by(a) - by(b)) : statements;
  return (context) => {
    const { factory } = context;
    const visit = (original: ts.Node): ts.Node => {
      const node = ts.visitEachChild(original, visit, context);
      if (ts.isSourceFile(node)) return factory.updateSourceFile(node, sorted(node.statements, rank));
      return ts.isBlock(node) ? factory.updateBlock(node, sorted(node.statements, rankInBlock)) : node;
    };
    return (file) => (/mock/i.test(file.text) ? (visit(file) as ts.SourceFile) : file);
  };
}
