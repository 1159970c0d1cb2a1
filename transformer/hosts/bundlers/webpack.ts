import * as path from 'node:path';
import { createWebpackPlugin } from 'unplugin';
import type { HostOptions } from '../host-options.js';
import { Bundling, alsoDefault } from './bundling.js';

interface Loader {
  addContextDependency(folder: string): void;
}

/** typekey's plugin for webpack. A loader that only strips types goes with it. */
function typekey(options?: HostOptions): { apply(compiler: any): void } {
  const bundling = new Bundling(options);
  const create = createWebpackPlugin(() =>
    // webpack's cache outlives the process, and only a module's own dependencies clear it. So each depends on them all.
    bundling.hooks((context) => {
      const { loaderContext } = context.getNativeBuildContext!() as { loaderContext: Loader };
      for (const file of bundling.files) context.addWatchFile(path.normalize(file));
      for (const folder of bundling.folders) loaderContext.addContextDependency(path.normalize(folder));
    }),
  );
  return create(undefined) as { apply(compiler: unknown): void };
}

export = alsoDefault(typekey);
