// Adds calls of sandbox.ts to a CommonJS file.
import { createRequire } from 'node:module';
import * as path from 'node:path';
import type * as ts from 'typescript';
import type { TypeScript } from '../../analysis/compiler.js';
import { RUNTIME_PACKAGE } from '../../analysis/runtime-package.js';
import { countDirectives } from '../../emission/edits.js';

/** The `jest` that a chain of calls starts from. */
export function jestOf(ts: TypeScript, node: ts.Expression): ts.Expression | undefined {
  if (ts.isCallExpression(node))
    return ts.isPropertyAccessExpression(node.expression) ? jestOf(ts, node.expression.expression) : undefined;
  const name = ts.isPropertyAccessExpression(node) ? node.name : node;
  return ts.isIdentifier(name) && name.text === 'jest' ? node : undefined;
}

/** A call of a function in sandbox.ts, with `jest` as its first argument. Under `automock`, a plain `require` would give a mock. */
function callSandbox(factory: ts.NodeFactory, jest: ts.Expression, name: string, args: readonly ts.Expression[]): ts.Expression {
  const call = (subject: ts.Expression, method: string, ...given: ts.Expression[]): ts.Expression =>
    factory.createCallExpression(factory.createPropertyAccessExpression(subject, method), undefined, given);
  const file = factory.createStringLiteral(path.join(__dirname, 'sandbox.js'));
  return call(call(call(jest, 'deepUnmock', file), 'requireActual', file), name, jest, ...args);
}

/** The files of the runtime's entries, in each package that a file's imports may get them from. */
function runtimeEntries(fileName: string): string[] {
  const entriesOf = (name: string, load: NodeJS.Require): string[] =>
    ['', '/emitted', '/extension'].map((subpath) => load.resolve(name + subpath));
  try {
    return [...entriesOf('typekey', require), ...entriesOf(RUNTIME_PACKAGE, createRequire(fileName))];
  } catch {
    return entriesOf('typekey', require);
  }
}

/** Starts a file with a call of `unmockRuntime`. */
export const keepRuntimeReal =
  (fileName: string) =>
  (ts: TypeScript): ts.TransformerFactory<ts.SourceFile> =>
  ({ factory }) =>
  (file) => {
    // The variable `jest` is missing under `injectGlobals: false`.
    const globals = factory.createCallExpression(factory.createIdentifier('require'), undefined, [
      factory.createStringLiteral('@jest/globals'),
    ]);
    const entries = runtimeEntries(fileName).map((each) => factory.createStringLiteral(each));
    const call = callSandbox(factory, factory.createPropertyAccessExpression(globals, 'jest'), 'unmockRuntime', entries);
    const statements = [...file.statements];
    statements.splice(countDirectives(ts, statements), 0, factory.createExpressionStatement(call));
    return factory.updateSourceFile(file, statements);
  };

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
      const args = callSandbox(factory, jest, 'mockArguments', [require, ...node.arguments]);
      return factory.updateCallExpression(node, node.expression, undefined, [factory.createSpreadElement(args)]);
    };
    return (file) => (/\b(mock|doMock)\b/.test(file.text) ? (visit(file) as ts.SourceFile) : file);
  };
