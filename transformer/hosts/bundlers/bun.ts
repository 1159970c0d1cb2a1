import * as fs from 'node:fs';
import * as path from 'node:path';
import { isInstalled } from '../file-names.js';
import type { HostOptions } from '../host-options.js';
import { Workspace } from '../projects/workspace.js';
import { Bundling, alsoDefault } from './bundling.js';

interface Result {
  readonly metafile?: { readonly inputs: object };
}

/** Bun's plugin builder, as far as it is used here. Only the bundler's has a `config`. */
interface Builder {
  readonly config?: { target?: string; metafile?: unknown };
  onStart?(callback: () => void): void;
  onEnd?(callback: (result: Result) => void): void;
  onLoad(options: { filter: RegExp }, callback: (args: { path: string }) => object | undefined): void;
}

const TYPESCRIPT = /\.([cm]?ts|tsx)(\?(?!raw$|url$).*)?$/;
const OWN_JAVASCRIPT = /^(?!.*[\\/]node_modules[\\/]).*\.([cm]?js|jsx)(\?(?!raw$|url$).*)?$/;

/** Bun does not tell a plugin that a file is imported as text, so the import itself is made to say so. */
const markTextImports = (code: string): string =>
  code.replace(/(?<=\.[cm]?[jt]sx?)(?=['"](\s*with|,\s*\{\s*with\s*:)\s*\{\s*type\s*:\s*['"]text['"])/g, '?raw');

/** `--watch` and `--hot` pass over a file whose text a plugin has supplied, but they watch one that is imported for its path. */
function watch(bundling: Bundling): void {
  for (const file of bundling.pathsFor(false))
    if (!isInstalled(file) && fs.statSync(file, { throwIfNoEntry: false })?.isFile())
      import(`${file}?url`, { with: { type: 'file' } }).catch(() => {});
}

const builds = new WeakSet<object>();

function setUp(bundling: Bundling, build: Builder): void {
  const { config } = build;
  // If the plugin is listed twice, the first gets every file.
  if (config && builds.has(config)) return;
  if (config) builds.add(config);
  const loaded = new Set<string>();
  const load = ({ path: id }: { path: string }): object | undefined => {
    // A hot reload is not announced. It shows only in a file that comes again.
    if (loaded.has(id)) {
      bundling.begin();
      loaded.clear();
    }
    loaded.add(id);
    const [file = '', query] = id.split('?');
    const text = fs.readFileSync(file, 'utf8');
    const { output, error } = bundling.transform(id, text, !!config && (config.target ?? 'browser') === 'browser') ?? {};
    if (!config) watch(bundling);
    if (error) throw error;
    const contents = markTextImports(output?.code ?? text);
    // Bun takes a file with a query for JavaScript, whatever its extension.
    const loader = query === undefined ? undefined : /[jt]sx?$/.exec(file)![0];
    // At run time, older versions of Bun need an answer for each file that fits the filter.
    return contents !== text || !config ? { contents, ...(loader && { loader }) } : undefined;
  };
  build.onLoad({ filter: TYPESCRIPT }, load);
  if (config ?? bundling.workspace.allowsJavaScript(path.resolve('file.js'))) build.onLoad({ filter: OWN_JAVASCRIPT }, load);
  if (!config) return;

  build.onStart?.(() => bundling.begin());
  config.metafile ??= true;
  build.onEnd?.(({ metafile }) => {
    const error = bundling.errorForUnseen(Object.keys(metafile?.inputs ?? {}).map((each) => path.resolve(each)));
    if (error) throw error;
  });
}

/** typekey's plugin for `Bun.build` and `Bun.plugin`. */
function typekey(options?: HostOptions): { name: string; setup(build: any): void } {
  const bundling = new Bundling(new Workspace(options));
  bundling.keepsLines = true;
  return { name: 'typekey', setup: (build: Builder) => setUp(bundling, build) };
}

// `[serve.static]` in bunfig.toml takes a module's export for the plugin itself.
Object.assign(typekey, { setup: (build: Builder) => typekey().setup(build) });

export = alsoDefault(typekey);
