import * as fs from 'node:fs';
import * as path from 'node:path';
import { createVitePlugin } from 'unplugin';
import { isComponent } from '../../analysis/component-names.js';
import type { Manifest } from '../../analysis/identity/packages.js';
import { runtimeNameIn } from '../../analysis/runtime-package.js';
import type { HostOptions } from '../host-options.js';
import { Workspace } from '../projects/workspace.js';
import { Bundling, alsoDefault } from './bundling.js';
import { isClassSource } from './hot-updates.js';

interface Watcher {
  add(paths: readonly string[]): unknown;
  on(event: 'all', listener: (event: string, path: string) => void): unknown;
  emit(event: 'change', path: string): unknown;
}

interface Server {
  readonly watcher: Watcher;
  readonly ws: { send(message: { type: 'full-reload' }): void };
}

function manifestAround(folder: string): Manifest {
  try {
    return JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8').trimStart()) as Manifest;
  } catch {
    return path.dirname(folder) === folder ? {} : manifestAround(path.dirname(folder));
  }
}

/** Vite's scan of the sources can't see the imports that typekey adds or redirects, and would reload the page on meeting one. */
function entriesToOptimise(root: string): string[] {
  const name = runtimeNameIn(manifestAround(path.resolve(root)));
  const hasReact = name !== 'typekey' && fs.existsSync(path.resolve(root, 'node_modules/react'));
  return [name, `${name}/emitted`, ...(hasReact ? [`${name}/react`] : [])];
}

function pluginFor(workspace: Workspace): { name: string } {
  const bundling = new Bundling(workspace);
  let watcher: Watcher | undefined;
  let isApplication = false;
  const stale = new Set<string>();
  const create = createVitePlugin(() => ({
    ...bundling.hooks(
      (context, refused) => {
        const paths = bundling.pathsFor(refused);
        // To a server, a watched file is an import, and an edit to any of them would reload the page.
        if (watcher) watcher.add(paths);
        else for (const each of paths) context.addWatchFile(each);
      },
      (options) => isApplication && !options?.ssr,
    ),
    vite: {
      config: ({ root = '.' }: { root?: string }) => ({
        optimizeDeps: { include: entriesToOptimise(root) },
        // A build bundles each worker apart, with these plugins and none of the others.
        worker: { plugins: () => [pluginFor(workspace)] },
      }),
      configResolved({ plugins, build }: { plugins: readonly { name: string }[]; build: { lib?: unknown } }) {
        bundling.tracksMocks = plugins.some(({ name }) => /^vitest(:|$)/.test(name));
        isApplication = !bundling.tracksMocks && !build.lib;
      },
      configureServer(server: Server) {
        watcher = server.watcher;
        // Each run of tests starts afresh.
        bundling.updatesHot = !bundling.tracksMocks;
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
        const unit = isComponent(file) ? undefined : bundling.transform(file)?.unit;
        // Vue's and Svelte's plugins pass over a component whose text is the same. A component's state may hold an injector.
        if (unit ? isClassSource(unit) : isComponent(file) && stale.delete(file)) server.ws.send({ type: 'full-reload' });
      },
      buildEnd(error?: Error) {
        if (!watcher) bundling.buildEnd.call(this, error);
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
