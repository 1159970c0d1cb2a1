import * as fs from 'node:fs';

/**
 * Changes whenever a file is written, or a folder gains or loses an entry; for a path that ends in a slash, only when
 * the folder comes or goes. Empty if there is none.
 */
export function stampOf(path: string): string {
  try {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    if (!stats || path.endsWith('/')) return stats ? 'folder' : '';
    return `${stats.isDirectory() ? 'folder' : 'file'} ${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
  } catch {
    return '';
  }
}

/** Files and folders, each with its stamp from just before it was read. */
export type Stamps = readonly (readonly [path: string, stamp: string])[];

export const areCurrent = (stamps: Iterable<Stamps[number]>): boolean =>
  [...stamps].every(([path, stamp]) => stampOf(path) === stamp);

/** What a result was computed from. */
export class Inputs {
  readonly stamps = new Map<string, string>();

  /** The files that a watcher should watch. Of an installed package, that is only its manifest. */
  get watched(): string[] {
    const isWatched = (path: string): boolean => !path.includes('/node_modules/') || path.endsWith('/package.json');
    return [...this.stamps].flatMap(([path, stamp]) => (stamp.startsWith('file') && isWatched(path) ? [path] : []));
  }

  /** Notes a path that is about to be read, and gives its stamp. */
  add(path: string): string {
    if (!this.stamps.has(path)) this.stamps.set(path, stampOf(path));
    return this.stamps.get(path)!;
  }
}
