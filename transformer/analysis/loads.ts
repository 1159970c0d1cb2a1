// How a file reaches the module of a class that it mentions only as a type.
import * as path from 'node:path';
import type * as ts from 'typescript';
import { append } from '../../runtime/maps.js';
import { type Compiler, memoised } from './compiler.js';
import { closesCycle } from './cycles.js';
import { withoutExtension } from './identity/entries.js';
import { exportsOf, isValueExport } from './identity/exports.js';
import { packageOf, realPath, relativePath, shownPath } from './identity/packages.js';
import { referencedSource } from './identity/references.js';
import { type Import, importsOf } from './imports.js';
import { isMarked } from './markers.js';
import { type Formats, isRelative } from './resolution.js';
import type { Wanted } from './results.js';
import { type Route, isInstalledFor, routesIntoPackage, routesTo, runsAsBuilt } from './routes.js';
import type { UnloadedReason } from './unloaded.js';
import { mayLoad } from './value-imports.js';

export type Load =
  | {
      readonly kind: 'import';
      readonly specifier: string;
      /** The names that lead from the module to the class, if it is exported as a value. */
      readonly way: readonly string[] | undefined;
      /** Present if the import may not be enough to run the class's module. */
      readonly reason?: UnloadedReason;
    }
  | {
      readonly kind: 'left-out';
      /** The class's file, if the class is sure to be marked. */
      readonly file: string | undefined;
      readonly reason: UnloadedReason;
    };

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

/** How the project's own relative imports end. An import that runs is the better guide: one of types need not work in Node. */
export const styleOf = memoised((compiler, _: void): 'js' | 'ts' | 'bare' | undefined => {
  let found: Import | undefined;
  for (const file of compiler.program.getSourceFiles()) {
    if (file.isDeclarationFile || found?.runs) continue;
    const own = importsOf(compiler, file).filter(
      (each) => isRelative(each.specifier) && /\.tsx?$/.test(each.file?.fileName ?? ''),
    );
    found = own.find(({ runs }) => runs) ?? found ?? own[0];
  }
  const style = found && (/\.jsx?$/.test(found.specifier) ? 'js' : /\.tsx?$/.test(found.specifier) ? 'ts' : 'bare');
  compiler.reads.noteAnswer(['style'], String(style));
  return style;
});

/** How `file` would import a source of its project, in the project's own style. */
export function relativeSpecifier(compiler: Compiler, file: ts.SourceFile, target: string, bySource: boolean): string {
  const { ts, options } = compiler;
  const stem = withoutExtension(relativePath(path.dirname(file.fileName), target)).replace(/^(?!\.\.\/)/, './');
  const extension = path.extname(target);
  const style = bySource ? undefined : styleOf(compiler);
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

const cannotRequire = (compiler: Compiler, file: ts.SourceFile, target: ts.SourceFile): boolean =>
  file.impliedNodeFormat === compiler.ts.ModuleKind.CommonJS &&
  isCommonJs(compiler, file) &&
  target.impliedNodeFormat === compiler.ts.ModuleKind.ESNext;

/** The import that runs a class of another package, or the reason why there is none. */
function throughPackage(compiler: Compiler, file: ts.SourceFile, wanted: Wanted, bySource: boolean): Route | UnloadedReason {
  const formats: Formats = bySource ? ['import', 'require'] : isCommonJs(compiler, file) ? ['require'] : ['import'];
  const isUsable = ({ module }: Route): boolean => !module || !cannotRequire(compiler, file, module);
  const routes: Route[] = [];
  for (const route of routesTo(compiler, file, wanted, formats)) {
    if (route.way && isUsable(route)) return route;
    routes.push(route);
  }
  const target = wanted.declaration.getSourceFile();
  if (!routes.length && needsEntry(compiler, target)) routes.push(...routesIntoPackage(compiler, file, wanted, formats));
  if (routes.length) return routes.find(isUsable) ?? { kind: 'es-module' };

  const home = packageOf(compiler, target.fileName);
  return isInstalledFor(compiler, file, home)
    ? { kind: 'no-entry', package: home.name, condition: formats[0]! }
    : { kind: 'not-a-dependency', package: home.name, importer: packageOf(compiler, file.fileName).name };
}

/** Whether a file of another package may be reached only through an entry. By a relative path, it could be a second copy. */
function needsEntry(compiler: Compiler, { fileName, isDeclarationFile }: ts.SourceFile): boolean {
  if (isDeclarationFile || realPath(compiler, fileName).includes('/node_modules/')) return true;
  return /\.[cm]?tsx?$/.test(fileName) && runsAsBuilt(compiler, packageOf(compiler, fileName));
}

const importsByTarget = memoised((compiler, file: ts.SourceFile): Map<ts.SourceFile | undefined, Import[]> => {
  const imports = new Map<ts.SourceFile | undefined, Import[]>();
  for (const each of importsOf(compiler, file)) append(imports, each.file, each);
  return imports;
});

/** `bySource` is for hosts that resolve imports to TypeScript files themselves, as bundlers do. */
export function loadOf(compiler: Compiler, file: ts.SourceFile, wanted: Wanted, bySource: boolean): Load {
  const target = wanted.declaration.getSourceFile();
  const leftOut = (reason: UnloadedReason): Load => ({
    kind: 'left-out',
    file: isMarked(compiler, wanted.symbol) ? shownPath(compiler, target.fileName) : undefined,
    reason,
  });
  // With no `file`, an optional dependency on the class is absent, and no error.
  if (!mayLoad(compiler, file, wanted)) return { kind: 'left-out', file: undefined, reason: { kind: 'type-import' } };
  const written = importsByTarget(compiler, file).get(target) ?? [];
  if (!written.some(({ runs }) => runs) && closesCycle(compiler, file, target)) return leftOut({ kind: 'import-cycle' });

  const source = referencedSource(compiler, target.fileName)?.source ?? target.fileName;
  const direct = written.find((each) => canRepeat(compiler, file, each, source, bySource));
  const home = direct ? undefined : packageOf(compiler, source);
  if (home && home !== packageOf(compiler, file.fileName)) {
    const found = throughPackage(compiler, file, wanted, bySource);
    if ('specifier' in found) {
      const { specifier, way } = found;
      return { kind: 'import', specifier, way, reason: way ? undefined : { kind: 'not-exported', package: home.name } };
    }
    if (needsEntry(compiler, target)) return leftOut(found);
  }

  const module = compiler.checker.getSymbolAtLocation(target);
  if (!module) return leftOut({ kind: 'not-a-module' });
  if (!bySource && cannotRequire(compiler, file, target)) return leftOut({ kind: 'es-module' });
  const specifier = direct?.specifier ?? relativeSpecifier(compiler, file, source, bySource);
  const way = exportsOf(compiler, module).get(wanted.symbol);
  return { kind: 'import', specifier, way: way && isValueExport(compiler, module, way) ? way : undefined };
}
