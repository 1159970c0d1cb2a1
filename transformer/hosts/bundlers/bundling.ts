// What the bundler plugins have in common. They edit TypeScript text, ahead of whatever strips its types.
import * as fs from 'node:fs';
import type { default as MagicString, SourceMap } from 'magic-string';
import type * as ts from 'typescript';
import type { UnpluginBuildContext, UnpluginContext, UnpluginOptions } from 'unplugin';
import { BuildError } from '../../build-error.js';
import { rewriteText } from '../../emission/text.js';
import { isInstalled, isOwnJavaScript, isSource } from '../file-names.js';
import { addTracking, trackingOf } from '../mocks/tracking.js';
import { componentBehind, isComponent, scriptsIn, startsWithInstanceScript } from '../projects/components.js';
import { watchedAmong } from '../projects/inputs.js';
import { type Unit, type Workspace, isTextOf } from '../projects/workspace.js';

type Context = UnpluginBuildContext & UnpluginContext;

/** A file with its edits, or its errors. With neither, typekey leaves the file alone. */
export interface Outcome {
  readonly unit?: Unit | undefined;
  readonly output?: { readonly code: string; readonly map: SourceMap };
  readonly error?: BuildError;
}

/** Vite adds a query to the id of a file that is a worker, and of one that is imported as text or as a URL. */
function fileOf(id: string): string | undefined {
  const [file = '', query = ''] = id.split('?');
  const isCode = !/(^|&)(raw|url|worker|sharedworker|vue|svelte)(&|$)/.test(query);
  const isOwn = ((isSource(file) || isComponent(file)) && !isInstalled(file)) || isOwnJavaScript(file);
  return isOwn && isCode && !file.startsWith('\0') ? file : undefined;
}

/** The file with its edits, if it has any. `text` is what the bundler has read of it. */
function editedText(unit: Unit, text: string, { tracksMocks, keepsLines }: Bundling): MagicString | undefined {
  const { compiler, file, changes } = unit;
  const { ts } = compiler;
  const component = text.replace(/^\uFEFF/, '') !== file.text && isTextOf(file, text) ? text.replace(/^\uFEFF/, '') : undefined;
  if (component && changes && startsWithInstanceScript(component))
    throw new BuildError(
      `typekey: in ${componentBehind(file.fileName)}, put the script that runs once ahead of the one that runs for each instance.`,
    );
  const edited = rewriteText(ts, file, changes, { text: component, keepsLines });
  // esbuild can't parse `@tag.with(value)`, as `with` is a keyword, but it can parse `@(tag.with(value))`.
  const visit = (node: ts.Node): void => {
    if (ts.isDecorator(node) && /^[\w$.]+\.with\b/.test(node.expression.getText()))
      edited.prependRight(node.expression.getStart(), '(').appendLeft(node.end, ')');
    ts.forEachChild(node, visit);
  };
  if (isTextOf(file, text)) {
    if (text.includes('.with')) visit(file);
    if (tracksMocks && !component) addTracking(unit, edited);
  }
  return edited.hasChanged() ? edited : undefined;
}

/** One plugin's view of a build, and of the rebuilds that follow it. */
export class Bundling {
  /** Whether the files will run as tests, which may mock modules. */
  tracksMocks = false;
  /** Whether to add no lines, for a host that reads no source map. */
  keepsLines = false;
  /** The fingerprint or the error of each file, when the bundler last asked for it. */
  private readonly served = new Map<string, string | undefined>();
  /** The paths that the bundler has been told to watch in this build. */
  private readonly watching = new Set<string>();

  /** How many paths the workspace had read when the bundler was last told of them. */
  private pathCount = 0;

  constructor(readonly workspace: Workspace) {}

  /** The files whose change could change a key. */
  get files(): string[] {
    return watchedAmong(this.workspace.stamps);
  }

  /** The folders in which a new file could. */
  get folders(): string[] {
    return [...this.workspace.projects.values()].flatMap(({ searched }) => searched);
  }

  /** The folders that a tsconfig includes, and each of their subfolders. A new file there could cure an error. */
  get included(): string[] {
    return this.workspace.stamps.flatMap(([path, stamp]) => (stamp.startsWith('folder ') && !isInstalled(path) ? [path] : []));
  }

  /** The included folders that hold no `node_modules`, for a watcher that goes into every subfolder. */
  get includedTrees(): string[] {
    const { included } = this;
    const packages = included.filter((folder) => fs.existsSync(`${folder}/node_modules`));
    return included.filter((folder) => !packages.some((each) => `${each}/`.startsWith(`${folder}/`)));
  }

  /** The files and folders that the compiler has looked for, and not found. */
  get missing(): string[] {
    return this.workspace.stamps.flatMap(([path, stamp]) => (stamp ? [] : [path.replace(/\/$/, '')]));
  }

  /** What to watch for a file, if the watcher takes files and folders alike. */
  pathsFor(refused: boolean): string[] {
    // Going through all the paths for each file would take time by the square of the project's size.
    const count = this.workspace.inputs.reduce((sum, { stamps }) => sum + stamps.size, this.folders.length);
    if (!refused && count === this.pathCount) return [];
    this.pathCount = count;
    const cures = refused ? [...this.includedTrees, ...this.missing.filter((path) => !isInstalled(path))] : [];
    return this.unwatched([...this.files, ...this.folders, ...cures]);
  }

  /** Those of `paths` that the bundler has not yet been told to watch in this build. From now on they count as watched. */
  unwatched(paths: readonly string[]): string[] {
    return paths.filter((path) => !this.watching.has(path) && this.watching.add(path));
  }

  /** Whether a module would come out otherwise than when the bundler last asked for it. */
  isStale(id: string): boolean {
    const file = fileOf(id);
    return !!file && (!this.served.has(file) || this.served.get(file) !== this.stateOf(file));
  }

  /** The files that have gone stale since this was last asked. */
  private takeStale(): string[] {
    const stale = [...this.served.keys()].filter((file) => this.isStale(file));
    for (const file of stale) this.served.set(file, this.stateOf(file));
    return stale;
  }

  /** Catches up with the disk while a server runs, and gives the files that have gone stale. */
  catchUp(): string[] {
    this.workspace.refresh();
    this.pathCount = 0;
    return this.takeStale();
  }

  /** Catches up with the disk, as a build begins. */
  begin(): void {
    this.workspace.refresh();
    this.watching.clear();
    this.pathCount = 0;
  }

  /** What becomes of a module; nothing, if it is no file of a project. `read` is what the bundler has read of it. */
  transform(id: string, read?: string): Outcome | undefined {
    const file = fileOf(id);
    if (!file) return undefined;
    const text = read ?? fs.readFileSync(file, 'utf8');
    // If the plugin is listed twice, the second gets text that already imports the runtime.
    if (/(^|[ ;])import \* as __tk_* from "typekey\/emitted";\s(__tk_*\.format|$)/m.test(text)) return undefined;
    if (isComponent(file) && !scriptsIn(text).length) return undefined;
    try {
      const unit = this.workspace.unitOf(file, text);
      if (!unit && !isSource(file)) return undefined;
      const edited = unit && editedText(unit, text, this);
      const map = edited?.generateMap({ source: file, hires: 'boundary', includeContent: true });
      return edited && map ? { unit, output: { code: edited.toString(), map } } : { unit };
    } catch (error) {
      if (error instanceof BuildError) return { error };
      throw error;
    } finally {
      this.served.set(file, this.stateOf(file));
    }
  }

  /** The hooks for unplugin. `watch` tells the bundler what a file, just transformed or refused, depends on. */
  hooks(watch: (context: Context, refused: boolean) => void): UnpluginOptions {
    const transform = this.transform.bind(this);
    return {
      name: 'typekey',
      enforce: 'pre',
      buildStart: () => this.begin(),
      transform: {
        // Svelte's preprocessor is a `pre` plugin too.
        ...{ order: 'pre' },
        filter: { id: { include: /\.([cm]?[jt]s|[jt]sx|vue|svelte)($|\?)/, exclude: /[\\/]node_modules[\\/]/ } },
        handler(text, id) {
          const outcome = transform(id, text);
          if (outcome) watch(this, !!outcome.error);
          // Some bundlers throw here; others note the error, and would drop the files to watch if this threw.
          if (outcome?.error) this.error(outcome.error);
          return outcome?.output;
        },
      },
    };
  }

  private stateOf(file: string): string | undefined {
    try {
      const unit = this.workspace.unitOf(file);
      return unit && unit.fingerprint + (this.tracksMocks ? JSON.stringify(trackingOf(unit)) : '');
    } catch (error) {
      if (error instanceof BuildError) return error.message;
      throw error;
    }
  }
}

/** A CommonJS export that is also its own default export, so that every way of importing it gives the function. */
export const alsoDefault = <F extends object>(plugin: F): F => Object.assign(plugin, { default: plugin });

/** Whether a file has `@injectable()` classes. An injector keeps the classes that it has met, so a hot update of one would be lost. */
export const hasMarkedClasses = (outcome: Outcome | undefined): boolean =>
  !!outcome?.unit?.changes?.edits.some(({ kind }) => kind === 'describe');
