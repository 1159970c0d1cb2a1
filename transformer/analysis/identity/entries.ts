// A package's entry points, as its users see them and as its authors do.
import * as path from 'node:path';
import type * as ts from 'typescript';
import { append, remember } from '../../../runtime/maps.js';
import { type Compiler, memoised } from '../compiler.js';
import type { Disk } from '../disk.js';
import { joinPaths } from '../paths.js';
import { type Manifest, type Package, dependsOnTypekey, ownPackage, packageOf, realPath, relativePath } from './packages.js';
import { referencedSource } from './references.js';
import { leavesOf, matchSubpath, subpathMap } from './subpaths.js';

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
  /** The entries that ids are named after, in sorted order. Ids never change, so Node may refuse some of these. */
  readonly entries: readonly Entry[];
  /** The entries as an import must spell them, without those that a more specific key of `exports` hides. */
  readonly importable: readonly Entry[];
  /** The folders that paths in ids start from. The first that holds a file counts. */
  readonly roots: readonly string[];
}

const SOURCES = ['.ts', '.tsx', '.mts', '.cts'];
const DECLARATIONS = ['.d.ts', '.d.mts', '.d.cts'];
const OUTPUT_FOLDER = /^(dist|build|out|lib)$/;

export const withoutExtension = (file: string): string => file.replace(/(\.d)?\.[cm]?[jt]sx?$/, '');

/** Each subpath, with the files that it can lead to. */
function targetsOf(manifest: Manifest): [subpath: string, targets: string[]][] {
  const source = leavesOf(manifest['source']);
  if (!manifest.exports) {
    const named = ['types', 'typings', 'main', 'module'].flatMap((field) => leavesOf(manifest[field]));
    return [['.', [...source, ...(named.length ? named : ['index'])]]];
  }
  return Object.entries(subpathMap(manifest.exports)).map(([subpath, value]) => [
    subpath,
    [...(subpath === '.' ? source : []), ...leavesOf(value)],
  ]);
}

const sourceFolders = (rootDir: string | undefined): string[] => [...(rootDir ? [rootDir] : []), 'src', 'source', 'lib', '.'];

/** Where the source of an output file may be: `dist/esm/a` could be built from `src/esm/a` or from `src/a`. */
function sourceStems(stem: string, rootDir: string | undefined): string[] {
  const segments = stem.split('/');
  const folders = sourceFolders(rootDir);
  return [
    stem,
    ...segments.slice(1).flatMap((_, index) => folders.map((folder) => joinPaths(folder, ...segments.slice(index + 1)))),
  ];
}

/** An installed package's files change only along with its manifest, so no cache need ask about each of them again. */
const diskFor = ({ ts, disk }: Compiler, name: string): Pick<Disk, 'fileExists' | 'directoryExists' | 'readDirectory'> =>
  name.includes('/node_modules/') ? ts.sys : disk;

/** The files that a path without an extension stands for, each with what its `*` matched. */
function filesAt(compiler: Compiler, stem: string, extensions: readonly string[]): [star: string, file: string][] {
  const disk = diskFor(compiler, stem);
  const fitsSide = (file: string): boolean => /\.d\.[cm]?ts$/.test(file) === (extensions === DECLARATIONS);
  const [prefix, suffix] = stem.split('*') as [string, string?];
  if (suffix === undefined) {
    const stems = [stem, `${stem}/index`, ...(extensions === SOURCES ? [stem.replace(/\/index$/, '')] : [])];
    const found = stems.map((each) => extensions.map((extension) => each + extension).filter((file) => disk.fileExists(file)));
    return (found.find((files) => files.length) ?? []).map((file) => ['', file]);
  }
  return disk
    .readDirectory(path.posix.dirname(`${prefix}x`), extensions, ['**/node_modules'])
    .filter((file) => fitsSide(file) && file.startsWith(prefix) && withoutExtension(file).endsWith(suffix))
    .map((file) => [withoutExtension(file).slice(prefix.length, suffix ? -suffix.length : undefined), file]);
}

/** Whether a pattern such as `"./assets/*": "./dist/assets/*"` opens a folder that has files and no code. */
function opensAssets({ disk }: Compiler, home: Package, subpath: string, stem: string, rootDir: string | undefined): boolean {
  const tail = /\/[^/]+\/\*$/.exec(subpath)?.[0];
  if (!tail || !`/${stem}`.endsWith(tail)) return false;
  const files = sourceStems(stem, rootDir)
    // An output folder such as `dist` may hold the styles before it holds the code.
    .filter((each) => `/${each}`.endsWith(tail) && !OUTPUT_FOLDER.test(tail.slice(1, -2)))
    .flatMap((each) => disk.readDirectory(joinPaths(home.folder, each.slice(0, -2)), undefined, ['**/node_modules']));
  return files.length > 0 && files.every((file) => withoutExtension(file) === file);
}

/** The subpath that an import must give to reach `file` through this key of `exports`. Nothing, if Node would pick another key. */
function importableSubpath(
  home: Package,
  key: string,
  targets: readonly string[],
  star: string,
  file: string,
): string | undefined {
  if (!home.manifest.exports) return key;
  // With `"./*": "./dist/*"`, the import has to give the extension.
  const bare = targets.find((target) => target.endsWith('*'));
  const isSourceItself =
    bare && !/\.d\.[cm]?ts$/.test(file) && joinPaths(home.folder, bare.slice(0, -1) + star) === withoutExtension(file);
  const extension = !bare ? '' : isSourceItself ? path.extname(file) : path.extname(file).replace(/tsx?$/, 'js');
  const subpath = key.replace('*', () => star + extension);
  return matchSubpath(home.manifest.exports, subpath)?.key === key ? subpath : undefined;
}

/** The folders that the paths in ids start from, in a package that has no entries. */
function rootsWithoutEntries(compiler: Compiler, home: Package, isBuilt: boolean): string[] {
  const disk = diskFor(compiler, home.folder);
  const sources = disk.directoryExists(`${home.folder}/src`) ? [`${home.folder}/src`] : [];
  // The library's own build started its paths from `src`. If all its declarations are in one output folder, that matches `src`.
  const declarations =
    isBuilt && dependsOnTypekey(home) ? disk.readDirectory(home.folder, DECLARATIONS, ['**/node_modules', 'src']) : [];
  const [only, ...others] = new Set(declarations.map((file) => relativePath(home.folder, file).split('/')[0]!));
  // With no `src` beside it, `lib` may be where the sources were. Then its name is part of the ids.
  const isOutput = !!only && !others.length && OUTPUT_FOLDER.test(only) && (only !== 'lib' || sources.length > 0);
  const output = isOutput ? [`${home.folder}/${only}`] : [];
  return sources.length ? [...sources, ...output] : [...output, home.folder];
}

const sortedEntries = (files: ReadonlyMap<string, readonly string[]>): Entry[] =>
  [...files].map(([subpath, each]) => ({ subpath, files: [...new Set(each)] })).sort((a, b) => (a.subpath < b.subpath ? -1 : 1));

function createView(compiler: Compiler, home: Package, options: ts.CompilerOptions | undefined): View {
  const rootDir = options?.rootDir && relativePath(home.folder, realPath(compiler, options.rootDir));
  const entries = new Map<string, string[]>();
  const importable = new Map<string, string[]>();
  for (const [subpath, targets] of targetsOf(home.manifest)) {
    const stems = targets
      .filter((target) => !target.endsWith('.json'))
      .map((target) => withoutExtension(path.posix.normalize(target)).replace(/\/$/, ''));
    // `"./*": "./*"` opens the folder, and names no entries. Nor does a target with two stars, or a folder of assets.
    const named = [...new Set(stems)].filter(
      (stem) => !/^\*|\*.*\*/.test(stem) && !(options && opensAssets(compiler, home, subpath, stem, rootDir)),
    );
    const firstOf = (candidates: readonly string[]): [star: string, file: string][] => {
      for (const candidate of candidates) {
        const found = filesAt(compiler, joinPaths(home.folder, candidate), options ? SOURCES : DECLARATIONS);
        if (found.length) return found;
      }
      return [];
    };
    let found = named.flatMap((stem) => firstOf(options ? sourceStems(stem, rootDir) : [stem]));
    // A bundler names its output as it likes, and a package may be published from within its output folder.
    if (!found.length && named.length && options) {
      const guesses = [...named, subpath === '.' ? 'index' : subpath];
      found = firstOf(guesses.flatMap((stem) => sourceFolders(rootDir).map((folder) => joinPaths(folder, stem))));
    }
    for (const [star, file] of found) {
      append(
        entries,
        subpath.slice(1).replace('*', () => star),
        file,
      );
      const spelled = importableSubpath(home, subpath, targets, star, file);
      if (spelled) append(importable, spelled.slice(1), file);
    }
  }

  const sorted = sortedEntries(entries);
  // The first entry lies as deep below the source root in the sources as in the declarations.
  const first = sorted[0];
  const rootOf = (file: string): string => {
    const stem = withoutExtension(file);
    const subpath = withoutExtension(first!.subpath);
    const tail = [`${subpath}/index`, subpath].find((each) => each && stem.endsWith(each));
    return tail ? stem.slice(0, -tail.length) : path.posix.dirname(file);
  };
  return {
    home,
    options,
    entries: sorted,
    importable: sortedEntries(importable),
    roots: first ? first.files.map(rootOf).sort((a, b) => b.length - a.length) : rootsWithoutEntries(compiler, home, !options),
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
    SOURCES.some((extension) => stem + extension !== file && compiler.disk.fileExists(stem + extension));
  return relativePath(root, hasTwin ? file : stem);
});
