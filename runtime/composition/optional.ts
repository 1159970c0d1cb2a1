import type { Key } from '../keys/key.js';
import { intern, keyword } from './intern.js';

const isNullish = (key: Key): boolean => key.id === 'null' || key.id === 'undefined';
const membersOf = (key: Key): readonly Key[] => (key.form === 'union' ? key.parts : [key]);

/** The union of `members`, reduced as the checker reduces one that gains `null` or `undefined`. */
export function union(members: readonly Key[]): Key {
  const parts = [...new Set(members.flatMap(membersOf))].filter((part) => part.id !== 'never');
  const top = parts.find((part) => part.id === 'any' || part.id === 'unknown');
  return top ?? (parts.length > 1 ? intern('union', '|', 'union', parts) : (parts[0] ?? keyword('never')));
}

/** Drops `null` and `undefined` from a key: `T | undefined` and `T | null` give `T`. Any other key stays as it is. */
export function required(key: Key): Key {
  return key.form === 'union' && key.parts.some(isNullish) ? union(key.parts.filter((part) => !isNullish(part))) : key;
}

/** The key that a binding is looked up under. `T | null` and `T | null | undefined` give `T | undefined`; any other key stays. */
export function canonical(key: Key): Key {
  const base = required(key);
  return base === key ? key : union([base, keyword('undefined')]);
}

/** Whether `null`, or `undefined`, is a value of this key. */
export const admits = (key: Key, value: null | undefined): boolean => membersOf(key).some((part) => part.id === String(value));
