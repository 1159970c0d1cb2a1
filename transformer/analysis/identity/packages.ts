// Which package a file belongs to.
import * as fs from 'node:fs';
import * as path from 'node:path';
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../compiler.js';
import { componentName } from '../component-names.js';

export interface Manifest {
  readonly name?: unknown;
  readonly exports?: unknown;
  readonly [field: string]: unknown;
}

export interface Package {
  /** `x` for `@types/x`; empty if it has none. */
  readonly name: string;
  readonly folder: string;
  readonly manifest: Manifest;
}

/** With forward slashes, as TypeScript writes paths. */
export const slashed = (file: string): string => file.split(path.sep).join('/');

export const relativePath = (from: string, to: string): string => slashed(path.relative(from, to));

/** The path behind any symbolic links. */
export const realPath = memoised((_compiler, file: string): string => {
  try {
    return slashed(fs.realpathSync.native(file));
  } catch {
    return slashed(path.resolve(file));
  }
});

function readManifest({ disk }: Compiler, file: string): Manifest | undefined {
  const text = disk.readFile(file);
  if (text === undefined) return undefined;
  try {
    return Object(JSON.parse(text)) as Manifest;
  } catch {
    return {};
  }
}

const withoutTypesScope = (name: string): string =>
  name.replace(/^@types\/(?:(.+)__)?/, (_, scope?: string) => (scope ? `@${scope}/` : ''));

const packageAround = memoised((compiler, folder: string): Package | undefined => {
  const manifest = readManifest(compiler, `${folder}/package.json`);
  if (typeof manifest?.name === 'string') return { name: withoutTypesScope(manifest.name), folder, manifest };
  // A package.json with no name may only be setting the module format of a folder such as dist/esm.
  if (
    manifest &&
    (compiler.disk.fileExists(`${folder}/tsconfig.json`) || compiler.disk.directoryExists(`${folder}/node_modules`))
  )
    return { name: '', folder, manifest };
  const parent = path.posix.dirname(folder);
  return parent === folder || parent === '.' ? undefined : packageAround(compiler, parent);
});

/** The package of the project that is being compiled. With no package.json, that is the folder of its tsconfig. */
export const ownPackage = memoised((compiler, _: void): Package => {
  const config = compiler.options['configFilePath'];
  const folder = realPath(compiler, typeof config === 'string' ? path.dirname(config) : compiler.program.getCurrentDirectory());
  return packageAround(compiler, folder) ?? { name: '', folder, manifest: {} };
});

export function packageOf(compiler: Compiler, fileName: string): Package {
  return packageAround(compiler, path.posix.dirname(realPath(compiler, fileName))) ?? ownPackage(compiler);
}

/** Whether a file is typekey's own, and has this name: `markers` for markers.d.ts. */
export function isTypekeyFile(compiler: Compiler, file: ts.SourceFile, name: string): boolean {
  return file.fileName.endsWith(`/${name}.d.ts`) && packageOf(compiler, file.fileName).name === 'typekey';
}

/** Each package that a manifest lists, with the range that it asks for. */
export const dependenciesOf = ({ manifest }: Package): [name: string, range: string][] =>
  ['dependencies', 'peerDependencies', 'optionalDependencies', 'devDependencies']
    .flatMap((field) => Object.entries(Object(manifest[field]) as object))
    .map(([name, range]) => [name, String(range)]);

export const dependsOnTypekey = (home: Package): boolean =>
  dependenciesOf(home).some(([name]) => /^typekey(-runtime)?$/.test(name));

/** A file as messages name it: relative to its package, which is named if it is not the project's. */
export const shownPath = memoised((compiler, fileName: string): string => {
  const home = packageOf(compiler, fileName);
  const prefix = home === ownPackage(compiler) || !home.name ? '' : `${home.name}/`;
  return prefix + relativePath(home.folder, realPath(compiler, componentName(fileName)));
});

/** `src/app.ts:12`, for the place where `node` starts. */
export function siteOf(compiler: Compiler, node: ts.Node): string {
  const file = node.getSourceFile();
  const site = `${shownPath(compiler, file.fileName)}:${file.getLineAndCharacterOfPosition(node.getStart(file)).line + 1}`;
  compiler.reads.note(`lines ${file.fileName}`);
  compiler.tableOf<string, ts.Node>(siteOf).set(site, node);
  return site;
}

/** A node that `siteOf` gave this site for. */
export const nodeAtSite = (compiler: Compiler, site: string): ts.Node | undefined => compiler.lookUp(siteOf, site);
