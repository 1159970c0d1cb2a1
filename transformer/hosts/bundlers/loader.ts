// A loader for webpack, Rspack and Turbopack. It edits TypeScript text, so it must run ahead of the one that strips types.
import * as path from 'node:path';
import { remember } from '../../../runtime/maps.js';
import { isInstalled } from '../file-names.js';
import type { HostOptions } from '../host-options.js';
import { Workspace } from '../projects/workspace.js';
import { Bundling, type Outcome, hasMarkedClasses } from './bundling.js';
import { isWithinRoot } from './turbopack.js';

/** What a loader is given, as far as it is used here. */
interface Loader {
  readonly resource: string;
  readonly rootContext: string;
  readonly mode?: string;
  readonly hot?: boolean;
  readonly loaderIndex: number;
  readonly loaders?: { readonly path?: string; readonly options?: unknown }[];
  readonly _compilation?: { readonly hooks?: object };
  getOptions(): HostOptions & { readonly onlyWatches?: boolean };
  addDependency(file: string): void;
  addContextDependency(folder: string): void;
  addMissingDependency?(path: string): void;
  callback(error: Error | null, code?: string, map?: unknown): void;
}

const bundlings = new Map<string, Bundling>();
/** The build for which each workspace last caught up with the disk, and when it last looked at all of it. */
const caughtUp = new WeakMap<Bundling, { readonly build: object | undefined; readonly at: number }>();
const THOROUGH_EVERY_MS = 1000;

const isTurbopack = ({ _compilation }: Loader): boolean => !_compilation?.hooks;

/** Turbopack does not say when a build begins, so there the disk is checked before each file. */
function catchUp(bundling: Bundling, { _compilation }: Loader): void {
  const build = _compilation?.hooks && _compilation;
  const last = caughtUp.get(bundling);
  if (build && last?.build === build) return;
  const quickly = !build && !!last && Date.now() - last.at < THOROUGH_EVERY_MS;
  bundling.workspace.refresh(quickly);
  if (!quickly) caughtUp.set(bundling, { build, at: Date.now() });
}

/** A cache outlives the process, and only a module's own dependencies clear it. */
function addDependencies(loader: Loader, bundling: Bundling, { unit, error }: Outcome): void {
  const isAllowed = (each: string): boolean => !isTurbopack(loader) || isWithinRoot(loader.rootContext, each);
  // A source outside Turbopack's root is named all the same: its error is better than a stale key.
  const files = unit
    ? unit.project.inputsOf(unit.file).filter((each) => !isInstalled(each) || isAllowed(each))
    : bundling.files.filter(isAllowed);
  for (const file of files) loader.addDependency(path.normalize(file));
  for (const folder of [...bundling.folders, ...(error ? bundling.includedTrees : [])])
    loader.addContextDependency(path.normalize(folder));
  // The bundler never sees an import of types, so it does not know of the files that such an import has missed.
  for (const file of bundling.missing)
    if ((error || !isInstalled(file)) && isAllowed(file)) loader.addMissingDependency?.(path.normalize(file));
}

/** Whether ts-loader runs the transformer itself, through ts-patch. */
const isPatched = ({ loaders = [] }: Loader): boolean =>
  loaders.some(
    (each) => /[\\/]ts-loader[\\/]/.test(each.path ?? '') && /ts-patch|ttypescript/.test(JSON.stringify(each.options ?? '')),
  );

/** Code that has a hot update of its module reload the page. React's Fast Refresh takes a class for a component, and accepts the update. */
function reloadingCode(loader: Loader): string {
  const reload = 'dispose(() => globalThis.location?.reload?.())';
  if (isTurbopack(loader)) return loader.mode === 'development' ? `\nimport.meta.turbopackHot?.${reload};\n` : '';
  return loader.hot ? `\nimport.meta.webpackHot?.decline();\nimport.meta.webpackHot?.${reload};\n` : '';
}

function typekey(this: unknown, text: string, map?: unknown): void {
  const loader = this as Loader;
  const { onlyWatches = false, ...options } = loader.getOptions();
  // ts-loader drops the dependencies of the loaders before it, so beside it this one runs last, and only adds those.
  if (onlyWatches !== isPatched(loader)) return loader.callback(null, text, map);
  const bundling = remember(bundlings, JSON.stringify(options), () => new Bundling(new Workspace(options)));
  catchUp(bundling, loader);
  const outcome = bundling.transform(loader.resource, onlyWatches ? undefined : text);
  if (outcome) addDependencies(loader, bundling, outcome);
  if (onlyWatches || !outcome) return loader.callback(null, text, map);
  if (outcome.error) return loader.callback(outcome.error);
  const reload = hasMarkedClasses(outcome) ? reloadingCode(loader) : '';
  loader.callback(null, (outcome.output?.code ?? text) + reload, outcome.output ? { ...outcome.output.map } : map);
}

/** If any loader runs ahead of ts-loader, its watch mode reads edited files through the first build, and gets their old text. */
function pitch(this: Loader): void {
  const ahead = this.loaders?.findLastIndex((each) => each.path === __filename) ?? -1;
  if (ahead > this.loaderIndex && isPatched(this)) this.loaders!.splice(ahead, 1);
}

Object.assign(typekey, { pitch });

export = typekey;
