// Lets an adapter check a key, and look at what it needs, without asking for its object.
import type { Layer } from '../runtime/graph/model.js';
import type { Injector } from '../runtime/injector.js';
import type { Key } from '../runtime/keys/key.js';
import { prepare } from '../runtime/provision/prepare.js';
import type { Slot } from '../runtime/scopes/model.js';

/** @internal */
export const layerOf = (injector: Injector): Layer => (injector as unknown as { layer: Layer }).layer;

/** @internal The slot of `key`. It throws what `get` would if anything that the key needs is missing. */
export function linked(injector: Injector, key: Key): Slot {
  return prepare(layerOf(injector), key);
}
