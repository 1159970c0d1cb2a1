// Which JavaScript files stand behind a library's declarations.
import { createRequire } from 'node:module';
import * as path from 'node:path';
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { type Entry, locate } from '../../analysis/identity/entries.js';
import { exportsOf, publicNameOf } from '../../analysis/identity/exports.js';
import { type Package, dependsOnTypekey, ownPackage, packageOf, realPath, slashed } from '../../analysis/identity/packages.js';
import { referencedSource } from '../../analysis/identity/references.js';
import { importsOf } from '../../analysis/imports.js';
import { joinPaths } from '../../analysis/paths.js';
import { sourcesOf } from '../../analysis/references.js';
import { isRelative, resolveFrom } from '../../analysis/resolution.js';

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
const hasSeveralBuilds = ({ manifest }: Package): boolean =>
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

/** Whether typekey has compiled the code behind a declaration file. */
export function isOfLibrary(compiler: Compiler, fileName: string): boolean {
  const home = packageOf(compiler, fileName);
  return !!referencedSource(compiler, fileName) || (home !== ownPackage(compiler) && dependsOnTypekey(home));
}

const isReadable = (compiler: Compiler, fileName: string): boolean =>
  isOfLibrary(compiler, fileName) && !hasSeveralBuilds(packageOf(compiler, fileName));

/** The declaration files that the program has of the libraries whose code can be read. */
export const libraryDeclarations = memoised((compiler, _: void): ts.SourceFile[] => {
  compiler.reads.note('imports');
  const files = compiler.program.getSourceFiles().filter((file) => file.isDeclarationFile && isReadable(compiler, file.fileName));
  for (const { fileName } of files) compiler.reads.note(`declarations ${fileName}`);
  return files;
});

/** The JavaScript that runs when the module of this declaration file is imported. */
function scriptBehind(compiler: Compiler, fileName: string): string | undefined {
  const { view, file } = locate(compiler, fileName);
  const entry = view.entries.find(({ files }) => files.includes(file));
  return entry ? scriptOf(compiler, packageOf(compiler, fileName), entry) : beside(compiler, fileName);
}

/** The JavaScript of each entry of each library, and of each other file of one that the project imports. */
export function libraryScripts(compiler: Compiler): string[] {
  const imported = new Set(sourcesOf(compiler).flatMap((source) => importsOf(compiler, source).map(({ file }) => file)));
  const declarations = libraryDeclarations(compiler);
  const entries = new Map(
    declarations.flatMap(({ fileName }) => locate(compiler, fileName).view.entries.map((entry) => [entry, fileName] as const)),
  );
  return [
    ...[...entries].flatMap(([entry, fileName]) => scriptOf(compiler, packageOf(compiler, fileName), entry) ?? []),
    ...declarations.flatMap((file) => (imported.has(file) && scriptBehind(compiler, file.fileName)) || []),
  ];
}

/** The JavaScript that an import in a library's file leads to, if that is its own or another library's. */
export function resolveScript(compiler: Compiler, specifier: string, fileName: string): string | undefined {
  if (isRelative(specifier)) {
    const stem = joinPaths(path.posix.dirname(fileName), specifier);
    return [stem, `${stem}.js`, `${stem}/index.js`].find((each) => SCRIPT.test(each) && compiler.disk.fileExists(each));
  }
  const { ModuleKind } = compiler.ts;
  const [found] = ([undefined, ModuleKind.ESNext] as const).flatMap(
    (mode) => resolveFrom(compiler, { fileName } as ts.SourceFile, specifier, mode)?.resolvedFileName ?? [],
  );
  return found && isReadable(compiler, found) ? scriptBehind(compiler, found) : undefined;
}

/** The JavaScript files that may export a declaration, each with its name there. The package's entry comes first. */
export function exportersOf(compiler: Compiler, symbol: ts.Symbol, declaration: ts.Declaration): [string, readonly string[]][] {
  const file = declaration.getSourceFile();
  if (!isReadable(compiler, file.fileName)) return [];
  const exported = publicNameOf(compiler, declaration);
  const module = compiler.checker.getSymbolAtLocation(file);
  const candidates = [
    [exported && scriptOf(compiler, packageOf(compiler, file.fileName), exported.entry), exported?.way],
    [beside(compiler, file.fileName), module && exportsOf(compiler, module).get(symbol)],
  ] as const;
  return candidates.flatMap(([script, way]) => (script && way ? [[script, way]] : []));
}
