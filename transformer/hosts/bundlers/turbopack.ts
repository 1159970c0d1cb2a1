// Turbopack fails a module that depends on a path outside its root, and does not tell a loader where that root is.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { remember } from '../../../runtime/maps.js';

const LOCK_FILES = ['package-lock.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock', 'bun.lockb'];

function lockedFolderFrom(folder: string): string | undefined {
  if (LOCK_FILES.some((name) => fs.existsSync(path.join(folder, name)))) return folder;
  return path.dirname(folder) === folder ? undefined : lockedFolderFrom(path.dirname(folder));
}

const roots = new Map<string, string>();

/** Whether a path is surely within the root. Next.js takes the folder of a lock file for that, or else the project's own. */
export function isWithinRoot(project: string, file: string): boolean {
  const root = remember(roots, project, () => lockedFolderFrom(project) ?? project);
  const relative = path.relative(root, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}
