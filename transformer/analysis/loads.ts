// How a file reaches the module of a class that it mentions only as a type.
import * as path from 'node:path';
import type * as ts from 'typescript';
import { type Compiler, memoised } from './compiler.js';
import { closesCycle } from './cycles.js';
import { withoutExtension } from './identity/entries.js';
import { exportsOf, publicNameOf } from './identity/exports.js';
import { packageOf, realPath, relativePath, shownPath } from './identity/packages.js';
import { referencedSource } from './identity/references.js';
import { importsOf } from './imports.js';
import { isMarked } from './markers.js';
import type { Wanted } from './results.js';

export type Load =
  /** `way` leads from the module to the class, if that is exported as a value. */
  | { readonly kind: 'import'; readonly specifier: string; readonly way: readonly string[] | undefined }
  /** `file` is there if the class is sure to be marked. */
  | { readonly kind: 'left-out'; readonly file: string | undefined };

/** Whether `tsc` writes this file as CommonJS. */
export function isCommonJs({ ts, options }: Compiler, file: ts.SourceFile): boolean {
  const { ModuleKind } = ts;
  const module =
    options.module ??
    ((options.target ?? (ts.versionMajorMinor >= '6' ? ts.ScriptTarget.Latest : ts.ScriptTarget.ES5)) >= ts.ScriptTarget.ES2015
      ? ModuleKind.ES2015
      : ModuleKind.CommonJS);
  if (module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext) return file.impliedNodeFormat !== ModuleKind.ESNext;
  return /\.[cm][jt]s$/.test(file.fileName) && module >= ModuleKind.ES2015
    ? /\.c[jt]s$/.test(file.fileName)
    : module === ModuleKind.CommonJS;
}

const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

/** How the project's own relative imports end. */
const styleOf = memoised((compiler, _: void): 'js' | 'ts' | 'bare' | undefined => {
  const sources = compiler.program.getSourceFiles().filter((file) => !file.isDeclarationFile);
  for (const file of sources) {
    const found = importsOf(compiler, file).find(
      (each) => isRelative(each.specifier) && each.file && /\.tsx?$/.test(each.file.fileName),
    );
    if (found) return /\.jsx?$/.test(found.specifier) ? 'js' : /\.tsx?$/.test(found.specifier) ? 'ts' : 'bare';
  }
  return undefined;
});

function relativeSpecifier(compiler: Compiler, file: ts.SourceFile, target: string, bySource: boolean): string {
  const { ts, options } = compiler;
  const stem = withoutExtension(relativePath(path.dirname(file.fileName), target)).replace(/^(?!\.\.\/)/, './');
  const extension = path.extname(target);
  const style = styleOf(compiler);
  if (bySource || (style === 'ts' && (options.noEmit || options['rewriteRelativeImportExtensions']))) return stem + extension;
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

/** The public entry of another package that exports a class, if `file` can import that. */
function throughEntry(compiler: Compiler, file: ts.SourceFile, { declaration }: Wanted): Load | undefined {
  const { ts, program, options } = compiler;
  const home = packageOf(compiler, declaration.getSourceFile().fileName);
  const exported = publicNameOf(compiler, declaration);
  if (!exported) return undefined;
  // The name under which this file already imports the package comes first: it may be installed under another.
  const known = importsOf(compiler, file).filter(
    (each) => each.file && packageOf(compiler, each.file.fileName) === home && !isRelative(each.specifier),
  );
  const names = [...known.map(({ specifier }) => /^(@[^/]+\/)?[^/]+/.exec(specifier)![0]), home.name];
  const mode = options.moduleResolution === ts.ModuleResolutionKind.Bundler ? undefined : file.impliedNodeFormat;
  for (const specifier of new Set(names.map((name) => name + exported.entry.subpath))) {
    const resolved = ts.resolveModuleName(specifier, file.fileName, options, ts.sys, undefined, undefined, mode).resolvedModule
      ?.resolvedFileName;
    if (!resolved || packageOf(compiler, resolved) !== home) continue;
    const module = program.getSourceFile(resolved);
    if (module && cannotRequire(compiler, file, module)) return undefined;
    return { kind: 'import', specifier, way: asValue(compiler, module, exported.way) };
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
  const direct = importsOf(compiler, file).find((each) => each.file === target && (each.runs || isRelative(each.specifier)));
  const foreign = packageOf(compiler, source) !== packageOf(compiler, file.fileName);
  const entry = foreign && !direct ? throughEntry(compiler, file, wanted) : undefined;
  if (entry) return entry;

  const module = compiler.checker.getSymbolAtLocation(target);
  const published = /\.d\.[cm]?ts$/.test(source) || realPath(compiler, source).includes('/node_modules/');
  const specifier =
    direct?.specifier ??
    (foreign && (published || target.isDeclarationFile) ? undefined : relativeSpecifier(compiler, file, source, bySource));
  if (!specifier || !module || (!bySource && cannotRequire(compiler, file, target))) return leftOut;
  return { kind: 'import', specifier, way: asValue(compiler, target, exportsOf(compiler, module).get(wanted.symbol)) };
}
