// Has each `jest.mock` of a CommonJS file tell the injector of the mock.
import * as path from 'node:path';
import type * as ts from 'typescript';
import type { TypeScript } from '../../analysis/compiler.js';

/** The `jest` that a chain of calls starts from. */
export function jestOf(ts: TypeScript, node: ts.Expression): ts.Expression | undefined {
  if (ts.isCallExpression(node))
    return ts.isPropertyAccessExpression(node.expression) ? jestOf(ts, node.expression.expression) : undefined;
  const name = ts.isPropertyAccessExpression(node) ? node.name : node;
  return ts.isIdentifier(name) && name.text === 'jest' ? node : undefined;
}

/** Passes the arguments of `jest.mock` and `jest.doMock` through `mockArguments`. */
export const followMocks =
  (ts: TypeScript): ts.TransformerFactory<ts.SourceFile> =>
  (context) => {
    const { factory } = context;
    const require = factory.createIdentifier('require');
    const visit = (original: ts.Node): ts.Node => {
      const node = ts.visitEachChild(original, visit, context);
      if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return node;
      const jest = /^(mock|doMock)$/.test(node.expression.name.text) && jestOf(ts, node);
      if (!jest) return node;
      const module = factory.createCallExpression(require, undefined, [
        factory.createStringLiteral(path.join(__dirname, 'sandbox.js')),
      ]);
      const callee = factory.createPropertyAccessExpression(module, 'mockArguments');
      const args = factory.createCallExpression(callee, undefined, [jest, require, ...node.arguments]);
      return factory.updateCallExpression(node, node.expression, undefined, [factory.createSpreadElement(args)]);
    };
    return (file) => (/\b(mock|doMock)\b/.test(file.text) ? (visit(file) as ts.SourceFile) : file);
  };
