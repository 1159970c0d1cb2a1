// The JavaScript of a compiled library, parsed and bound so that its names can be followed. It is never run.
import * as path from 'node:path';
import type * as ts from 'typescript';
import { Compiler, memoised } from '../../analysis/compiler.js';

const libraries = new WeakSet<Compiler>();

/** Whether this is the program of a compiled library, which has no types. */
export const isLibrary = (compiler: Compiler): boolean => libraries.has(compiler);

/** The file that a relative import in `from` leads to. */
export function resolveRelative({ ts }: Compiler, specifier: string, from: string): string | undefined {
  const stem = path.posix.join(path.posix.dirname(from), specifier);
  const candidates = /^\.\.?(\/|$)/.test(specifier) ? [stem, `${stem}.js`, `${stem}/index.js`] : [];
  return candidates.find((each) => /\.[cm]?js$/.test(each) && ts.sys.fileExists(each));
}

/** The program of one file of a library, and of those that it imports from the same library. */
export const libraryAt = memoised((compiler, entry: string): Compiler => {
  const { ts } = compiler;
  const texts = new Map<string, string | undefined>([[entry, undefined]]);
  for (const name of texts.keys()) {
    compiler.consults(name);
    const text = ts.sys.readFile(name) ?? '';
    texts.set(name, text);
    for (const { fileName } of ts.preProcessFile(text, true, true).importedFiles) {
      const imported = resolveRelative(compiler, fileName, name);
      if (imported && !texts.has(imported)) texts.set(imported, undefined);
    }
  }

  const options: ts.CompilerOptions = {
    allowJs: true,
    noLib: true,
    noResolve: true,
    types: [],
    moduleDetection: ts.ModuleDetectionKind.Force,
    // With no plugins, and a config path so that ts-patch does not go looking for some.
    plugins: [],
    configFilePath: `${path.posix.dirname(entry)}/tsconfig.json`,
  };
  const host = ts.createCompilerHost(options);
  // As TypeScript, in which `require` and `exports` are names like any other.
  host.getSourceFile = (name, kind) => ts.createSourceFile(name, texts.get(name) ?? '', kind, true, ts.ScriptKind.TS);
  const library = new Compiler(ts, ts.createProgram({ rootNames: [...texts.keys()], options, host }));
  libraries.add(library);
  return library;
});
