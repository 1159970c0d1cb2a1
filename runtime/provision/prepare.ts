// From linking to provision: checks what is new in the graph, gives it slots, and builds what is eager.
import { InjectionError } from '../errors.js';
import type { Dependency, Layer, Node } from '../graph/model.js';
import type { Key } from '../keys/key.js';
import { probeFor } from '../linking/late-inject.js';
import { type Linked, link } from '../linking/link.js';
import { resolve } from '../linking/resolve.js';
import { provisionState } from '../process.js';
import { given } from '../rules/key-of.js';
import { run } from '../scopes/requests.js';
import { Singleton, Transient } from '../scopes/scope.js';
import type { Slot } from '../scopes/model.js';
import { slotOf, stateOf } from './layer-state.js';
import { newSlot, servedTo, wire } from './slots.js';

function linkOrThrow(layer: Layer, wanted?: Dependency): Linked {
  const linked = link(layer, wanted);
  if (linked.problems.length) throw new InjectionError(linked.problems, linked.fresh.find((node) => 'cause' in node.plan)?.plan);
  return linked;
}

/** Makes checked nodes ready to provide, and builds the eager singletons among them. */
function activate(fresh: readonly Node[], { options: { stage } }: Layer, atCreation?: boolean): void {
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

/** Checks a key that the code of `asker` has passed to `inject`, as if its plan had listed it. */
function linkLate(asker: Node, key: Key): Slot {
  const { layer } = asker;
  const probe = probeFor(asker, given(key, 'inject'));
  const needed = linkOrThrow(layer, { key: asker.key, node: probe }).fresh.filter((node) => node !== probe);
  activate(needed, layer);
  return servedTo(probe, 0, linkLate);
}

/** Checks the rules of an injector that is being created, and builds its eager singletons. */
export function prepareInjector(layer: Layer): void {
  const { fresh, roots } = linkOrThrow(layer);
  stateOf(layer).required = roots;
  activate(fresh, layer, true);
}

/** @internal The slot of `node`, which serves `key` in `layer`. What is new in its graph is checked first. */
export function prepare(layer: Layer, key: Key, node = resolve(layer, { key })): Slot {
  if (!node?.checked) activate(linkOrThrow(layer, { key, node }).fresh, layer);
  return slotOf(node!);
}
