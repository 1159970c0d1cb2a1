// What is surely not meant, in a program that runs all the same. `tsc` fails on any diagnostic, so builds print these themselves.
import type * as ts from 'typescript';
import { type Compiler, memoised } from './analysis/compiler.js';
import { diagnosticOf, formatDiagnostics, keptDiagnostics } from './diagnostics.js';
import { idleDecorationsIn } from './graph/idle-decorations.js';
import { unscopedHooksIn } from './graph/unscoped-hooks.js';

function findWarnings(compiler: Compiler, file: ts.SourceFile): ts.Diagnostic[] {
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
  return [...hooks, ...decorations].map((each) => ({ ...each, category: ts.DiagnosticCategory.Warning }));
}

export const warningsOf = (compiler: Compiler, file: ts.SourceFile): ts.Diagnostic[] =>
  keptDiagnostics(compiler, 'warnings', file, () => findWarnings(compiler, file));

/** Prints a file's warnings, once for each program. */
export const printWarnings = memoised((compiler, file: ts.SourceFile): void => {
  const warnings = warningsOf(compiler, file);
  if (warnings.length) console.warn(formatDiagnostics(compiler.ts, warnings).trimEnd());
});
