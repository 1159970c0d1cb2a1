// To make a mock, Vitest may run the real module, whose classes then describe themselves to the runtime. Left at that,
// an injector would build the real class in a test that has mocked it.
import type * as ts from 'typescript';
import type { Compiler, TypeScript } from '../../analysis/compiler.js';
import { identityOf } from '../../analysis/identity/declarations.js';
import { exportsOf } from '../../analysis/identity/exports.js';
import { isMarked } from '../../analysis/markers.js';
import { literal } from '../../emission/table.js';

/** The module of a `vi.mock` statement, if the real one will run. */
function mockedBy(ts: TypeScript, statement: ts.Statement): string | undefined {
  const call = ts.isExpressionStatement(statement) ? statement.expression : undefined;
  if (!call || !ts.isCallExpression(call) || call.expression.getText() !== 'vi.mock') return undefined;
  const [first, factory] = call.arguments;
  if (factory && ts.isFunctionLike(factory) && !factory.parameters.length && !factory.getText().includes('importActual'))
    return undefined;
  const name = first && ts.isCallExpression(first) ? first.arguments[0] : first;
  return name && ts.isStringLiteralLike(name) ? name.text : undefined;
}

/** A statement for the end of a file, which tells the runtime of its mocks. Vitest runs it after them, ahead of the imports. */
export function announceMocks(compiler: Compiler, file: ts.SourceFile): string {
  const { ts, options, program } = compiler;
  const specifiers = file.text.includes('vi.mock') ? file.statements.flatMap((each) => mockedBy(ts, each) ?? []) : [];
  const calls = specifiers.flatMap((specifier) => {
    const resolved = ts.resolveModuleName(specifier, file.fileName, options, ts.sys).resolvedModule;
    const source = resolved && program.getSourceFile(resolved.resolvedFileName);
    const module = source && compiler.checker.getSymbolAtLocation(source);
    return [...(module ? exportsOf(compiler, module) : [])]
      .filter(([symbol]) => !source!.isDeclarationFile && isMarked(compiler, symbol))
      .map(([symbol, way]) => {
        const read = `(module) => module${way.map((name) => `[${literal(name)}]`).join('')}`;
        return `mocked(${literal(identityOf(compiler, symbol).id)}, await import(${literal(specifier)}), ${read});`;
      });
  });
  if (!calls.length) return '';
  return `\n;await vi.hoisted(async () => { const { mocked } = await import("typekey/emitted"); ${calls.join(' ')} });\n`;
}
