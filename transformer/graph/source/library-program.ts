// The JavaScript of a compiled library, parsed and bound so that its names can be followed. It is never run.
import * as path from 'node:path';
import type * as ts from 'typescript';
import { Compiler, memoised } from '../../analysis/compiler.js';
import type { Package } from '../../analysis/identity/packages.js';
import { scriptsOf } from './library-files.js';

/** The file that a relative import in `from` leads to. */
export function resolveRelative({ disk }: Compiler, specifier: string, from: string): string | undefined {
  const stem = path.posix.join(path.posix.dirname(from), specifier);
  const candidates = /^\.\.?(\/|$)/.test(specifier) ? [stem, `${stem}.js`, `${stem}/index.js`] : [];
  return candidates.find((each) => /\.[cm]?js$/.test(each) && disk.fileExists(each));
}

const scriptAt = memoised((compiler, name: string): { text: string; imports: string[] } => {
  const { ts } = compiler;
  const text = compiler.disk.readFile(name) ?? '';
  const { importedFiles } = ts.preProcessFile(text, true, true);
  return { text, imports: importedFiles.flatMap(({ fileName }) => resolveRelative(compiler, fileName, name) ?? []) };
});

/** These files of a library, and those that they import from it at any depth. `compiler` is the project's. */
export function reachedFrom(compiler: Compiler, scripts: readonly string[]): string[] {
  const names = new Set(scripts);
  for (const name of names) for (const imported of scriptAt(compiler, name).imports) names.add(imported);
  return [...names];
}

/** One program for all of a package's entries, which may share rules and change each other's arrays. */
export const libraryOf = memoised((compiler, home: Package): Compiler => {
  const { ts } = compiler;
  const options: ts.CompilerOptions = {
    allowJs: true,
    noLib: true,
    noResolve: true,
    types: [],
    moduleDetection: ts.ModuleDetectionKind.Force,
    // With no plugins, and a config path so that ts-patch does not go looking for some.
    plugins: [],
    configFilePath: `${home.folder}/tsconfig.json`,
  };
  const host = ts.createCompilerHost(options);
  // As TypeScript, in which `require` and `exports` are names like any other.
  host.getSourceFile = (name, kind) => ts.createSourceFile(name, scriptAt(compiler, name).text, kind, true, ts.ScriptKind.TS);
  const rootNames = reachedFrom(compiler, scriptsOf(compiler, home));
  const library = new Compiler(ts, ts.createProgram({ rootNames, options, host }));
  library.isLibrary = true;
  return library;
});
