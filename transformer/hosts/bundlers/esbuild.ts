import { createEsbuildPlugin } from 'unplugin';
import type { HostOptions } from '../host-options.js';
import { Bundling, alsoDefault } from './bundling.js';

/** Marks the plugin's own request to resolve, which comes by the plugin again. */
const NESTED = Symbol();

/** typekey's plugin for esbuild. */
function typekey(options?: HostOptions): { name: string; setup(build: any): void | Promise<void> } {
  const bundling = new Bundling(options);
  const create = createEsbuildPlugin(() => ({
    ...bundling.hooks((context) => {
      for (const path of bundling.unwatched(bundling.files)) context.addWatchFile(path);
    }),
    esbuild: {
      onLoadFilter: /\.([cm]?ts|tsx)$/,
      // unplugin can't have esbuild watch a folder. A file that calls `discover` imports the runtime, so this runs after it.
      setup: (build) =>
        build.onResolve({ filter: /^typekey\/emitted$/ }, async ({ path, kind, resolveDir, pluginData }) => {
          const watchDirs = bundling.folders;
          if (!watchDirs.length || pluginData === NESTED) return undefined;
          return { ...(await build.resolve(path, { kind, resolveDir, pluginData: NESTED })), watchDirs };
        }),
    },
  }));
  return create(undefined);
}

export = alsoDefault(typekey);
