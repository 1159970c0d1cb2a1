import { type ClassesOf, notTransformed } from '../extension.js';
import type { Key } from '../types.js';
import { checkedAs } from './usage.js';

/** A class that `discover` found. */
export interface Discovered<T> {
  readonly key: Key<T>;
  /** The types that the class extends or implements, at any depth, and that are assignable to `T`, such as `Loader<'yml'>`. */
  readonly supertypes: readonly Key<T>[];
}

/**
 * Lists the exported `@injectable()` classes that are assignable to `T`, in the files that fit `glob`. The transformer finds them
 * while compiling, and `glob` is relative to the calling file.
 */
export function discover<T>(glob: string, classes?: ClassesOf<T>): readonly Discovered<T>[] {
  return (classes ?? notTransformed('discover')).map(([key, ...supertypes]) => ({ key, supertypes }));
}

checkedAs(discover, { returnsArray: true });
