// The caches round Babel ask what a plugin depends on before they name a file. So the answer has to cover every file.
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { AnswerCache, defaultCacheFolder } from '../cache/answer-cache.js';
import { isInstalled } from '../file-names.js';
import { watchedAmong } from '../projects/inputs.js';
import type { Workspace } from '../projects/workspace.js';

/** Files that follow one another more closely than this belong to one build. No watcher starts the next so soon. */
const SAME_BUILD_MS = 100;

export class Generations {
  private readonly cache: AnswerCache;
  /** The files of the build that is under way, and when it last did something. */
  private readonly files = new Set<string>();
  private activeAt = -Infinity;
  /** The number of projects that the dependencies were last given for, and the file that stands for that answer. */
  private declared: { readonly projects: number; readonly token: string | undefined } | undefined;

  /** See `Workspace` for `resolvesImports`. */
  constructor(resolvesImports: boolean) {
    this.cache = new AnswerCache(defaultCacheFolder(), ['babel', resolvesImports], {}, resolvesImports);
  }

  get workspace(): Workspace {
    return this.cache.workspace;
  }

  /** A name for the present state of all that any transform has read. It lasts from run to run, until one of those changes. */
  current(): string {
    this.catchUp();
    return this.cache.ask(['generation'], () => randomUUID());
  }

  /** Changes whenever `dependencies` would. */
  get state(): string {
    return `${this.current()} ${this.workspace.projects.size}`;
  }

  /** The files and folders that the known projects come from, and a file that is removed once another project turns up. */
  dependencies(): string[] {
    const { cache, workspace } = this;
    workspace.projectsNear(path.resolve('file.ts'));
    const projects = [...workspace.projects.values()];
    cache.ask(
      ['projects', projects.map(({ configPath }) => configPath)],
      () => projects.filter(({ compiler }) => compiler).length,
    );
    const token = cache.fileFor(['token', projects.map(({ configPath }) => configPath)]);
    try {
      if (token) fs.writeFileSync(token, '', { flag: 'wx' });
    } catch {
      // It is there already. Or it can't be written, and then no cache takes an entry that depends on it.
    }
    this.declared = { projects: projects.length, token };
    this.activeAt = performance.now();
    const folders = cache.inputs.flatMap(([name, stamp]) => (stamp.startsWith('folder ') && !isInstalled(name) ? name : []));
    return [...new Set([...watchedAmong(cache.inputs), ...folders, ...(token ? [token] : [])])];
  }

  /** Runs the transform of a file. */
  during<T>(file: string, transform: () => T): T {
    // A file that comes again is of a new build.
    if (this.files.has(file)) this.activeAt = -Infinity;
    this.catchUp();
    this.files.add(file);
    const result = transform();
    // So that the cache knows of all that this file's keys came from.
    this.cache.ask(['transformed', file], () => true);
    const { projects, token } = this.declared ?? {};
    if (token && projects !== this.workspace.projects.size) fs.rmSync(token, { force: true });
    this.activeAt = performance.now();
    return result;
  }

  /** Looks at the disk once for each build. Doing so for each file would take time by the square of the project's size. */
  private catchUp(): void {
    if (performance.now() - this.activeAt < SAME_BUILD_MS) return;
    this.cache.refresh(true);
    this.files.clear();
    this.activeAt = performance.now();
  }
}
