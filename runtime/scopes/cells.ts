// Where an open scope has the value of each slot.
import { remember } from '../maps.js';
import { cellCounts } from '../process.js';
import type { Cell, Home, Slot } from './model.js';

// The first few are fields, so that a scope is one allocation. An array of values took a quarter of a small request's time.
export const FIELDS: readonly Cell[] = [
  { read: (home) => home.a, write: (home, value) => (home.a = value) },
  { read: (home) => home.b, write: (home, value) => (home.b = value) },
  { read: (home) => home.c, write: (home, value) => (home.c = value) },
];

/** @internal Gives a slot its place. */
export function newCell({ owner, key }: Slot): Cell {
  // Children and local classes come and go. They take no place in every scope, and a scope does not keep them alive.
  if (owner.parent ?? key.newestLocal) {
    const values = new WeakMap<Home, unknown>();
    return { read: (home) => values.get(home), write: (home, value) => (values.set(home, value), value) };
  }
  const index = remember(cellCounts, owner, () => ({ count: 0 })).count++;
  const at = index - FIELDS.length;
  return FIELDS[index] ?? { read: (home) => home.rest?.[at], write: (home, value) => ((home.rest ??= [])[at] = value) };
}
