import { createRolldownPlugin } from 'unplugin';
import type { HostOptions } from '../host-options.js';
import { Workspace } from '../projects/workspace.js';
import { Bundling, alsoDefault } from './bundling.js';

/** typekey's plugin for Rolldown and tsdown. */
function typekey(options?: HostOptions): { name: string } {
  const bundling = new Bundling(new Workspace(options));
  const create = createRolldownPlugin(() =>
    bundling.hooks((context, refused) => {
      for (const path of bundling.pathsFor(refused)) context.addWatchFile(path);
    }),
  );
  return create(undefined) as { name: string };
}

export = alsoDefault(typekey);
