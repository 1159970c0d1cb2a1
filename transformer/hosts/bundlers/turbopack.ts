// What a loader has to know of Turbopack and Next.js.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { remember } from '../../../runtime/maps.js';
import { loadedWith } from '../../analysis/summary.js';
import type { Unit } from '../projects/workspace.js';
import { createsInjector } from './hot-updates.js';

const LOCK_FILES = ['package-lock.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock', 'bun.lockb'];

function lockedFolderFrom(folder: string): string | undefined {
  if (LOCK_FILES.some((name) => fs.existsSync(path.join(folder, name)))) return folder;
  return path.dirname(folder) === folder ? undefined : lockedFolderFrom(path.dirname(folder));
}

const roots = new Map<string, string>();

/**
 * Whether a path is surely within the root. Turbopack fails a module that depends on any other, and does not tell a loader
 * where that root is. Next.js takes the folder of a lock file for it, or else the project's own.
 */
export function isWithinRoot(project: string, file: string): boolean {
  const root = remember(roots, project, () => lockedFolderFrom(project) ?? project);
  const relative = path.relative(root, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

const FAST_REFRESH = 'turbopackServerFastRefresh';

/**
 * When one edit changes both the proxy and a route, Next.js 16.4 loses the update of the next route that is asked for. With an
 * injector in the proxy, each edit to a class is such an edit. Gives the warning, if this file is that proxy.
 */
export function lostUpdatesWarning(project: string, { compiler, file }: Unit): string | undefined {
  if (!/^(src[\\/])?proxy\.[jt]s$/.test(path.relative(project, file.fileName))) return undefined;
  const configs = fs.readdirSync(project).filter((name) => name.startsWith('next.config.'));
  const isDecided = configs.some((name) => fs.readFileSync(path.join(project, name), 'utf8').includes(FAST_REFRESH));
  return isDecided || ![...loadedWith(compiler, [file])].some((each) => createsInjector(compiler, each))
    ? undefined
    : `typekey: warning: the proxy uses an injector, and then next dev may keep old code after an edit. Add experimental: { ${FAST_REFRESH}: false } to the config of Next.js.`;
}
