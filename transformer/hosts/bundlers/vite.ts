import { createVitePlugin } from 'unplugin';
import type { HostOptions } from '../host-options.js';
import { Bundling, alsoDefault } from './bundling.js';

interface Watcher {
  add(paths: readonly string[]): unknown;
  on(event: 'all', listener: () => void): unknown;
  emit(event: 'change', path: string): unknown;
}

/** typekey's plugin for Vite and Vitest. */
function typekey(options?: HostOptions): { name: string } {
  const bundling = new Bundling(options);
  let watcher: Watcher | undefined;
  const create = createVitePlugin(() => ({
    ...bundling.hooks((context) => {
      const paths = bundling.unwatched([...bundling.files, ...bundling.folders]);
      // To a server, a watched file is an import, and an edit to any of them would reload the page.
      if (watcher) watcher.add(paths);
      else for (const path of paths) context.addWatchFile(path);
    }),
    vite: {
      // Vite's scan of the sources can't see the import that typekey adds, and would reload the page on meeting it.
      config: () => ({ optimizeDeps: { include: ['typekey', 'typekey/emitted'] } }),
      configureServer(server: { watcher: Watcher }) {
        watcher = server.watcher;
        // A file whose keys have changed counts as edited: Vite updates it, and Vitest runs its tests again.
        watcher.on('all', () => {
          bundling.workspace.refresh();
          for (const file of bundling.takeStale()) server.watcher.emit('change', file);
        });
      },
      shouldTransformCachedModule: ({ id }: { id: string }) => bundling.isStale(id) || null,
    },
  }));
  return create(undefined) as { name: string };
}

export = alsoDefault(typekey);
