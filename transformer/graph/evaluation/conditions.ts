// How a scenario's unknown conditions fall, and which of them each value has depended on.

/** How some conditions fall, by their ids. */
export type Way = ReadonlyMap<string, boolean>;

/** A value, and the conditions that were consulted to compute it. */
export interface Conditional<T> {
  readonly value: T;
  readonly conditions: ReadonlySet<string>;
}

const NONE: ReadonlySet<string> = new Set();

export class Conditions {
  /** In the order met. */
  readonly chosen = new Map<string, boolean>();
  private current: Set<string> | undefined;

  /** A condition that is not among the `given` ones holds. */
  constructor(readonly given: Way) {}

  /** Those that the computation at hand has consulted so far. Once a scenario is read, those that all of it depends on. */
  get consulted(): ReadonlySet<string> {
    return this.current ?? NONE;
  }

  decide(id: string): boolean {
    if (!this.chosen.has(id)) this.chosen.set(id, this.given.get(id) ?? true);
    this.note([id]);
    return this.chosen.get(id)!;
  }

  note(ids: Iterable<string>): void {
    for (const id of ids) (this.current ??= new Set()).add(id);
  }

  /** Runs `compute`. The computation around it depends on its conditions only once it calls `use`, or if `compute` throws. */
  apart<T>(compute: () => T): Conditional<T> {
    const outer = this.current;
    this.current = undefined;
    try {
      const result = { value: compute(), conditions: this.consulted };
      this.current = outer;
      return result;
    } catch (error) {
      this.note(outer ?? []);
      throw error;
    }
  }

  use<T>({ value, conditions }: Conditional<T>): T {
    this.note(conditions);
    return value;
  }

  /** How these conditions have fallen, in the order met. */
  wayOf(ids: ReadonlySet<string>): Way {
    return new Map(ids.size ? [...this.chosen].filter(([id]) => ids.has(id)) : []);
  }
}
