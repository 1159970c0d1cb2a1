import type * as ts from 'typescript';
import { stampOf } from '../../analysis/disk.js';

/** Files and folders, each with its stamp from just before it was read. */
export type Stamps = readonly (readonly [path: string, stamp: string])[];

/** The paths that are no longer as they were. A host that asks before each file does so `quickly`: it skips installed packages. */
export function changedAmong(stamps: Iterable<Stamps[number]>, quickly = false): string[] {
  const changed: string[] = [];
  for (const [path, stamp] of stamps)
    if (!(quickly && path.includes('/node_modules/')) && stampOf(path) !== stamp) changed.push(path);
  return changed;
}

/** The files that a watcher should watch. Of an installed package, that is only its manifest. */
export function watchedAmong(stamps: Stamps): string[] {
  const isWatched = (path: string): boolean => !path.includes('/node_modules/') || path.endsWith('/package.json');
  return stamps.flatMap(([path, stamp]) => (stamp.startsWith('file') && isWatched(path) ? [path] : []));
}

/** What a result was computed from. */
export class Inputs {
  readonly stamps = new Map<string, string>();

  /** Notes a path that is about to be read, and gives its stamp. */
  add(path: string): string {
    if (!this.stamps.has(path)) this.stamps.set(path, stampOf(path));
    return this.stamps.get(path)!;
  }

  /** A host for TypeScript that notes each path which it looks at. */
  hostOn(system: ts.System): Required<Pick<ts.CompilerHost, 'fileExists' | 'directoryExists' | 'getDirectories' | 'readFile'>> {
    return {
      fileExists: (name) => this.add(name).startsWith('file'),
      directoryExists: (name) => this.add(`${name}/`) !== '',
      getDirectories: (name) => (this.add(name), system.getDirectories(name)),
      readFile: (name) => (this.add(name), system.readFile(name)),
    };
  }
}
