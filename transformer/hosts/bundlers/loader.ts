// A loader for webpack, Rspack and Turbopack. It edits TypeScript text, so it must run ahead of the one that strips types.
import * as path from 'node:path';
import { remember } from '../../../runtime/maps.js';
import { isInstalled } from '../file-names.js';
import type { HostOptions } from '../host-options.js';
import { Workspace } from '../projects/workspace.js';
import { Bundling, type Outcome } from './bundling.js';
import { editionOf, hasMarkedClasses, renewalCode } from './hot-updates.js';
import { isWithinRoot, lostUpdatesWarning } from './turbopack.js';

/** What a loader is given, as far as it is used here. */
interface Loader {
  readonly resourcePath: string;
  readonly resourceQuery: string;
  readonly target?: string;
  readonly rootContext: string;
  readonly mode?: string;
  readonly hot?: boolean;
  readonly loaderIndex: number;
  readonly loaders?: { readonly path?: string; readonly options?: unknown }[];
  readonly _compilation?: { readonly hooks?: object };
  readonly _compiler?: { readonly name?: string; readonly platform?: { readonly web?: boolean | null } };
  /** The plugin runs the loader at two stages: before all others, and after them. */
  getOptions(): HostOptions & { readonly stage?: 'pre' | 'post' };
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

const isWatchable = (loader: Loader, file: string): boolean => !isTurbopack(loader) || isWithinRoot(loader.rootContext, file);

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
  const isAllowed = (each: string): boolean => isWatchable(loader, each);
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

/** For a project with a list of browsers, webpack's `target` says only that. */
const isForBrowser = ({ _compiler, target = '' }: Loader): boolean => _compiler?.platform?.web ?? target.startsWith('web');

/** Next.js runs the server's modules again by itself, with no hot plugin. */
const updatesHot = (loader: Loader): boolean =>
  !!loader.hot || (loader.mode === 'development' && (isTurbopack(loader) || loader._compiler?.name === 'server'));

/** The file of an injector depends on every other, since any may come to have a marked class. See hot-updates.ts. */
function addEditionDependencies(loader: Loader, bundling: Bundling): void {
  for (const file of bundling.files)
    if (!isInstalled(file) && isWatchable(loader, file)) loader.addDependency(path.normalize(file));
  for (const folder of bundling.includedTrees)
    if (isWatchable(loader, folder)) loader.addContextDependency(path.normalize(folder));
}

/** Code that has a hot update of its module reload the page. React's Fast Refresh takes a class for a component, and accepts the update. */
function reloadingCode(loader: Loader): string {
  const reload = 'dispose(() => globalThis.location?.reload?.())';
  if (isTurbopack(loader)) return `\nimport.meta.turbopackHot?.${reload};\n`;
  return loader.hot ? `\nimport.meta.webpackHot?.decline();\nimport.meta.webpackHot?.${reload};\n` : '';
}

function typekey(this: unknown, text: string, map?: unknown): void {
  const loader = this as Loader;
  const { stage, ...options } = loader.getOptions();
  const edits = stage !== 'post' && !isPatched(loader);
  // ts-loader drops the dependencies of the loaders before it, so beside it those are added last.
  const watches = (stage === 'post') === isPatched(loader);
  const isHot = updatesHot(loader);
  // The guard against a hot update is added last too: a loader with an old target would erase its `import.meta`.
  const guards = isHot && stage !== 'pre';
  if (!watches && !guards) return loader.callback(null, text, map);

  const create = (): Bundling => Object.assign(new Bundling(new Workspace(options)), { updatesHot: isHot });
  const bundling = remember(bundlings, JSON.stringify([options, isHot]), create);
  catchUp(bundling, loader);
  const outcome = bundling.transform(loader.resourcePath + loader.resourceQuery, edits ? text : undefined, isForBrowser(loader));
  if (!outcome) return loader.callback(null, text, map);
  const { unit, error } = outcome;
  if (watches) addDependencies(loader, bundling, outcome);
  if (watches && isHot && unit && editionOf(unit)) addEditionDependencies(loader, bundling);
  const warning = isHot && unit && isTurbopack(loader) && lostUpdatesWarning(loader.rootContext, unit);
  if (warning) console.warn(warning);
  if (edits && error) return loader.callback(error);
  const output = edits ? outcome.output : undefined;
  const renewal = guards && unit && isPatched(loader) ? `\n${renewalCode(unit)}` : '';
  const reload = guards && unit && hasMarkedClasses(unit) ? reloadingCode(loader) : '';
  loader.callback(null, (output?.code ?? text) + renewal + reload, output ? { ...output.map } : map);
}

/** If any loader runs ahead of ts-loader, its watch mode reads edited files through the first build, and gets their old text. */
function pitch(this: Loader): void {
  const ahead = this.loaders?.findLastIndex((each) => each.path === __filename) ?? -1;
  if (ahead > this.loaderIndex && isPatched(this)) this.loaders!.splice(ahead, 1);
}

Object.assign(typekey, { pitch });

export = typekey;
