import * as path from 'node:path';
import { createVitePlugin } from 'unplugin';
import type { HostOptions } from '../host-options.js';
import { isComponent } from '../projects/components.js';
import { Workspace } from '../projects/workspace.js';
import { Bundling, alsoDefault, hasMarkedClasses } from './bundling.js';

interface Watcher {
  add(paths: readonly string[]): unknown;
  on(event: 'all', listener: (event: string, path: string) => void): unknown;
  emit(event: 'change', path: string): unknown;
}

interface Server {
  readonly watcher: Watcher;
  readonly ws: { send(message: { type: 'full-reload' }): void };
}

function pluginFor(workspace: Workspace): { name: string } {
  const bundling = new Bundling(workspace);
  let watcher: Watcher | undefined;
  const stale = new Set<string>();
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
      configureServer(server: Server) {
        watcher = server.watcher;
        // A file whose keys have changed counts as edited: Vite updates it, and Vitest runs its tests again.
        watcher.on('all', (_event, edited) => {
          for (const file of bundling.catchUp().filter((each) => path.resolve(each) !== edited)) {
            stale.add(file);
            server.watcher.emit('change', file);
          }
        });
      },
      handleHotUpdate({ file, modules, server }: { file: string; modules: readonly unknown[]; server: Server }) {
        if (!modules.length) return;
        // Vue's and Svelte's plugins pass over a component whose text is the same.
        if (isComponent(file) ? stale.delete(file) : hasMarkedClasses(bundling.transform(file)))
          server.ws.send({ type: 'full-reload' });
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
