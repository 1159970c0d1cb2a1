// What the bundler plugins have in common. They edit TypeScript text, ahead of whatever strips its types.
import type MagicString from 'magic-string';
import type * as ts from 'typescript';
import type { UnpluginBuildContext, UnpluginContext, UnpluginOptions } from 'unplugin';
import { BuildError } from '../../diagnostics.js';
import { rewriteText } from '../../emission/text.js';
import type { HostOptions } from '../host-options.js';
import { type Unit, Workspace, isSource } from '../projects/workspace.js';
import { announceMocks } from './vitest-mocks.js';

type Context = UnpluginBuildContext & UnpluginContext;

/** Vite adds a query to the id of a file that is a worker, and of one that is imported as text or as a URL. */
function fileOf(id: string): string | undefined {
  const [file = '', query = ''] = id.split('?');
  const isCode = !/(^|&)(raw|url|worker|sharedworker|vue|svelte)(&|$)/.test(query);
  return isSource(file) && isCode && !/^\0|[\\/]node_modules[\\/]/.test(file) ? file : undefined;
}

/** The file with its edits, if it has any. `text` is what the bundler has read of it. */
function editedText({ compiler, file, changes }: Unit, text: string): MagicString | undefined {
  const { ts } = compiler;
  const edited = rewriteText(ts, file, changes);
  // esbuild can't parse `@tag.with(value)`, as `with` is a keyword, but it can parse `@(tag.with(value))`.
  const visit = (node: ts.Node): void => {
    if (ts.isDecorator(node) && /^[\w$.]+\.with\b/.test(node.expression.getText()))
      edited.prependRight(node.expression.getStart(), '(').appendLeft(node.end, ')');
    ts.forEachChild(node, visit);
  };
  if (text.endsWith(file.text)) {
    if (text.includes('.with')) visit(file);
    edited.append(announceMocks(compiler, file));
  }
  return edited.hasChanged() ? edited : undefined;
}

/** One plugin's view of a build, and of the rebuilds that follow it. */
export class Bundling {
  readonly workspace: Workspace;
  /** What each file was when the bundler last asked for it. */
  private readonly served = new Map<string, string | undefined>();
  private readonly watching = new Set<string>();

  constructor(options: HostOptions | undefined) {
    this.workspace = new Workspace(options);
  }

  /** The files whose change could change a key. */
  get files(): string[] {
    return [...this.workspace.projects.values()].flatMap(({ inputs }) => inputs.watched);
  }

  /** The folders in which a new file could. */
  get folders(): string[] {
    return [...this.workspace.projects.values()].flatMap(({ searched }) => searched);
  }

  /** Those of `paths` that have not been asked about since the build began. */
  unwatched(paths: readonly string[]): string[] {
    return paths.filter((path) => !this.watching.has(path) && this.watching.add(path));
  }

  /** Whether a module would come out otherwise than when the bundler last asked for it. */
  isStale(id: string): boolean {
    const file = fileOf(id);
    return !!file && (!this.served.has(file) || this.served.get(file) !== this.stateOf(file));
  }

  /** The files that have gone stale since this was last asked. */
  takeStale(): string[] {
    const stale = [...this.served.keys()].filter((file) => this.isStale(file));
    for (const file of stale) this.served.set(file, this.stateOf(file));
    return stale;
  }

  /** The hooks for unplugin. `watch` tells the bundler what a file, just transformed or refused, depends on. */
  hooks(watch: (context: Context) => void): UnpluginOptions {
    const { workspace, served, watching } = this;
    const stateOf = this.stateOf.bind(this);
    return {
      name: 'typekey',
      enforce: 'pre',
      buildStart() {
        workspace.refresh();
        watching.clear();
      },
      transform: {
        filter: { id: /\.([cm]?ts|tsx)($|\?)/ },
        handler(text, id) {
          const file = fileOf(id);
          // A second copy of the plugin finds the work done.
          if (!file || /^import \* as __tk_* from "typekey\/emitted";$/m.test(text)) return undefined;
          try {
            const unit = workspace.unitOf(file, text);
            const edited = unit && editedText(unit, text);
            return (
              edited && {
                code: edited.toString(),
                map: edited.generateMap({ source: file, hires: 'boundary', includeContent: true }),
              }
            );
          } catch (error) {
            if (!(error instanceof BuildError)) throw error;
            // Some bundlers throw here; others note the error, and would drop the files to watch if this threw.
            return void this.error(error);
          } finally {
            served.set(file, stateOf(file));
            watch(this);
          }
        },
      },
    };
  }

  private stateOf(file: string): string | undefined {
    try {
      return this.workspace.unitOf(file)?.fingerprint;
    } catch (error) {
      if (error instanceof BuildError) return error.message;
      throw error;
    }
  }
}

/** A CommonJS export that is also its own default export, so that every way of importing it gives the function. */
export const alsoDefault = <F extends object>(plugin: F): F => Object.assign(plugin, { default: plugin });
