// Fingerprints of files, kept on disk with the stamps of all that they came from. While those are current, a host can
// tell that its own cache is fresh without loading the compiler.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { trackingOf } from '../mocks/tracking.js';
import { type Stamps, areCurrent, stampOf } from './inputs.js';
import type { Unit, Workspace } from './workspace.js';

interface Saved {
  readonly stamps: Stamps;
  readonly fingerprints: Readonly<Record<string, string>>;
}

export const digest = (value: unknown): string => createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 32);

/** Changes whenever the code that jest gets for a file would, though the file itself has not. */
export const digestOf = (unit: Unit): string => digest([unit.fingerprint, trackingOf(unit)]);

/** Changes whenever typekey is installed or built again. */
export const OWN_STAMP = stampOf(__filename);

export class Fingerprints {
  private saved: Saved | undefined;
  private readonly computed = new Map<string, string>();

  constructor(
    readonly workspace: Workspace,
    private readonly file: string,
  ) {
    this.saved = this.load();
    process.once('exit', () => this.save());
  }

  /** Throws the file's errors. */
  of(fileName: string, text?: string): string {
    const known = this.saved?.fingerprints[fileName];
    if (known) return known;
    const unit = this.workspace.unitOf(fileName, text);
    const fingerprint = unit ? digestOf(unit) : digest(this.workspace.nearestOptions(fileName));
    if (unit) this.computed.set(fileName, fingerprint);
    return fingerprint;
  }

  /** Has later answers take account of every change on disk until now. Tells whether there was one. */
  refresh(): boolean {
    const changed = this.workspace.refresh() || !areCurrent(this.saved?.stamps ?? []);
    if (changed) this.saved = undefined;
    return changed;
  }

  private load(): Saved | undefined {
    try {
      const saved = JSON.parse(fs.readFileSync(this.file, 'utf8')) as Saved;
      return areCurrent(saved.stamps) ? saved : undefined;
    } catch {
      return undefined;
    }
  }

  /** Adds to what other processes have saved. Failing to costs only time. */
  private save(): void {
    // After a change, some of them may be from before it.
    if (!this.computed.size || this.workspace.refresh() || this.workspace.refreshes) return;
    const others = this.load();
    const stamps = [...new Map([...(others?.stamps ?? []), ...this.workspace.stamps, [__filename, OWN_STAMP]])];
    const saved: Saved = { stamps, fingerprints: { ...others?.fingerprints, ...Object.fromEntries(this.computed) } };
    try {
      fs.mkdirSync(path.dirname(this.file), { recursive: true });
      fs.writeFileSync(`${this.file}.${process.pid}`, JSON.stringify(saved));
      fs.renameSync(`${this.file}.${process.pid}`, this.file);
    } catch {
      // The cache folder may be read-only.
    }
  }
}
