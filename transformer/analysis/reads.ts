// What a result was computed from. Every result of a file depends on that file's text, and on the declarations of the
// files that it imports at any depth. Code that looks further than that says so here.

export type Read =
  /** The declarations of a file that may not be imported, and of those that it imports. */
  | `declarations ${string}`
  /** The same, and the bodies of that file's functions. */
  | `bodies ${string}`
  /** The lines on which a file's declarations stand. */
  | `lines ${string}`
  /** Each use of this name, in any file. */
  | `name ${string}`
  /** Which files the program has. */
  | 'files'
  /** The imports and exports of every file. */
  | 'imports';

/** A value, and what it was computed from. */
export interface Recorded<T> {
  readonly value: T;
  readonly reads: ReadonlySet<Read> | undefined;
}

export class Reads {
  /**
   * The answers on which any result may depend, by their question as JSON: what is on disk, what a package's entry exports.
   * They seldom change, so nobody notes which results used them.
   */
  answers = new Map<string, string>();
  private current: Set<Read> | undefined;

  note(read: Read): void {
    (this.current ??= new Set()).add(read);
  }

  noteAnswer(question: readonly unknown[], answer: string): void {
    const text = JSON.stringify(question);
    // If the disk has changed meanwhile, some results came from the first answer.
    if (!this.answers.has(text)) this.answers.set(text, answer);
  }

  /** Runs `compute`, and gives what it notes. The computation around it hears of that only through `use`. */
  record<T>(compute: () => T): Recorded<T> {
    const outer = this.current;
    this.current = undefined;
    try {
      const recorded = { value: compute(), reads: this.current };
      this.current = outer;
      return recorded;
    } catch (error) {
      // Whoever catches this has a result that depends on the same reads.
      for (const read of outer ?? []) this.note(read);
      throw error;
    }
  }

  /** Gives a recorded value, and notes that what is being computed depends on all that it does. */
  use<T>({ value, reads }: { readonly value: T; readonly reads: Iterable<Read> | undefined }): T {
    if (reads) for (const read of reads) this.note(read);
    return value;
  }
}
