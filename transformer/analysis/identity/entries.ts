// A package's entry points, as its users see them and as its authors do.
import * as path from 'node:path';
import type * as ts from 'typescript';
import { remember } from '../../../runtime/maps.js';
import { type Compiler, memoised } from '../compiler.js';
import { type Manifest, type Package, ownPackage, packageOf, realPath, relativePath } from './packages.js';
import { referencedSource } from './references.js';

export interface Entry {
  /** `''` for the main entry, else such as `/testing`. */
  readonly subpath: string;
  /** More than one, where conditions lead to different files. */
  readonly files: readonly string[];
}

/** One side of a package: its sources, or its published declarations. */
export interface View {
  readonly home: Package;
  /** The options of the project, for sources. */
  readonly options: ts.CompilerOptions | undefined;
  /** In sorted order. */
  readonly entries: readonly Entry[];
  /** The folders that paths in ids start from, longest first. */
  readonly roots: readonly string[];
}

const SOURCES = ['.ts', '.tsx', '.mts', '.cts'];
const DECLARATIONS = ['.d.ts', '.d.mts', '.d.cts'];

export const withoutExtension = (file: string): string => file.replace(/(\.d)?\.[cm]?[jt]sx?$/, '');

const leavesOf = (value: unknown): string[] =>
  typeof value === 'string' ? [value] : Object.values(Object(value) as object).flatMap(leavesOf);

/** Each subpath, with the files that it can lead to. */
function targetsOf(manifest: Manifest): [subpath: string, targets: string[]][] {
  const { exports } = manifest;
  const source = leavesOf(manifest['source']);
  if (!exports) {
    const named = ['types', 'typings', 'main', 'module'].flatMap((field) => leavesOf(manifest[field]));
    return [['.', [...source, ...(named.length ? named : ['index'])]]];
  }
  const subpaths = Object.keys(exports).some((key) => key.startsWith('.')) ? exports : { '.': exports };
  return Object.entries(subpaths).map(([subpath, value]) => [subpath, [...(subpath === '.' ? source : []), ...leavesOf(value)]]);
}

const sourceFolders = (rootDir: string | undefined): string[] => [...(rootDir ? [rootDir] : []), 'src', 'source', 'lib', '.'];

/** Where the source of an output file may be: `dist/esm/a` could be built from `src/esm/a` or from `src/a`. */
function sourceStems(stem: string, rootDir: string | undefined): string[] {
  const segments = stem.split('/');
  const folders = sourceFolders(rootDir);
  return [
    stem,
    ...segments.slice(1).flatMap((_, index) => folders.map((folder) => path.posix.join(folder, ...segments.slice(index + 1)))),
  ];
}

/** The files that a path without an extension stands for, each with what its `*` matched. */
function filesAt({ ts }: Compiler, stem: string, extensions: readonly string[]): [star: string, file: string][] {
  const fitsSide = (file: string): boolean => /\.d\.[cm]?ts$/.test(file) === (extensions === DECLARATIONS);
  const [prefix, suffix] = stem.split('*') as [string, string?];
  if (suffix === undefined) {
    const stems = [stem, `${stem}/index`, ...(extensions === SOURCES ? [stem.replace(/\/index$/, '')] : [])];
    const found = stems.map((each) => extensions.map((extension) => each + extension).filter((file) => ts.sys.fileExists(file)));
    return (found.find((files) => files.length) ?? []).map((file) => ['', file]);
  }
  return ts.sys
    .readDirectory(path.posix.dirname(`${prefix}x`), extensions, ['**/node_modules'])
    .filter((file) => fitsSide(file) && file.startsWith(prefix) && withoutExtension(file).endsWith(suffix))
    .map((file) => [withoutExtension(file).slice(prefix.length, suffix ? -suffix.length : undefined), file]);
}

function createView(compiler: Compiler, home: Package, options: ts.CompilerOptions | undefined): View {
  const rootDir = options?.rootDir && relativePath(home.folder, realPath(compiler, options.rootDir));
  const entries = new Map<string, Set<string>>();
  for (const [subpath, targets] of targetsOf(home.manifest)) {
    const stems = targets
      .filter((target) => !target.endsWith('.json'))
      .map((target) => withoutExtension(path.posix.normalize(target)).replace(/\/$/, ''));
    // `"./*": "./*"` opens the folder, and names no entries.
    const named = [...new Set(stems.filter((each) => !each.startsWith('*')))];
    const firstOf = (candidates: readonly string[]): [star: string, file: string][] => {
      for (const candidate of candidates) {
        const found = filesAt(compiler, path.posix.join(home.folder, candidate), options ? SOURCES : DECLARATIONS);
        if (found.length) return found;
      }
      return [];
    };
    let found = named.flatMap((stem) => firstOf(options ? sourceStems(stem, rootDir) : [stem]));
    // A bundler names its output as it likes, and a package may be published from within its output folder.
    if (!found.length && named.length && options) {
      const guesses = [...named, subpath === '.' ? 'index' : subpath];
      found = firstOf(guesses.flatMap((stem) => sourceFolders(rootDir).map((folder) => path.posix.join(folder, stem))));
    }
    for (const [star, file] of found) {
      const name = subpath.slice(1).replace('*', () => star);
      entries.set(name, (entries.get(name) ?? new Set<string>()).add(file));
    }
  }

  const sorted = [...entries]
    .map(([subpath, files]) => ({ subpath, files: [...files] }))
    .sort((a, b) => (a.subpath < b.subpath ? -1 : 1));
  // The first entry lies as deep below the source root in the sources as in the declarations.
  const first = sorted[0];
  const rootOf = (file: string): string => {
    const stem = withoutExtension(file);
    const subpath = withoutExtension(first!.subpath);
    const tail = [`${subpath}/index`, subpath].find((each) => each && stem.endsWith(each));
    return tail ? stem.slice(0, -tail.length) : path.posix.dirname(file);
  };
  const fallback = compiler.ts.sys.directoryExists(`${home.folder}/src`) ? `${home.folder}/src` : home.folder;
  return {
    home,
    options,
    entries: sorted,
    roots: first ? first.files.map(rootOf).sort((a, b) => b.length - a.length) : [fallback],
  };
}

const viewsOf = memoised((_compiler, _home: Package) => new Map<ts.CompilerOptions | undefined, View>());

/** The side of its package that a file is on, and the file's real path. A referenced project is seen by its sources. */
export const locate = memoised((compiler, fileName: string): { view: View; file: string } => {
  const referenced = referencedSource(compiler, fileName);
  const file = realPath(compiler, referenced?.source ?? fileName);
  const home = packageOf(compiler, file);
  const viewOf = (options: ts.CompilerOptions | undefined): View =>
    remember(viewsOf(compiler, home), options, () => createView(compiler, home, options));
  const sources = (): View => viewOf(referenced?.project.commandLine.options ?? compiler.options);
  if (!/\.d\.[cm]?ts$/.test(file)) return { view: sources(), file };
  // One that was written by hand is a source too. Its ids must not change once the package has been built.
  const built = viewOf(undefined);
  const isOutput = built.entries.length > 0 && built.roots.some((root) => file.startsWith(`${root}/`));
  const isOwn = !!referenced || home === ownPackage(compiler);
  return { view: isOwn && !isOutput ? sources() : built, file };
});

/** A file's path below its package's source root, without its extension. */
export const modulePath = memoised((compiler, fileName: string): string => {
  const { view, file } = locate(compiler, fileName);
  const root = view.roots.find((each) => file.startsWith(`${each}/`)) ?? view.roots[0]!;
  const stem = withoutExtension(file);
  // `a.cts` beside `a.mts` is another module. `a.d.cts` beside `a.d.mts` is the same one, built twice.
  const hasTwin =
    view.options &&
    !/(\.ts|\.d\.[cm]ts)$/.test(file) &&
    SOURCES.some((extension) => stem + extension !== file && compiler.ts.sys.fileExists(stem + extension));
  return relativePath(root, hasTwin ? file : stem);
});
