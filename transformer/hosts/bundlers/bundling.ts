// What the bundler plugins have in common. They edit TypeScript text, ahead of whatever strips its types.
import * as fs from 'node:fs';
import MagicString, { type SourceMap } from 'magic-string';
import type * as ts from 'typescript';
import type { UnpluginBuildContext, UnpluginContext, UnpluginOptions } from 'unplugin';
import { componentBehind, isComponent } from '../../analysis/component-names.js';
import { BuildError } from '../../build-error.js';
import { countLeading } from '../../emission/edits.js';
import { rewriteText } from '../../emission/text.js';
import { browserWarningsOf, printWarnings } from '../../warnings.js';
import { isInstalled, isSource } from '../file-names.js';
import { addTracking, trackingOf } from '../mocks/tracking.js';
import { scriptsIn } from '../projects/component-scripts.js';
import { headerAdderFor } from '../projects/components.js';
import { watchedAmong } from '../projects/inputs.js';
import { type Unit, type Workspace, isTextOf, withoutBom } from '../projects/workspace.js';
import { editionOf, renewalCode } from './hot-updates.js';
import { codeFileOf, fileOf } from './module-ids.js';
import { importsTypekey, skippedError } from './skipped-files.js';

type Context = UnpluginBuildContext & UnpluginContext;

/** A file with its edits, or its errors. With neither, typekey leaves the file alone. */
export interface Outcome {
  readonly unit?: Unit | undefined;
  readonly output?: { readonly code: string; readonly map: SourceMap };
  readonly error?: BuildError;
}

/** What Rollup and its kin tell of the modules of a build. */
interface ModuleGraph {
  getModuleIds(): Iterable<string>;
  getModuleInfo(id: string): { readonly code: string | null } | null;
}

/** In each text that typekey has edited. If its plugin is listed twice, or beside another of its own, the second leaves that alone. */
const MARK = '/* typekey: has its keys */';

/** The file with its edits, if it has any. `text` is what the bundler has read of it. */
function editedText(unit: Unit, text: string, { tracksMocks, keepsLines }: Bundling): MagicString | undefined {
  const { compiler, file, changes } = unit;
  const { ts } = compiler;
  const own = withoutBom(text);
  const component = own !== file.text && isTextOf(file, text) ? componentBehind(file.fileName) : undefined;
  const edited = rewriteText(ts, file, changes, {
    keepsLines,
    ...(component && { text: own, addHeader: headerAdderFor(component, own) }),
  });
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
  return edited.hasChanged() ? edited.appendLeft(file.statements[0]!.getStart(file), MARK) : undefined;
}

/** One plugin's view of a build, and of the rebuilds that follow it. */
export class Bundling {
  /** Whether the files will run as tests, which may mock modules. */
  tracksMocks = false;
  /** Whether to add no lines, for a host that reads no source map. */
  keepsLines = false;
  /** Whether a server runs the modules, and updates those that change. */
  updatesHot = false;
  /** The fingerprint or the error of each file, when the bundler last asked for it. */
  private readonly served = new Map<string, string | undefined>();
  private readonly editedByAnother = new Set<string>();
  /** The edited text of each file that makes an injector, without its renewal. */
  private readonly injectorFiles = new Map<string, { text: string; fingerprint: string; edited: MagicString | undefined }>();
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
  transform(id: string, read?: string, forBrowser = false): Outcome | undefined {
    const file = fileOf(id);
    if (!file) return undefined;
    const text = read ?? fs.readFileSync(file, 'utf8');
    if (text.includes(MARK)) return void this.editedByAnother.add(file);
    const isCompiled = /^import \* as __tk_* from "typekey(-runtime)?\/emitted";$/m.test(text);
    if (isCompiled || (isComponent(file) && !scriptsIn(file, withoutBom(text)).length)) return undefined;
    try {
      if (!isSource(file) && !isComponent(file)) this.workspace.adopt(file, text);
      const unit = this.workspace.unitOf(file, text);
      if (!unit && !isSource(file)) return undefined;
      if (unit && forBrowser) printWarnings(unit.compiler, unit.file, unit.project.options, browserWarningsOf);
      const edited = unit && this.editedWithRenewal(unit, text);
      const map = edited?.generateMap({ source: file, hires: 'boundary', includeContent: true });
      return edited && map ? { unit, output: { code: edited.toString(), map } } : { unit };
    } catch (error) {
      if (error instanceof BuildError) return { error };
      throw error;
    } finally {
      this.served.set(file, this.stateOf(file));
    }
  }

  /** The error for those of a build's modules that need keys, and that typekey has not been handed, or not as part of a project. */
  errorForUnseen(ids: readonly string[]): BuildError | undefined {
    const isSeen = (file = ''): boolean =>
      (isSource(file) ? this.served.has(file) : !!this.served.get(file)) || this.editedByAnother.has(file);
    return skippedError(
      this.workspace,
      ids.filter((id) => !isSeen(codeFileOf(id))),
    );
  }

  /** The same, where the modules' code is known. A later plugin may have put the text on disk in place of typekey's. */
  private errorForSkipped(graph: ModuleGraph): BuildError | undefined {
    const ids = [...graph.getModuleIds()].filter((id) => codeFileOf(id));
    const reverted = ids.filter((id) => {
      const code = graph.getModuleInfo(id)?.code ?? '';
      return importsTypekey(code) && !code.includes('__tk') && !isComponent(codeFileOf(id)!);
    });
    const bundled = ids.filter((id) => typeof graph.getModuleInfo(id)?.code === 'string');
    return this.errorForUnseen(bundled) ?? skippedError(this.workspace, reverted);
  }

  /**
   * The hooks for unplugin. `watch` tells the bundler what a file, just transformed or refused, depends on. `isForBrowser`
   * tells where the file will run.
   */
  hooks(
    watch: (context: Context, refused: boolean) => void,
    isForBrowser: (options?: { ssr?: boolean }) => boolean = () => false,
  ): UnpluginOptions {
    const transform = this.transform.bind(this);
    return {
      name: 'typekey',
      enforce: 'pre',
      buildStart: () => this.begin(),
      transform: {
        // Svelte's preprocessor is a `pre` plugin too.
        ...{ order: 'pre' },
        filter: { id: { include: /\.([cm]?[jt]s|[jt]sx|vue|svelte)($|\?)/, exclude: /[\\/]node_modules[\\/]/ } },
        handler(text, id, options?: { ssr?: boolean }) {
          const outcome = transform(id, text, isForBrowser(options));
          if (outcome) watch(this, !!outcome.error);
          // Some bundlers throw here; others note the error, and would drop the files to watch if this threw.
          if (outcome?.error) this.error(outcome.error);
          return outcome?.output;
        },
      },
    };
  }

  /** The hook of Rollup and its kin for the end of a build. */
  get buildEnd(): (this: unknown, error?: Error) => void {
    const check = (graph: ModuleGraph): BuildError | undefined => this.errorForSkipped(graph);
    return function (failure) {
      const error = failure ? undefined : check(this as ModuleGraph);
      if (error) throw error;
    };
  }

  /** A server asks for an injector's file after each edit to a class. Its keys are seldom new then, and cost much to find again. */
  private editedWithRenewal(unit: Unit, text: string): MagicString | undefined {
    const { compiler, file, fingerprint } = unit;
    const renewal = this.updatesHot && isTextOf(file, text) && renewalCode(unit);
    if (!renewal) return editedText(unit, text, this);
    const last = this.injectorFiles.get(file.fileName);
    const edited = last?.text === text && last.fingerprint === fingerprint ? last.edited : editedText(unit, text, this);
    this.injectorFiles.set(file.fileName, { text, fingerprint, edited });
    const start = file.statements[countLeading(compiler.ts, file.statements)]!.getStart(file);
    return (edited?.clone() ?? new MagicString(withoutBom(text)).appendLeft(start, MARK)).appendLeft(start, renewal);
  }

  private stateOf(file: string): string | undefined {
    try {
      const unit = this.workspace.unitOf(file);
      return unit && JSON.stringify([unit.fingerprint, this.tracksMocks && trackingOf(unit), this.updatesHot && editionOf(unit)]);
    } catch (error) {
      if (error instanceof BuildError) return error.message;
      throw error;
    }
  }
}

/** A CommonJS export that is also its own default export, so that every way of importing it gives the function. */
export const alsoDefault = <F extends object>(plugin: F): F => Object.assign(plugin, { default: plugin });
