import { createRolldownPlugin } from 'unplugin';
import { RUNTIME_ENTRY } from '../../analysis/runtime-package.js';
import { isDeclaration } from '../file-names.js';
import type { HostOptions } from '../host-options.js';
import { Workspace } from '../projects/workspace.js';
import { Bundling, alsoDefault } from './bundling.js';

/** tsdown copies the types of a dev dependency into a library's declarations. Copies of typekey's would be other types. */
const keepTypesExternal = {
  order: 'pre' as const,
  filter: { id: RUNTIME_ENTRY },
  handler: (id: string, importer = ''): object | null => (isDeclaration(importer) ? { id, external: true } : null),
};

/** typekey's plugin for Rolldown and tsdown. */
function typekey(options?: HostOptions): { name: string } {
  const bundling = new Bundling(new Workspace(options));
  let platform: string | undefined;
  const create = createRolldownPlugin(() => ({
    ...bundling.hooks(
      (context, refused) => {
        for (const path of bundling.pathsFor(refused)) context.addWatchFile(path);
      },
      () => platform === 'browser',
    ),
    rolldown: {
      buildStart(given: { platform?: string }) {
        platform = given.platform;
        bundling.begin();
      },
      resolveId: keepTypesExternal,
      buildEnd: bundling.buildEnd,
    },
  }));
  return create(undefined) as { name: string };
}

export = alsoDefault(typekey);
