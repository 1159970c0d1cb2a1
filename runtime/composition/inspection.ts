// What extensions need to take keys apart and put them together.
import type { Key } from '../keys/key.js';
import { intern } from './intern.js';

/** The type arguments of `key`, if its declaration's id, such as `'Set'` or `'app#Repo'`, is among `heads`. */
export const argumentsOf = (key: Key | undefined, ...heads: string[]): readonly Key[] | undefined =>
  key && heads.includes(key.head) ? key.parts : undefined;

/** The key of the generic type whose declaration has the id `head`, with these arguments. */
export const genericKey = (head: string, ...args: Key[]): Key => intern('type', head, head.replace(/.*#/, ''), args);

/** Whether `key` has a type parameter of a `forAll` in it, as `Repo<T>` has. */
export const isOpen = (key: Key): boolean => key.open;
