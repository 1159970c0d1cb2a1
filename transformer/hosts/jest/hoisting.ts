import type * as ts from 'typescript';
import type { TypeScript } from '../../analysis/compiler.js';
import { jestOf } from './mocks.js';

const HOISTED = ['mock', 'unmock', 'enableAutomock', 'disableAutomock', 'deepUnmock'];

/** Moves `jest.mock` and its kin ahead of the `require` calls of a CommonJS file, as babel-jest and ts-jest do. */
export function hoistMocks(ts: TypeScript): ts.TransformerFactory<ts.SourceFile> {
  const isMocking = (node: ts.Expression): boolean => {
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return false;
    const { expression: subject, name } = node.expression;
    return HOISTED.includes(name.text) && (jestOf(ts, subject) === subject || isMocking(subject));
  };
  const mentionsGlobals = (node: ts.Node): boolean =>
    ts.isStringLiteral(node) ? node.text === '@jest/globals' : !!ts.forEachChild(node, mentionsGlobals);
  const rank = (node: ts.Statement): number => {
    if (ts.isExpressionStatement(node)) return ts.isStringLiteral(node.expression) ? 0 : isMocking(node.expression) ? 2 : 3;
    return ts.isVariableStatement(node) && mentionsGlobals(node) ? 1 : 3;
  };
  return ({ factory }) =>
    (file) =>
      file.statements.some((each) => rank(each) === 2)
        ? factory.updateSourceFile(
            file,
            [...file.statements].sort((a, b) => rank(a) - rank(b)),
          )
        : file;
}
