import { fail, notTransformed } from '../errors.js';
import type { Reified } from '../markers.js';
import { type Key, isKey } from './key.js';
import { fits } from './match.js';

/** The key that was filled in, or passed by hand, to the function called `name`. */
export function given<T>(key: Key<T> | undefined, name: string): Key<T> {
  if (key === undefined) notTransformed(name);
  if (!isKey(key))
    fail([
      'invalid-rule',
      `${name} was given a value of type ${typeof key}, not a key`,
      `Write ${name}<T>(), with the type between the angle brackets.`,
    ]);
  return key;
}

/** The key of `T`. */
export function keyOf<T>(key?: Reified<T>): Key<T> {
  return given(key, 'keyOf');
}

/** Whether `key` fits `Pattern`, in which `any` stands for every type. */
export function matches<Pattern>(key: Key, pattern?: Reified<Pattern>): boolean {
  return fits(given(pattern, 'matches'), key);
}
