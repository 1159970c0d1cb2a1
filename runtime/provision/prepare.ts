// From linking to provision: checks what is new in the graph, gives it slots, and builds what is eager.
import { InjectionError } from '../errors.js';
import type { Dependency, Layer, Node } from '../graph/model.js';
import type { Key } from '../keys/key.js';
import { probeFor } from '../linking/late-inject.js';
import { type Linked, link } from '../linking/link.js';
import { resolve } from '../linking/resolve.js';
import { given } from '../rules/key-of.js';
import type { Slot } from '../scopes/model.js';
import { activate } from './activate.js';
import { slotOf, stateOf } from './layer-state.js';
import { servedTo } from './slots.js';

function linkOrThrow(layer: Layer, wanted?: Dependency): Linked {
  const linked = link(layer, wanted);
  if (linked.problems.length) throw new InjectionError(linked.problems, linked.fresh.find((node) => 'cause' in node.plan)?.plan);
  return linked;
}

/** Checks a key that the code of `asker` has passed to `inject`, as if its plan had listed it. */
function linkLate(asker: Node, key: Key): Slot {
  const { layer } = asker;
  const probe = probeFor(asker, given(key, 'inject'));
  const needed = linkOrThrow(layer, { key: asker.key, node: probe }).fresh.filter((node) => node !== probe);
  activate(needed, layer, linkLate);
  return servedTo(probe, 0, linkLate);
}

/** Checks the rules of an injector that is being created, and builds its eager singletons. */
export function prepareInjector(layer: Layer): void {
  const { fresh, roots } = linkOrThrow(layer);
  stateOf(layer).required = roots;
  activate(fresh, layer, linkLate, true);
}

/** @internal The slot of `node`, which serves `key` in `layer`. What is new in its graph is checked first. */
export function prepare(layer: Layer, key: Key, node = resolve(layer, { key })): Slot {
  if (!node?.checked) activate(linkOrThrow(layer, { key, node }).fresh, layer, linkLate);
  return slotOf(node!);
}
