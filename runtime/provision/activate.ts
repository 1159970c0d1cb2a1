import type { Layer, Node } from '../graph/model.js';
import { provisionState } from '../process.js';
import { run } from '../scopes/requests.js';
import { Singleton, Transient } from '../scopes/scope.js';
import { slotOf, stateOf } from './layer-state.js';
import { type LateLinker, newSlot, wire } from './slots.js';

/** Makes checked nodes ready to provide, and builds the eager singletons among them. */
export function activate(
  fresh: readonly Node[],
  { options: { stage } }: Layer,
  linkLate: LateLinker,
  atCreation?: boolean,
): void {
  const eager: Node[] = [];
  const allSingletons = atCreation && stage === 'production';
  fresh.forEach((node) => provisionState.set(node, newSlot(node, linkLate)));
  fresh.forEach((node) => {
    const slot = wire(node, slotOf(node), linkLate);
    const { scope } = slot;
    const isEager =
      node.eager === 'first' ||
      (stage !== 'lazy' && scope !== Transient && (node.eager || (allSingletons && scope === Singleton)));
    if (!isEager || node.placeholder) return;
    slot.eager = true;
    if (slot.async) return;
    if (!scope.opens) return slot.deferred || eager.push(node);
    const state = stateOf(node.home);
    state.root.hasEagerScopes = true;
    return state.eager.push(slot);
  });
  fresh.forEach((node) => {
    if (!node.placeholder) node.layer.extensions.forEach((extension) => extension.linked?.(node));
  });
  for (const slot of [...eager.filter((each) => each.eager === 'first'), ...eager].map(slotOf)) run(slot, slot.owner, slot.get);
}
