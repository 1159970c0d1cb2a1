// What extensions need to take keys apart and put them together.
import type { Key } from '../keys/key.js';
import { intern } from './intern.js';

/** The type arguments of `key`, if it is the generic type whose declaration has the id `head`, such as `'Set'`. */
export const argumentsOf = (key: Key | undefined, ...heads: string[]): readonly Key[] | undefined =>
  key && heads.includes(key.head) ? key.parts : undefined;

/** The key of the generic type whose declaration has the id `head`, with these arguments. */
export const genericKey = (head: string, ...args: Key[]): Key => intern('type', head, head.replace(/.*#/, ''), args);

/** Whether a template's variable occurs in `key`. */
export const isOpen = (key: Key): boolean => key.open;
