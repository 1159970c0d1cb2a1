// Where a specifier leads, for the compiler and at run time.
import type * as ts from 'typescript';
import { type Compiler, memoised } from './compiler.js';
import { type Package, realPath } from './identity/packages.js';
import { targetOfSubpath } from './identity/subpaths.js';

export const isRelative = (specifier: string): boolean => /^\.\.?([\\/]|$)/.test(specifier);

/** `@shop/core` for `@shop/core/testing`. */
export const packageNameIn = (specifier: string): string => /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? '';

const resolverOf = memoised(({ ts, options, program, disk }, _: void) => {
  const { fileExists, directoryExists, readFile } = disk;
  const host: ts.ModuleResolutionHost = { ...ts.sys, fileExists, directoryExists, readFile };
  return { host, cache: ts.createModuleResolutionCache(program.getCurrentDirectory(), String, options) };
});

/** What the compiler would find on disk for an import of `specifier` in `file`. */
export function resolveFrom(
  compiler: Compiler,
  file: ts.SourceFile,
  specifier: string,
  mode = compiler.options.moduleResolution === compiler.ts.ModuleResolutionKind.Bundler ? undefined : file.impliedNodeFormat,
): ts.ResolvedModuleFull | undefined {
  const { ts, options } = compiler;
  const { host, cache } = resolverOf(compiler);
  return ts.resolveModuleName(specifier, file.fileName, options, host, cache, undefined, mode).resolvedModule;
}

/** The conditions of `exports` under which an added import may run: one of them, or either if the host chooses. */
export type Formats = readonly ('import' | 'require')[];

/**
 * Whether a package's `exports` let a specifier through at run time. The compiler can't tell: it takes the `types`
 * condition, and under `moduleResolution: node10` it reads no `exports` at all.
 */
export function isExported({ manifest }: Package, specifier: string, formats: Formats): boolean {
  if (!manifest.exports) return true;
  const subpath = `.${specifier.slice(packageNameIn(specifier).length)}`;
  return formats.some((format) => {
    const inNode = (condition: string): boolean => [format, 'node', 'module-sync'].includes(condition);
    const elsewhere = (condition: string): boolean => condition === format || !/^(types(@|$)|import$|require$)/.test(condition);
    return [inNode, elsewhere].some((holds) => {
      const target = targetOfSubpath(manifest.exports, subpath, holds);
      return !!target && !/\.d\.[cm]?ts$/.test(target);
    });
  });
}

/** The folders of a package in each `node_modules` above a file, nearest first. */
export function installedFolders(compiler: Compiler, fileName: string, name: string): string[] {
  const segments = realPath(compiler, fileName).split('/');
  return segments
    .slice(1)
    .map((_, index) => `${segments.slice(0, -index - 1).join('/')}/node_modules/${name}`)
    .filter(compiler.disk.directoryExists);
}
