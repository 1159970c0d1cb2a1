// Arithmetic on the ways that conditions can fall.
import type { Way } from './evaluation/conditions.js';

export const textOf = (way: Way): string => JSON.stringify([...way].sort());

/** A way in which both hold. Nothing, if they differ on a condition. */
export function joined(one: Way, other: Way): Way | undefined {
  for (const [id, holds] of other) if (one.get(id) === !holds) return undefined;
  return other.size ? new Map([...one, ...other]) : one;
}

/** Whether `way` holds in the scenario that was read with `given`, in which each other condition holds. */
export const holdsIn = (way: Way, given: Way): boolean => [...way].every(([id, holds]) => (given.get(id) ?? true) === holds);

/** `way`, extended so that none of `avoided` holds. Nothing, if that can't be done. */
export function avoiding(way: Way, avoided: readonly Way[]): Way | undefined {
  const open = avoided.find((each) => joined(way, each));
  if (!open) return way;
  const rest = new Map(way);
  for (const [id, holds] of [...open].reverse()) {
    if (rest.has(id)) continue;
    const found = avoiding(new Map(rest).set(id, !holds), avoided);
    if (found) return found;
    rest.set(id, holds);
  }
  return undefined;
}

/** For each condition in turn, the way in which those before it fall as here, and it falls the other way. */
export const departuresFrom = (way: Way): Way[] =>
  [...way].map(([id, holds], index, all) => new Map([...all.slice(0, index), [id, !holds]]));
