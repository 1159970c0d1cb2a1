// The order in which objects start: each after those that it needs. They stop in the reverse order.
import { INJECTOR } from '../keys/built-in.js';
import { type Resource, type Slot, edgesOf } from './model.js';

function postOrder(roots: readonly Slot[], throughProviders: boolean): Slot[] {
  const order: Slot[] = [];
  const seen = new Set<Slot>();
  const stack = roots.map((slot): [Slot, boolean] => [slot, false]).reverse();
  for (let next; (next = stack.pop());) {
    const [slot, done] = next;
    if (done) order.push(slot);
    if (seen.has(slot)) continue;
    seen.add(slot);
    stack.push([slot, true]);
    for (const [target, { mode }] of edgesOf(slot).reverse())
      if (throughProviders || mode !== 'provider') stack.push([target, false]);
  }
  return order;
}

/** All that `roots` reach, dependencies first. Providers may form a cycle, so a second pass puts what is held first again. */
export const reachedFrom = (roots: readonly Slot[]): Slot[] => postOrder(postOrder(roots, true), false);

/** The servers: those that hold the `Injector`, directly or not. One may ask for anything, so it starts last and stops first. */
function serversAmong(ordered: readonly Slot[]): Set<Slot> {
  const servers = new Set<Slot>();
  for (const slot of ordered)
    if (slot.key.head === INJECTOR || edgesOf(slot).some(([each]) => servers.has(each))) servers.add(slot);
  return servers;
}

export const isServer = (slot: Slot | undefined): boolean => !!slot && serversAmong(reachedFrom([slot])).has(slot);

export const slotsOf = (resources: readonly Resource[]): Slot[] => resources.map(({ slot }) => slot);

/** Those of `resources` that `roots` reach, dependencies first. The servers are listed apart. */
export function inOrder(
  resources: readonly Resource[],
  roots: readonly Slot[] = slotsOf(resources),
): [rest: Resource[], servers: Resource[]] {
  const slots = reachedFrom(roots);
  const servers = serversAmong(slots);
  const ranks = new Map(slots.map((slot, index) => [slot, index]));
  const all = resources.filter(({ slot }) => ranks.has(slot)).sort((a, b) => ranks.get(a.slot)! - ranks.get(b.slot)!);
  return [all.filter(({ slot }) => !servers.has(slot)), all.filter(({ slot }) => servers.has(slot))];
}
