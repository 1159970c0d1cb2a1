import { type ClassesOf, notTransformed } from '../extension.js';
import type { Key } from '../types.js';
import { checkedAs } from './usage.js';

/** A class that `discover` found. */
export interface Discovered<T> {
  readonly key: Key<T>;
  /** What the class says it extends or implements, at any depth, as far as assignable to `T`: `Loader<'yml'>` for `Loader<string>`. */
  readonly supertypes: readonly Key<T>[];
}

/** At compile time: the exported `@injectable()` classes assignable to `T`, in files that fit a glob relative to this one. */
export function discover<T>(glob: string, classes?: ClassesOf<T>): readonly Discovered<T>[] {
  return (classes ?? notTransformed('discover')).map(([key, ...supertypes]) => ({ key, supertypes }));
}

checkedAs(discover, { returnsArray: true });
