import { isSet } from '../keys/id.js';
import type { Key } from '../keys/key.js';
import { union } from './optional.js';

/** What each variable of a pattern stands for. */
export type Assignment = Map<Key, Key>;

/** Whether `key` fits `pattern`. With an `assignment`, variables match any type and are noted there. Without one, `any` does. */
export function fits(pattern: Key, key: Key, assignment?: Assignment): boolean {
  if (assignment && pattern.form === 'variable') {
    if (!assignment.has(pattern)) assignment.set(pattern, key);
    return assignment.get(pattern) === key;
  }
  if (assignment ? !pattern.open : pattern === key || pattern.recursive) return pattern === key;
  if (pattern.id === 'any') return true;
  if (pattern.head !== key.head) return false;

  const { parts } = pattern;
  if (!isSet(pattern.form))
    return parts.length === key.parts.length && parts.every((part, index) => fits(part, key.parts[index]!, assignment));
  if (!assignment) {
    return (
      parts.every((part) => key.parts.some((each) => fits(part, each))) &&
      key.parts.every((each) => parts.some((part) => fits(part, each)))
    );
  }
  // A variable occurs in a union only beside `null` and `undefined`: it takes whatever else is there.
  const fixed = parts.filter((part) => !part.open);
  const rest = key.parts.filter((part) => !fixed.includes(part));
  return (
    rest.length + fixed.length === key.parts.length &&
    fits(
      parts.find((part) => part.open)!,
      union(rest),
      assignment,
    )
  );
}

/** Finds the types that turn `pattern` into `key`: `Repo<T>` and `Repo<User>` give `T = User`. Gives nothing if none do. */
export function unify(pattern: Key, key: Key): Assignment | undefined {
  const assignment: Assignment = new Map();
  return fits(pattern, key, assignment) ? assignment : undefined;
}

/** Whether `key` is `pattern`, or fits it once the variables of a `forAll` are filled in: `Repo<T>` covers `Repo<User>`. */
export const covers = (pattern: Key, key: Key): boolean => fits(pattern, key, new Map());

/** @internal The variable of `pattern` whose constraint `key` breaks, and that variable's value. */
export function brokenConstraint(pattern: Key, key: Key): [variable: Key, value: Key] | undefined {
  const assignment = unify(pattern, key);
  return assignment && [...assignment].find(([variable, value]) => variable.constraint?.refuses(value, assignment));
}

/** As `covers`, and each variable's value meets its constraint. */
export const serves = (pattern: Key, key: Key): boolean => covers(pattern, key) && !brokenConstraint(pattern, key);
