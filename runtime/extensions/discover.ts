import { type ClassesOf, notTransformed } from '../extension.js';
import type { Key } from '../types.js';
import { checkedAs } from './usage.js';

/** A class that `discover` found. */
export interface Discovered<T> {
  readonly key: Key<T>;
  /** The types that the class extends or implements, at any depth, and that are assignable to `T`, such as `Loader<'yml'>`. */
  readonly supertypes: readonly Key<T>[];
}

/** The options of `discover`. */
export interface DiscoverOptions {
  /** Finds only the classes that say they extend or implement `T` itself, at any depth. A like shape is not enough. */
  declared?: boolean;
}

/**
 * Lists the exported `@injectable()` classes that are assignable to `T`, in the files that fit `glob`. The transformer finds them
 * while compiling, and `glob` is relative to the calling file. A generic class is found where `T` fixes all its type parameters.
 */
export function discover<T>(glob: string, options?: DiscoverOptions, classes?: ClassesOf<T>): readonly Discovered<T>[] {
  // In format 1, the classes are the second argument.
  const found = Array.isArray(options) ? (options as ClassesOf<T>) : classes;
  return (found ?? notTransformed('discover')).map(([key, ...supertypes]) => ({ key, supertypes }));
}

checkedAs(discover, { arguments: ['code', 'keys or nothing'], returnsArray: true });
