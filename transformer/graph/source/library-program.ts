// The JavaScript of the compiled libraries, parsed and bound so that its names can be followed. It is never run.
import type * as ts from 'typescript';
import { Compiler, memoised } from '../../analysis/compiler.js';
import { ownPackage } from '../../analysis/identity/packages.js';
import { reachable } from '../../analysis/reachable.js';
import { libraryScripts, resolveScript } from './library-files.js';

const scriptAt = memoised((compiler, name: string): { text: string; imports: string[] } => {
  const { ts } = compiler;
  const text = compiler.disk.readFile(name) ?? '';
  const { importedFiles } = ts.preProcessFile(text, true, true);
  return { text, imports: importedFiles.flatMap(({ fileName }) => resolveScript(compiler, fileName, name) ?? []) };
});

/** These files of libraries, and those that they import at any depth. `compiler` is the project's. */
export const reachedFrom = (compiler: Compiler, scripts: readonly string[]): string[] => [
  ...reachable(scripts, (name) => scriptAt(compiler, name).imports),
];

/** One program for all libraries, which may share rules and change each other's arrays. */
export const librariesOf = memoised((compiler, _: void): Compiler => {
  const { ts } = compiler;
  const options: ts.CompilerOptions = {
    allowJs: true,
    noLib: true,
    noResolve: true,
    types: [],
    moduleDetection: ts.ModuleDetectionKind.Force,
    // With no plugins, and a config path so that ts-patch does not go looking for some.
    plugins: [],
    configFilePath: `${ownPackage(compiler).folder}/tsconfig.json`,
  };
  const host = ts.createCompilerHost(options);
  // As TypeScript, in which `require` and `exports` are names like any other.
  host.getSourceFile = (name, kind) => ts.createSourceFile(name, scriptAt(compiler, name).text, kind, true, ts.ScriptKind.TS);
  const rootNames = reachedFrom(compiler, libraryScripts(compiler));
  const library = new Compiler(ts, ts.createProgram({ rootNames, options, host }));
  library.project = compiler;
  return library;
});
