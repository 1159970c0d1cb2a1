// Answers about a workspace, kept on disk with the stamps of all that they came from. While those are current, a host
// that starts afresh for each run need not load the compiler at all.
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import * as path from 'node:path';
import { stampOf } from '../../analysis/disk.js';
import { digest } from '../../incremental/digest.js';
import type { HostOptions } from '../host-options.js';
import { type Inputs, type Stamps, changedAmong } from '../projects/inputs.js';
import type { Workspace } from '../projects/workspace.js';
import { readSealed, replaceFile, seal } from './sealed-files.js';

/** One line of the log: an answer, after the stamps that its process had not yet written. */
type Line = readonly [stamps: Stamps, question: string, answer: unknown];

const load = createRequire(__filename);

/** The folder for caches in the nearest node_modules, if there is one. */
export function defaultCacheFolder(from = process.cwd()): string | undefined {
  const packages = path.join(from, 'node_modules');
  if (fs.existsSync(packages)) return path.join(packages, '.cache/typekey');
  return path.dirname(from) === from ? undefined : defaultCacheFolder(path.dirname(from));
}

export class AnswerCache {
  private answers = new Map<string, unknown>();
  /** The stamps in the log. */
  private stamps = new Map<string, string>();
  /** The log, held open: once another process has replaced it, what this one adds goes nowhere. */
  private log: number | undefined;
  /** How many of the stamps of each of the workspace's inputs have been looked at. */
  private seen = new WeakMap<Inputs, number>();
  private opened: Workspace | undefined;
  private readonly prefix: string | undefined;

  /** With no `folder`, nothing is kept. `name` tells apart the hosts and projects that share the folder. */
  constructor(
    folder: string | undefined,
    name: unknown,
    private readonly options: HostOptions = {},
    private readonly resolvesImports = true,
  ) {
    this.prefix = folder && path.join(folder, digest([name, process.cwd(), options]));
  }

  /** Loaded only when an answer is missing: the analysis takes longer to load than a warm run takes in all. */
  get workspace(): Workspace {
    if (this.opened) return this.opened;
    const workspaces = load('../projects/workspace.js') as typeof import('../projects/workspace.js');
    const { openSavedResults } = load('./saved-results.js') as typeof import('./saved-results.js');
    this.opened = new workspaces.Workspace(this.options, true, this.resolvesImports);
    if (this.prefix) this.opened.openResults = (configPath) => openSavedResults(this.fileFor(configPath)!);
    return this.opened;
  }

  /** Each path that an answer, or an error, has come from. */
  get inputs(): Stamps {
    return [...this.stamps, ...(this.opened?.stamps ?? [])];
  }

  /** A place to keep something beside the answers. */
  fileFor(subject: unknown): string | undefined {
    return this.prefix && `${this.prefix}-${digest(subject)}`;
  }

  /** What `compute` gives, which must be JSON and come from the workspace alone; or what it gave in an earlier run. */
  ask<T>(question: readonly unknown[], compute: (workspace: Workspace) => T): T {
    const text = JSON.stringify(question);
    if (!this.answers.size) this.readLog();
    if (this.answers.has(text)) return this.answers.get(text) as T;
    const answer = compute(this.workspace);
    this.append(text, answer);
    this.answers.set(text, answer);
    return answer;
  }

  /** As `ask`, about a file that the host is loading now, and that may have been edited since this process began. */
  askAbout<T>(file: string, kind: string, compute: (workspace: Workspace) => T): T {
    const stamp = this.stamps.get(file.replaceAll(path.sep, '/'));
    if (stamp !== undefined && stamp !== stampOf(file)) this.refresh();
    return this.ask([kind, file], compute);
  }

  /** Has later answers take account of every change on disk until now. Tells whether there was one. */
  refresh(quickly = false): boolean {
    const changed = !!this.opened?.refresh(quickly) || changedAmong(this.stamps, quickly).length > 0;
    if (changed) this.forget();
    return changed;
  }

  private forget(): void {
    if (this.log !== undefined) fs.closeSync(this.log);
    Object.assign(this, { answers: new Map(), stamps: new Map(), seen: new WeakMap(), log: undefined });
  }

  /** Takes in the log, if it is whole and current. */
  private readLog(): void {
    let log: number;
    try {
      log = fs.openSync(this.prefix!, fs.constants.O_RDWR | fs.constants.O_APPEND);
    } catch {
      return;
    }
    const lines = readSealed<Line>(log);
    const stamps = lines?.flatMap(([own]) => own) ?? [];
    // Two processes may each have written a path's stamp.
    const latest = new Map(stamps);
    if (!lines || stamps.some(([name, stamp]) => latest.get(name) !== stamp) || changedAmong(latest).length)
      return fs.closeSync(log);
    this.log = log;
    this.stamps = latest;
    for (const [, question, answer] of lines) this.answers.set(question, answer ?? undefined);
  }

  private append(question: string, answer: unknown): void {
    // Another process may have begun a log meanwhile.
    if (!this.answers.size) this.readLog();
    const unseen = this.workspace.inputs.flatMap((inputs) => {
      const count = this.seen.get(inputs) ?? 0;
      this.seen.set(inputs, inputs.stamps.size);
      return count === inputs.stamps.size ? [] : [...inputs.stamps].slice(count);
    });
    const fresh = unseen.filter(([name, stamp]) => this.stamps.get(name) !== stamp);
    const isFirst = !this.answers.size;
    for (const [name, stamp] of fresh) this.stamps.set(name, stamp);
    const line = seal([fresh, question, answer] satisfies Line);
    try {
      if (isFirst && this.prefix) this.log = replaceFile(this.prefix, line);
      else if (this.log !== undefined) fs.appendFileSync(this.log, line);
    } catch {
      // Later lines would lack these stamps.
      this.log = undefined;
    }
  }
}
