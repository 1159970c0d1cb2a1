// What is surely not meant, in a program that runs all the same. `tsc` fails on any diagnostic, so builds print these themselves.
import type * as ts from 'typescript';
import type { Compiler } from './analysis/compiler.js';
import { diagnosticOf, formatDiagnostics, graphDiagnostics, keptDiagnostics } from './diagnostics.js';
import { idleDecorationsIn } from './explanations/idle-decorations.js';
import { unscopedHooksIn } from './explanations/unscoped-hooks.js';
import type { Options } from './options.js';

function findWarnings(compiler: Compiler, file: ts.SourceFile, options: Options): ts.Diagnostic[] {
  const { ts } = compiler;
  const hooks = unscopedHooksIn(compiler, file).map(({ hook, node, className }) => {
    const message = `The ${hook} of ${className} never runs, because the class has no scope. Add scope: Singleton to its options, or bind it with .in(Singleton) or another scope.`;
    return diagnosticOf(ts, node, 'unscoped-hook', message);
  });
  const decorations = idleDecorationsIn(compiler, file).map(({ node, key }) =>
    diagnosticOf(
      ts,
      node,
      'idle-decoration',
      `This wraps nothing: each ${key} is an element of a collection. Write decorateEach in place of decorate.`,
    ),
  );
  return [...hooks, ...decorations, ...graphDiagnostics(compiler, file, options, 'warning')].map((each) => ({
    ...each,
    category: ts.DiagnosticCategory.Warning,
  }));
}

export const warningsOf = (compiler: Compiler, file: ts.SourceFile, options: Options): ts.Diagnostic[] =>
  keptDiagnostics(compiler, `warnings ${options.checkGraph}`, file, () => findWarnings(compiler, file, options));

/** Prints a file's warnings, once for each program. */
export function printWarnings(compiler: Compiler, file: ts.SourceFile, options: Options): void {
  const printed = compiler.tableOf<ts.SourceFile, true>(printWarnings);
  const warnings = printed.has(file) ? [] : warningsOf(compiler, file, options);
  printed.set(file, true);
  if (warnings.length) console.warn(formatDiagnostics(compiler.ts, warnings).trimEnd());
}
