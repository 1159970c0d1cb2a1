import * as path from 'node:path';
import { createWebpackPlugin } from 'unplugin';
import { isInstalled } from '../file-names.js';
import type { HostOptions } from '../host-options.js';
import { Workspace } from '../projects/workspace.js';
import { Bundling, alsoDefault } from './bundling.js';

interface Loader {
  addContextDependency(folder: string): void;
  addMissingDependency(path: string): void;
}

/** typekey's plugin for webpack. A loader that only strips types goes with it. */
function typekey(options?: HostOptions): { apply(compiler: any): void } {
  const bundling = new Bundling(new Workspace(options));
  const create = createWebpackPlugin(() =>
    // webpack's cache outlives the process, and only a module's own dependencies clear it. So each depends on them all.
    bundling.hooks((context, refused) => {
      const { loaderContext } = context.getNativeBuildContext!() as { loaderContext: Loader };
      for (const file of bundling.files) context.addWatchFile(path.normalize(file));
      for (const folder of [...bundling.folders, ...(refused ? bundling.includedTrees : [])])
        loaderContext.addContextDependency(path.normalize(folder));
      // webpack never sees an import of types, so it does not know of the files that such an import has missed.
      for (const file of bundling.missing)
        if (refused || !isInstalled(file)) loaderContext.addMissingDependency(path.normalize(file));
    }),
  );
  return create(undefined) as { apply(compiler: unknown): void };
}

export = alsoDefault(typekey);
