// Which JavaScript files stand behind a library's declarations.
import { createRequire } from 'node:module';
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { type Entry, locate } from '../../analysis/identity/entries.js';
import { exportsOf, publicNameOf } from '../../analysis/identity/exports.js';
import { type Package, packageOf, realPath, slashed } from '../../analysis/identity/packages.js';
import { importsOf } from '../../analysis/imports.js';

const SCRIPT = /\.[cm]?js$/;
/** Subpaths, and the conditions that lead to the same code in another format. */
const NEUTRAL = /^(\.|types|(import|require|default|module|module-sync)$)/;

const choosesCode = (exports: unknown, chosen = false): boolean =>
  typeof exports === 'string'
    ? chosen && SCRIPT.test(exports)
    : Object.entries(Object(exports) as object).some(([key, value]) =>
        choosesCode(value, chosen || !(Array.isArray(exports) || NEUTRAL.test(key))),
      );

/** Whether the platform or the bundler decides which of a package's code runs. */
export const hasSeveralBuilds = ({ manifest }: Package): boolean =>
  !!(manifest['browser'] ?? manifest['react-native']) || choosesCode(manifest.exports);

function beside(compiler: Compiler, declarations: string): string | undefined {
  const script = declarations.replace(/\.d\.([cm]?)ts$/, '.$1js');
  return SCRIPT.test(script) && compiler.disk.fileExists(script) ? realPath(compiler, script) : undefined;
}

function scriptOf(compiler: Compiler, { name, folder, manifest }: Package, { files, subpath }: Entry): string | undefined {
  const found = files.map((file) => beside(compiler, file)).find(Boolean);
  try {
    const script = found ?? slashed(createRequire(`${folder}/package.json`).resolve(manifest.exports ? name + subpath : './'));
    return SCRIPT.test(script) ? script : undefined;
  } catch {
    return undefined;
  }
}

/** The declaration files that the program has of a package. */
export const declarationsIn = memoised((compiler, home: Package): ts.SourceFile[] => {
  compiler.reads.note('imports');
  const files = compiler.program
    .getSourceFiles()
    .filter((file) => file.isDeclarationFile && packageOf(compiler, file.fileName) === home);
  for (const { fileName } of files) compiler.reads.note(`declarations ${fileName}`);
  return files;
});

/** The JavaScript of each entry of a package, and of each other file of it that the project imports. */
export function scriptsOf(compiler: Compiler, home: Package): string[] {
  const declarations = declarationsIn(compiler, home);
  const entries = [...new Set(declarations.flatMap(({ fileName }) => locate(compiler, fileName).view.entries))];
  const isEntry = ({ fileName }: ts.SourceFile): boolean =>
    entries.some(({ files }) => files.includes(locate(compiler, fileName).file));
  const sources = compiler.program.getSourceFiles().filter((file) => !file.isDeclarationFile);
  const imported = new Set(sources.flatMap((source) => importsOf(compiler, source).map(({ file }) => file)));
  return [
    ...entries.flatMap((entry) => scriptOf(compiler, home, entry) ?? []),
    ...declarations.flatMap((file) => (imported.has(file) && !isEntry(file) && beside(compiler, file.fileName)) || []),
  ];
}

/** The JavaScript files that may export a declaration, each with its name there. The package's entry comes first. */
export function exportersOf(compiler: Compiler, symbol: ts.Symbol, declaration: ts.Declaration): [string, readonly string[]][] {
  const file = declaration.getSourceFile();
  const exported = publicNameOf(compiler, declaration);
  const module = compiler.checker.getSymbolAtLocation(file);
  const candidates = [
    [exported && scriptOf(compiler, packageOf(compiler, file.fileName), exported.entry), exported?.way],
    [beside(compiler, file.fileName), module && exportsOf(compiler, module).get(symbol)],
  ] as const;
  return candidates.flatMap(([script, way]) => (script && way ? [[script, way]] : []));
}
