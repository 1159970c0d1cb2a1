// What extensions need to take keys apart and put them together.
import { BUILT_IN } from '../keys/built-in.js';
import type { Key } from '../keys/key.js';
import { intern } from './intern.js';
import { unify } from './match.js';

export { canonical as canonicalKey, required as requiredKey } from './optional.js';

/** The type arguments of `key`, if it is the generic type whose declaration has the id `head`, such as `'Set'`. */
export const argumentsOf = (key: Key | undefined, ...heads: string[]): readonly Key[] | undefined =>
  key && heads.includes(key.head) ? key.parts : undefined;

/** The key of the generic type whose declaration has the id `head`, with these arguments. */
export const genericKey = (head: string, ...args: Key[]): Key => intern('type', head, head.replace(/.*#/, ''), args);

/** Whether every injector serves `key` by itself, so that no rule reaches it. */
export const isBuiltIn = (key: Key): boolean => BUILT_IN.includes(key.head);

/** Whether a template's variable occurs in `key`. */
export const isOpen = (key: Key): boolean => key.open;

/** Whether `key` is `pattern`, or what `pattern` becomes with types in place of its variables. */
export const covers = (pattern: Key, key: Key): boolean => !!unify(pattern, key);
