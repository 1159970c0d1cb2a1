import { fits } from '../composition/match.js';
import { fail, notTransformed } from '../errors.js';
import { targetOf, untraceable } from '../graph/catalog.js';
import type { Class } from '../graph/descriptions.js';
import type { ConstructorOf, KeyOfClass, Reified } from '../graph/markers.js';
import { type Key, isKey } from '../keys/key.js';

/** Returns the `Reified` argument of the function called `name`, and throws if that was not filled or is not a key. */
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

/** @internal Returns what the transformer has said of a class, and throws if it has said nothing. */
export const described = (description: ConstructorOf | undefined): ConstructorOf =>
  description === undefined ? notTransformed('a rule') : description;

/** Gives the key of `T`: the object that stands for that type at run time. */
export function keyOf<T>(key?: Reified<T>): Key<T> {
  return given(key, 'keyOf');
}

/** Whether `key` fits `Pattern`, in which `any` stands for every type. */
export function matches<Pattern>(key: Key, pattern?: Reified<Pattern>): boolean {
  return fits(given(pattern, 'matches'), key);
}

/** Gives the key of a class that you have only as a value. The class must be `@injectable()`, and not generic. */
export function keyOfClass<T>(implementation: Class<T>): Key<T> {
  return (targetOf(implementation, null) ?? fail(['invalid-rule', ...untraceable(implementation)])).description[0] as Key<T>;
}

/** The key that a request names: the one that was filled in, or that of the class that was passed. */
export function requested(subject: unknown, ofClass: KeyOfClass | undefined, name: string): Key {
  if (typeof subject !== 'function' && ofClass === undefined) return given(subject as Key | undefined, name);
  return ofClass === null ? keyOfClass(subject as Class<unknown>) : given(ofClass, name);
}
