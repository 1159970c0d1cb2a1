// The one way in which analysis looks at the disk, so that a cache can ask the same questions again.
import * as fs from 'node:fs';
import * as path from 'node:path';
import type * as ts from 'typescript';
import type { Reads } from './reads.js';

/**
 * Changes whenever a file is written, or a folder gains or loses an entry; for a path that ends in a slash, only when
 * the folder comes or goes. Empty if there is none.
 */
export function stampOf(name: string): string {
  try {
    const stats = fs.statSync(name, { throwIfNoEntry: false });
    if (!stats || name.endsWith('/')) return stats ? 'folder' : '';
    return `${stats.isDirectory() ? 'folder' : 'file'} ${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
  } catch {
    return '';
  }
}

/** When the file of a stamp was last changed. */
export const timeOf = (stamp: string): number => Number(stamp.slice(stamp.lastIndexOf(' ') + 1));

export class Disk {
  /** `consults` hears of each file or folder that is looked at, for hosts that watch them. */
  constructor(
    private readonly system: ts.System,
    private readonly reads: Reads,
    readonly consults: (path: string) => unknown,
  ) {}

  readonly fileExists = (name: string): boolean => {
    this.consults(name);
    return this.answer(['fileExists', name], this.system.fileExists(name));
  };

  readonly directoryExists = (name: string): boolean => {
    this.consults(`${name}/`);
    return this.answer(['directoryExists', name], this.system.directoryExists(name));
  };

  readonly readFile = (name: string): string | undefined => {
    this.consults(name);
    this.answer(['stamp', name], stampOf(name));
    return this.system.readFile(name);
  };

  readonly readDirectory = (folder: string, extensions: readonly string[] | undefined, excluded: readonly string[]): string[] => {
    this.consults(folder);
    const files = this.system.readDirectory(folder, extensions, excluded);
    for (const file of files) this.consults(path.posix.dirname(file));
    return this.answer(['readDirectory', folder, extensions, excluded], files);
  };

  private answer<T>(question: readonly unknown[], value: T): T {
    this.reads.noteAnswer(question, String(value));
    return value;
  }
}
