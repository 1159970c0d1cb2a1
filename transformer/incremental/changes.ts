// What has changed between two programs, in the terms in which results say what they have read.
import { append } from '../../runtime/maps.js';
import type { Compiler } from '../analysis/compiler.js';
import type { Read } from '../analysis/reads.js';
import { mayMention } from '../analysis/references.js';
import type { FileState, Snapshot } from './snapshot.js';

const haveSameTargets = (a: FileState, b: FileState): boolean =>
  a.format === b.format && (a.targets === b.targets || a.targets.join('\n') === b.targets.join('\n'));

export class Changes {
  /** The files whose text has changed, or that have come or gone. */
  readonly edited = new Set<string>();
  /** The files whose declarations have changed, and all that import one of them at any depth. */
  readonly affected = new Set<string>();
  /** Set whenever an edit is found to reach further. */
  hasSpread = false;
  private readonly moved = new Set<string>();
  private files = false;
  private imports = false;
  private importers: Map<string, string[]> | undefined;
  private readonly known = new Map<Read, boolean>();

  constructor(
    private readonly compiler: Compiler,
    private readonly before: Snapshot,
    private readonly after: Snapshot,
  ) {
    const gone = [...before.files.keys()].filter((name) => !after.files.has(name));
    for (const name of gone) this.compare(name, undefined, undefined);
    for (const [name, state] of after.files) this.compare(name, before.files.get(name), state);
  }

  /** Whether a change reaches the declarations that every file sees. */
  get reachGlobals(): boolean {
    return [...this.affected].some((name) => this.after.files.get(name)?.outline.isGlobal);
  }

  /** Whether an edit was to a body whose return type is inferred. */
  infersAnew(name: string): boolean {
    const old = this.before.files.get(name);
    return !!old && old.outline.inferred !== this.after.files.get(name)!.outline.inferred;
  }

  /** Notes that other files may see the edit to this one. */
  spread(name: string): void {
    if (!this.importers) {
      this.importers = new Map();
      for (const [importer, { targets }] of this.after.files)
        for (const target of targets) append(this.importers, target, importer);
    }
    this.hasSpread = true;
    this.known.clear();
    const pending = [name];
    for (const each of pending)
      if (!this.affected.has(each) && this.affected.add(each)) pending.push(...(this.importers.get(each) ?? []));
  }

  /** Notes that an edit to a body has changed which of a file's imports run. */
  spreadImports(name: string): void {
    this.imports = true;
    this.spread(name);
  }

  /** Whether a result that has read this must be computed again. */
  outdates(read: Read): boolean {
    if (!this.known.has(read)) this.known.set(read, this.decide(read));
    return this.known.get(read)!;
  }

  private decide(read: Read): boolean {
    if (read === 'files') return this.files;
    if (read === 'imports') return this.imports;
    const [kind, subject] = [read.slice(0, read.indexOf(' ')), read.slice(read.indexOf(' ') + 1)];
    if (kind !== 'name')
      return (
        this.affected.has(subject) ||
        (kind === 'bodies' && this.edited.has(subject)) ||
        (kind === 'lines' && this.moved.has(subject))
      );
    return [...this.edited, ...this.affected].some((name) => {
      const file = this.compiler.program.getSourceFile(name);
      return !!file && mayMention(file, subject);
    });
  }

  private compare(name: string, old: FileState | undefined, now: FileState | undefined): void {
    if (!old || !now) {
      this.files = true;
      this.edited.add(name);
      return this.spreadImports(name);
    }
    if (old.outline.text !== now.outline.text) this.edited.add(name);
    if (old.outline.lines !== now.outline.lines) this.moved.add(name);
    if (old.outline.imports !== now.outline.imports || !haveSameTargets(old, now)) this.spreadImports(name);
    else if (old.outline.declarations !== now.outline.declarations) this.spread(name);
  }
}
