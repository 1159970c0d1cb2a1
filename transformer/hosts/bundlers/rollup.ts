import { createRollupPlugin } from 'unplugin';
import type { HostOptions } from '../host-options.js';
import { Workspace } from '../projects/workspace.js';
import { Bundling, alsoDefault } from './bundling.js';

/** typekey's plugin for Rollup. Put it ahead of the plugin that strips types. */
function typekey(options?: HostOptions): { name: string } {
  const bundling = new Bundling(new Workspace(options));
  const create = createRollupPlugin(() => ({
    ...bundling.hooks((context, refused) => {
      for (const path of bundling.pathsFor(refused)) context.addWatchFile(path);
    }),
    rollup: {
      buildEnd: bundling.buildEnd,
      shouldTransformCachedModule: ({ id }: { id: string }) => bundling.isStale(id) || null,
    },
  }));
  return create(undefined) as { name: string };
}

export = alsoDefault(typekey);
