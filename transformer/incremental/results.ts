// Keeps each file's results from one program to the next, for as long as nothing that they were computed from has changed.
import type * as ts from 'typescript';
import { remember } from '../../runtime/maps.js';
import type { Compiler } from '../analysis/compiler.js';
import type { Read } from '../analysis/reads.js';
import { summarise } from '../analysis/summary.js';
import { stillHold } from './answers.js';
import { Changes } from './changes.js';
import { returnTypesOf } from './return-types.js';
import { type FileState, type Snapshot, snapshotOf } from './snapshot.js';

interface Result {
  readonly value: unknown;
  readonly reads: readonly Read[];
}

/** By kind. */
type FileResults = Record<string, Result | undefined>;

type Renewed = readonly [fileName: string, results: FileResults];

/** All that is kept, as JSON. */
export interface SavedResults {
  readonly settings: string;
  readonly files: readonly (readonly [string, FileState])[];
  readonly answers: readonly (readonly [string, string])[];
  readonly results: readonly (readonly [string, FileResults])[];
}

function resultOf(compiler: Compiler, compute: () => unknown): Result {
  const { value, reads = [] } = compiler.reads.record(compute);
  return { value, reads: [...reads] };
}

/** The results of one project. Each is right for the program that was last attached. */
export class Results {
  private snapshot: Snapshot | undefined;
  private answers: ReadonlyMap<string, string>;
  private results: Map<string, FileResults>;

  /** `onComputed` hears of each new result. */
  constructor(
    saved?: SavedResults,
    private readonly onComputed?: () => void,
  ) {
    this.snapshot = saved && { settings: saved.settings, files: new Map(saved.files) };
    this.answers = new Map(saved?.answers);
    this.results = new Map(saved?.results);
  }

  /** Forgets what the changes since the last program have outdated, and lets `compiler` use the rest. */
  attach(compiler: Compiler): Compiler {
    const { snapshot: before, answers } = this;
    // A table of its own, so that an older program which is still in use can't add to it.
    const results = new Map(this.results);
    // An editor may cancel this halfway.
    this.snapshot = undefined;
    const after = snapshotOf(compiler, before);
    const changes = before?.settings === after.settings ? new Changes(compiler, before, after) : undefined;
    const returns = changes ? compareReturnTypes(compiler, changes, results) : [];
    const summaries = [...(changes?.edited ?? [])].flatMap((name) =>
      results.get(name)?.['summary'] ? [[name, results.get(name)!['summary']] as const] : [],
    );
    const forgetOutdated = (): void => {
      if (!changes || changes.reachGlobals || !stillHold(compiler, answers, changes.affected.size > 0)) return results.clear();
      dropOutdated(results, changes);
      for (const [question, answer] of answers) compiler.reads.answers.set(question, answer);
    };
    forgetOutdated();
    compiler.keep = <T>(kind: string, { fileName }: ts.SourceFile, compute: () => T): T => {
      const own = remember(results, fileName, (): FileResults => ({}));
      if (!own[kind]) {
        own[kind] = resultOf(compiler, compute);
        this.onComputed?.();
      }
      return compiler.reads.use(own[kind]) as T;
    };

    // An edit to a body stops at its own file, if that file's summary comes out the same. No summary is made from another's.
    const renewed = summaries.flatMap(([name, old]): Renewed[] => {
      const file = compiler.program.getSourceFile(name);
      const summary = file && resultOf(compiler, () => summarise(compiler, file));
      if (summary && JSON.stringify(summary) !== JSON.stringify(old)) changes!.spreadImports(name);
      return summary ? [[name, { summary }]] : [];
    });
    if (changes?.hasSpread) forgetOutdated();
    for (const [name, own] of [...returns, ...renewed]) results.set(name, { ...results.get(name), ...own });
    Object.assign(this, { snapshot: after, answers: compiler.reads.answers, results });
    return compiler;
  }

  /** The files of the program that the results of one file have come from. Nothing, if that may be any of them. */
  sourcesOf(fileName: string): Set<string> | undefined {
    const { files } = this.snapshot!;
    const reads = Object.values(this.results.get(fileName) ?? {}).flatMap((result) => result!.reads);
    // Once a program has constraints, any file may add one that this file's types must be judged by.
    if (this.answers.get('["constraints"]')?.startsWith('[[[')) return undefined;
    if (reads.some((read) => read === 'imports' || read.startsWith('name '))) return undefined;
    const entries = [...this.answers.keys()].flatMap((question) =>
      question.startsWith('["exports"') ? (JSON.parse(question) as string[][])[2]! : [],
    );
    const globals = [...files].flatMap(([name, { outline }]) => (outline.isGlobal ? [name] : []));
    const sources = new Set([fileName, ...entries, ...globals, ...reads.map((read) => read.slice(read.indexOf(' ') + 1))]);
    for (const name of sources) for (const target of files.get(name)?.targets ?? []) sources.add(target);
    return sources;
  }

  toJSON(): SavedResults | undefined {
    const { snapshot, answers, results } = this;
    return snapshot && { settings: snapshot.settings, files: [...snapshot.files], answers: [...answers], results: [...results] };
  }
}

/** Spreads each edit that has changed an inferred return type. Gives those types as they are now, to compare the next edit with. */
function compareReturnTypes(compiler: Compiler, changes: Changes, results: ReadonlyMap<string, FileResults>): Renewed[] {
  return [...changes.edited].flatMap((name): Renewed[] => {
    const file = compiler.program.getSourceFile(name);
    const old = results.get(name)?.['returns'];
    if (!file || !(old ?? changes.infersAnew(name))) return [];
    const value = returnTypesOf(compiler, file);
    if (changes.infersAnew(name) && value !== old?.value) changes.spread(name);
    return [[name, { returns: { value, reads: [] } }]];
  });
}

function dropOutdated(results: Map<string, FileResults>, changes: Changes): void {
  changes.hasSpread = false;
  const isCurrent = (result: Result | undefined): boolean => !result!.reads.some((read) => changes.outdates(read));
  for (const name of [...changes.edited, ...changes.affected]) results.delete(name);
  for (const [name, own] of results)
    if (!Object.values(own).every(isCurrent))
      results.set(name, Object.fromEntries(Object.entries(own).filter(([, each]) => isCurrent(each))));
}
