// A project whose files follow from a set of switches.
import * as fs from 'node:fs';
import fc from 'fast-check';
import { type Files, Project } from '../support/project';

/** A file that is `false` is not there. */
export type FilesFor<Switch> = (on: (name: Switch) => boolean) => Record<string, Files[string] | false>;

/** Every kind of edit alone, in a random order; then random edits, some of them at once. */
export function editsFor<Switch>(switches: readonly Switch[], salt: number): Switch[][] {
  const seed = Number(process.env.SEED ?? 0) + salt;
  const [order] = fc.sample(fc.shuffledSubarray([...switches], { minLength: switches.length }), { seed, numRuns: 1 });
  const mixed = fc.sample(fc.shuffledSubarray([...switches], { minLength: 1, maxLength: 3 }), { seed, numRuns: 12 });
  return [...order.map((each) => [each]), ...mixed];
}

export class EditedProject<Switch = any> extends Project {
  private readonly switched = new Set<Switch>();
  private written: Record<string, string> = {};

  constructor(private readonly filesFor: FilesFor<Switch>) {
    super();
    this.update();
  }

  get sources() {
    return Object.keys(this.written)
      .filter((name) => /(?<!\.d)\.ts$/.test(name))
      .sort()
      .map((name) => this.path(name));
  }

  flip(name: Switch) {
    if (!this.switched.delete(name)) this.switched.add(name);
    this.update();
  }

  /** Touches only the files that differ. */
  private update() {
    const all = Object.entries(this.filesFor((name) => this.switched.has(name))).filter(([, content]) => content !== false);
    const files = Object.fromEntries(
      all.map(([name, content]) => [name, typeof content === 'string' ? content : JSON.stringify(content)]),
    );
    for (const name of Object.keys(this.written))
      if (!(name in files)) fs.rmSync(this.path(name.replace('/.keep', '')), { recursive: true });
    this.write(Object.fromEntries(Object.entries(files).filter(([name, text]) => this.written[name] !== text)));
    this.written = files;
  }
}
