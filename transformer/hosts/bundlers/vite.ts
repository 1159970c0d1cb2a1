import * as path from 'node:path';
import { createVitePlugin } from 'unplugin';
import type { HostOptions } from '../host-options.js';
import { Workspace } from '../projects/workspace.js';
import { Bundling, alsoDefault } from './bundling.js';

interface Watcher {
  add(paths: readonly string[]): unknown;
  on(event: 'all', listener: (event: string, path: string) => void): unknown;
  emit(event: 'change', path: string): unknown;
}

function pluginFor(workspace: Workspace): { name: string } {
  const bundling = new Bundling(workspace);
  let watcher: Watcher | undefined;
  const create = createVitePlugin(() => ({
    ...bundling.hooks((context, refused) => {
      const paths = bundling.pathsFor(refused);
      // To a server, a watched file is an import, and an edit to any of them would reload the page.
      if (watcher) watcher.add(paths);
      else for (const each of paths) context.addWatchFile(each);
    }),
    vite: {
      config: () => ({
        // Vite's scan of the sources can't see the import that typekey adds, and would reload the page on meeting it.
        optimizeDeps: { include: ['typekey', 'typekey/emitted'] },
        // A build bundles each worker apart, with these plugins and none of the others.
        worker: { plugins: () => [pluginFor(workspace)] },
      }),
      configResolved({ plugins }: { plugins: readonly { name: string }[] }) {
        bundling.tracksMocks = plugins.some(({ name }) => /^vitest(:|$)/.test(name));
      },
      configureServer(server: { watcher: Watcher }) {
        watcher = server.watcher;
        // A file whose keys have changed counts as edited: Vite updates it, and Vitest runs its tests again.
        watcher.on('all', (_event, edited) => {
          for (const file of bundling.catchUp()) if (path.resolve(file) !== edited) server.watcher.emit('change', file);
        });
      },
      shouldTransformCachedModule: ({ id }: { id: string }) => bundling.isStale(id) || null,
    },
  }));
  return create(undefined) as { name: string };
}

/** typekey's plugin for Vite and Vitest. */
function typekey(options?: HostOptions): { name: string } {
  return pluginFor(new Workspace(options));
}

export = alsoDefault(typekey);
