// How a file reaches the module of a class that it mentions only as a type.
import * as path from 'node:path';
import type * as ts from 'typescript';
import { type Compiler, memoised } from './compiler.js';
import { closesCycle } from './cycles.js';
import { withoutExtension } from './identity/entries.js';
import { type PublicName, exportsOf, publicNameOf } from './identity/exports.js';
import { packageOf, realPath, relativePath, shownPath } from './identity/packages.js';
import { referencedSource } from './identity/references.js';
import { type Import, importsOf } from './imports.js';
import { isMarked } from './markers.js';
import type { Wanted } from './results.js';

export type Load =
  /** `way` leads from the module to the class, if that is exported as a value. */
  | { readonly kind: 'import'; readonly specifier: string; readonly way: readonly string[] | undefined }
  /** `file` is there if the class is sure to be marked. */
  | { readonly kind: 'left-out'; readonly file: string | undefined };

/** Whether `module` is `Node16` or a later mode of its kind, in which package.json decides a file's format. */
export const isNodeMode = ({ ModuleKind }: Compiler['ts'], module = ModuleKind.None): boolean =>
  module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext;

/** Whether `tsc` writes this file as CommonJS. */
export function isCommonJs({ ts, options }: Compiler, file: ts.SourceFile): boolean {
  const { ModuleKind } = ts;
  const module =
    options.module ??
    ((options.target ?? (ts.versionMajorMinor >= '6' ? ts.ScriptTarget.Latest : ts.ScriptTarget.ES5)) >= ts.ScriptTarget.ES2015
      ? ModuleKind.ES2015
      : ModuleKind.CommonJS);
  if (isNodeMode(ts, module)) return file.impliedNodeFormat !== ModuleKind.ESNext;
  // Since TypeScript 5.6, these extensions overrule `module`.
  const [major, minor] = ts.versionMajorMinor.split('.').map(Number) as [number, number];
  const overrules = (major > 5 || (major === 5 && minor >= 6)) && (module === ModuleKind.CommonJS || module >= ModuleKind.ES2015);
  return overrules && /\.[cm][jt]s$/.test(file.fileName) ? /\.c[jt]s$/.test(file.fileName) : module === ModuleKind.CommonJS;
}

const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

/** How the project's own relative imports end. One that only imports types may end in a way that would not run. */
const styleOf = memoised((compiler, _: void): 'js' | 'ts' | 'bare' | undefined => {
  const imports = compiler.program
    .getSourceFiles()
    .flatMap((file) => (file.isDeclarationFile ? [] : importsOf(compiler, file)))
    .filter((each) => isRelative(each.specifier) && each.file && /\.tsx?$/.test(each.file.fileName));
  const found = imports.find((each) => each.runs) ?? imports[0];
  return found && (/\.jsx?$/.test(found.specifier) ? 'js' : /\.tsx?$/.test(found.specifier) ? 'ts' : 'bare');
});

function relativeSpecifier(compiler: Compiler, file: ts.SourceFile, target: string, bySource: boolean): string {
  const { ts, options } = compiler;
  const stem = withoutExtension(relativePath(path.dirname(file.fileName), target)).replace(/^(?!\.\.\/)/, './');
  const extension = path.extname(target);
  const style = styleOf(compiler);
  if (bySource || (style === 'ts' && options.noEmit)) return stem + extension;
  const resolution = options.moduleResolution;
  const needsExtension =
    !isCommonJs(compiler, file) &&
    file.impliedNodeFormat === ts.ModuleKind.ESNext &&
    resolution !== ts.ModuleResolutionKind.Bundler;
  const bare =
    !needsExtension &&
    !/^\.[cm]/.test(extension) &&
    (style ? style === 'bare' : isCommonJs(compiler, file) || resolution === ts.ModuleResolutionKind.Bundler);
  return bare
    ? stem
    : stem + (extension.endsWith('x') && options.jsx === ts.JsxEmit.Preserve ? '.jsx' : extension.replace(/[jt]sx?$/, 'js'));
}

/** Whether one of the user's specifiers still works in an import that is added. `tsc` rewrites only the user's own. */
function canRepeat(
  compiler: Compiler,
  file: ts.SourceFile,
  { specifier, runs }: Import,
  target: string,
  bySource: boolean,
): boolean {
  if (!isRelative(specifier)) return runs;
  if (bySource || /\.[cm]?jsx?$/.test(specifier)) return true;
  if (/\.[cm]?tsx?$/.test(specifier)) return false;
  return runs || isCommonJs(compiler, file) || !/\.[cm]?jsx?$/.test(relativeSpecifier(compiler, file, target, false));
}

/** `way`, if a value is at its end. `export type { A }` exports only the type. */
function asValue(
  { ts, checker }: Compiler,
  module: ts.SourceFile | undefined,
  way: readonly string[] | undefined,
): readonly string[] | undefined {
  const symbol = module && checker.getSymbolAtLocation(module);
  if (!symbol || !way) return way;
  if (symbol.exports?.has(ts.InternalSymbolName.ExportEquals)) return undefined;
  return checker.getPropertyOfType(checker.getTypeOfSymbol(symbol), way[0]!) && way;
}

/** An entry of the package that declares a class, if `file` can import it. With no `exported`, one that is only run. */
function throughEntry(
  compiler: Compiler,
  file: ts.SourceFile,
  { declaration }: Wanted,
  exported: PublicName | undefined,
): Load | undefined {
  const { ts, program, options } = compiler;
  const home = packageOf(compiler, declaration.getSourceFile().fileName);
  // The name under which this file already imports the package comes first: it may be installed under another.
  const known = importsOf(compiler, file)
    .filter((each) => each.file && packageOf(compiler, each.file.fileName) === home && !isRelative(each.specifier))
    .map(({ specifier }) => specifier);
  const specifiers = [...known, home.name].map((each) =>
    exported ? (/^(@[^/]+\/)?[^/]+/.exec(each)?.[0] ?? '') + exported.entry.subpath : each,
  );
  const mode = options.moduleResolution === ts.ModuleResolutionKind.Bundler ? undefined : file.impliedNodeFormat;
  for (const specifier of new Set(specifiers)) {
    const resolved = ts.resolveModuleName(specifier, file.fileName, options, ts.sys, undefined, undefined, mode).resolvedModule
      ?.resolvedFileName;
    if (!resolved || packageOf(compiler, resolved) !== home) continue;
    const module = program.getSourceFile(resolved);
    if (module && cannotRequire(compiler, file, module)) return undefined;
    return { kind: 'import', specifier, way: asValue(compiler, module, exported?.way) };
  }
  return undefined;
}

const cannotRequire = (compiler: Compiler, file: ts.SourceFile, target: ts.SourceFile): boolean =>
  file.impliedNodeFormat === compiler.ts.ModuleKind.CommonJS &&
  isCommonJs(compiler, file) &&
  target.impliedNodeFormat === compiler.ts.ModuleKind.ESNext;

/** `bySource` is for hosts that resolve imports to TypeScript files themselves, as bundlers do. */
export function loadOf(compiler: Compiler, file: ts.SourceFile, wanted: Wanted, bySource: boolean): Load {
  const target = wanted.declaration.getSourceFile();
  const leftOut: Load = {
    kind: 'left-out',
    file: isMarked(compiler, wanted.symbol) ? shownPath(compiler, target.fileName) : undefined,
  };
  if (closesCycle(compiler, file, target)) return leftOut;

  const source = referencedSource(compiler, target.fileName)?.source ?? target.fileName;
  const direct = importsOf(compiler, file).find(
    (each) => each.file === target && canRepeat(compiler, file, each, source, bySource),
  );
  const foreign = packageOf(compiler, source) !== packageOf(compiler, file.fileName);
  const published = /\.d\.[cm]?ts$/.test(source) || realPath(compiler, source).includes('/node_modules/');
  const sealed = foreign && (published || target.isDeclarationFile);
  if (foreign && !direct) {
    const exported = publicNameOf(compiler, wanted.declaration);
    // A class that its package keeps to itself describes itself when the package runs.
    const entry = (exported ?? sealed) && throughEntry(compiler, file, wanted, exported);
    if (entry) return entry;
  }

  const module = compiler.checker.getSymbolAtLocation(target);
  const specifier = direct?.specifier ?? (sealed ? undefined : relativeSpecifier(compiler, file, source, bySource));
  if (!specifier || !module || (!bySource && cannotRequire(compiler, file, target))) return leftOut;
  return { kind: 'import', specifier, way: asValue(compiler, target, exportsOf(compiler, module).get(wanted.symbol)) };
}
