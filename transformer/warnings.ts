// What is surely not meant, in a program that runs all the same. `tsc` fails on any diagnostic, so builds print these themselves.
import type * as ts from 'typescript';
import type { Compiler } from './analysis/compiler.js';
import { analyseFile } from './analysis/file.js';
import { shownPath } from './analysis/identity/packages.js';
import { loadOf } from './analysis/loads.js';
import { firstUseOfRuntime } from './analysis/runtime-import.js';
import { contains, referent } from './analysis/symbols.js';
import { importsAsValue } from './analysis/value-imports.js';
import { diagnosticOf, formatDiagnostics, graphDiagnostics, keptDiagnostics } from './diagnostics.js';
import { idleDecorationsIn } from './explanations/idle-decorations.js';
import { sameKeysIn } from './explanations/same-keys.js';
import { isWhollyKnown, unreachedIn } from './explanations/unreached.js';
import { unscopedHooksIn } from './explanations/unscoped-hooks.js';
import { findAll } from './graph/source/members.js';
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
  return [...hooks, ...decorations, ...graphDiagnostics(compiler, file, options, 'warning')];
}

function unreachedWarnings(compiler: Compiler, file: ts.SourceFile): ts.Diagnostic[] {
  const found = keptDiagnostics(compiler, 'unreached', file, () =>
    unreachedIn(compiler, file)
      .filter(({ node }) => !unscopedHooksIn(compiler, file).some((hook) => contains(node, hook.node)))
      .map(({ node, message }) => diagnosticOf(compiler.ts, node, 'unreached', message)),
  );
  return found.length && isWhollyKnown(compiler) ? found : [];
}

export const warningsOf = (compiler: Compiler, file: ts.SourceFile, options: Options): ts.Diagnostic[] =>
  [
    ...keptDiagnostics(compiler, `warnings ${options.checkGraph}`, file, () => findWarnings(compiler, file, options)),
    ...(options.checkGraph ? unreachedWarnings(compiler, file) : []),
    ...sameKeysIn(compiler, file).map(({ node, message }) => diagnosticOf(compiler.ts, node, 'same-key', message)),
  ].map((each) => ({ ...each, category: compiler.ts.DiagnosticCategory.Warning }));

/** A warning for each module that typekey loads for a file, though the user has imported only a type from it. */
function findTypeImportLoads(compiler: Compiler, file: ts.SourceFile): ts.Diagnostic[] {
  const { ts } = compiler;
  const names = file.statements.filter(ts.isImportDeclaration).flatMap((each) => findAll(compiler, each, ts.isIdentifier));
  const loaded = analyseFile(compiler, file).wanted.filter(
    (each) => !importsAsValue(compiler, file, each) && loadOf(compiler, file, each, true).kind === 'import',
  );
  return loaded.map(({ symbol, declaration }) => {
    const message =
      `${symbol.name} is named only as a type here, and yet typekey puts ${shownPath(compiler, declaration.getSourceFile().fileName)} in the browser's bundle. ` +
      'If the project has server code, add "loadTypeImports": false to the entry for typekey/transformer. If it has none, add "loadTypeImports": true.';
    const node = names.find((each) => referent(compiler, each) === symbol) ?? firstUseOfRuntime(compiler, file) ?? file;
    return { ...diagnosticOf(ts, node, 'loads-type-import', message), category: ts.DiagnosticCategory.Warning };
  });
}

/** The further warnings of a file that goes into a browser's bundle. */
export const browserWarningsOf = (compiler: Compiler, file: ts.SourceFile, { loadTypeImports }: Options): ts.Diagnostic[] =>
  loadTypeImports === undefined ? keptDiagnostics(compiler, 'browser', file, () => findTypeImportLoads(compiler, file)) : [];

/** Prints the warnings that `find` gives for a file, once for each program. */
export function printWarnings(
  compiler: Compiler,
  file: ts.SourceFile,
  options: Options,
  find: typeof warningsOf = warningsOf,
): void {
  const printed = compiler.tableOf<ts.SourceFile, true>(find);
  const warnings = printed.has(file) ? [] : find(compiler, file, options);
  printed.set(file, true);
  if (warnings.length) console.warn(formatDiagnostics(compiler.ts, warnings).trimEnd());
}
