// Written on esbuild's own API: unplugin's adapter answers for files that it leaves alone, which hides them from later plugins.
import * as fs from 'node:fs';
import * as path from 'node:path';
import type { Metafile, OnLoadArgs, OnLoadResult, PluginBuild } from 'esbuild';
import { isInstalled } from '../file-names.js';
import type { HostOptions } from '../host-options.js';
import { Workspace } from '../projects/workspace.js';
import { Bundling, alsoDefault } from './bundling.js';

/** What esbuild is to watch. It sees a new file in a folder, but not in that folder's subfolders. */
function watchedBy(bundling: Bundling, refused: boolean): OnLoadResult {
  const { files, folders } = bundling;
  const isSearched = (folder: string): boolean => folders.some((each) => folder.startsWith(`${each}/`));
  const included = refused || folders.length ? bundling.included.filter((folder) => refused || isSearched(folder)) : [];
  return {
    watchFiles: bundling.unwatched([...files, ...(refused ? bundling.missing : [])]),
    watchDirs: bundling.unwatched([...folders, ...included]),
  };
}

/** Any answer, even one with only files to watch, keeps later plugins from loading the file. */
function load(
  bundling: Bundling,
  { path: file, suffix, with: attributes }: OnLoadArgs,
  forBrowser: boolean,
): OnLoadResult | undefined {
  // Another plugin may serve a path that is not on disk. With `type: 'text'`, a file is not code.
  if (isInstalled(file) || attributes?.['type'] || !fs.existsSync(file)) return undefined;
  const { output, error } = bundling.transform(file + suffix, fs.readFileSync(file, 'utf8'), forBrowser) ?? {};
  if (error) return { errors: [{ text: error.message }], ...watchedBy(bundling, true) };
  if (!output) return undefined;
  // esbuild reads a source's name as a URL, which a Windows path is not.
  output.map.sources = [encodeURIComponent(path.basename(file))];
  const contents = `${output.code}\n//# sourceMappingURL=${output.map.toUrl()}`;
  return { contents, loader: 'default', ...watchedBy(bundling, false) };
}

/** tsup has a watcher of its own, which passes over an edit unless the last build's metafile lists the file. */
function listAsInputs(metafile: Metafile, files: readonly string[]): void {
  for (const file of files.filter((each) => !isInstalled(each) && !each.endsWith('/package.json')))
    metafile.inputs[path.relative('.', file).replaceAll(path.sep, '/')] ??= { bytes: 0, imports: [] };
}

const builds = new WeakSet<object>();

/** typekey's plugin for esbuild. */
function typekey(options?: HostOptions): { name: string; setup(build: any): void | Promise<void> } {
  // Without `bundle`, esbuild leaves each import as written, so an added one must name the compiled file.
  const bundled = new Workspace(options);
  const unbundled = new Workspace(options, true, false);
  return {
    name: 'typekey',
    setup(build: PluginBuild) {
      const settings = build.initialOptions;
      // If the plugin is listed twice, the first gets every file.
      if (builds.has(settings)) return;
      builds.add(settings);
      let bundling: Bundling;
      build.onStart(() => {
        // By now, later plugins have had their turn to change the options.
        bundling ??= new Bundling(settings.bundle ? bundled : unbundled);
        bundling.begin();
      });
      const isForBrowser = (): boolean => !!settings.bundle && (settings.platform ?? 'browser') === 'browser';
      build.onLoad({ filter: /\.([cm]?[jt]s|[jt]sx)$/, namespace: 'file' }, (args) => load(bundling, args, isForBrowser()));
      // Only the metafile tells of the files that an earlier plugin has loaded.
      settings.metafile = true;
      build.onEnd(({ metafile }) => {
        if (!metafile) return undefined;
        const error = bundling.errorForUnseen(
          Object.keys(metafile.inputs).map((each) => path.resolve(settings.absWorkingDir ?? '.', each)),
        );
        if (settings.define?.['TSUP_FORMAT']) listAsInputs(metafile, bundling.files);
        return error && { errors: [{ text: error.message }] };
      });
    },
  };
}

export = alsoDefault(typekey);
