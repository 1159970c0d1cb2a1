// What provision keeps beside the graph, which it never changes: a slot for each node, and a state for each layer.
import type { Layer, Node } from '../graph/model.js';
import type { Key } from '../keys/key.js';
import { provisionState } from '../process.js';
import type { Home, Slot } from '../scopes/model.js';
import { Singleton } from '../scopes/scope.js';

/** @internal A home that looks keys up in a layer. */
export interface LayerHome extends Home {
  /** Itself, or a view of `home`, that looks keys up in the layer of `state`. */
  viewOf(home: Home, state: LayerState): unknown;
}

/** @internal What provision keeps for the layer of one injector or private module. */
export class LayerState {
  /** What serves a request, by its key's number. */
  readonly requests: (Slot | undefined)[] = [];
  /** The same, for the keys of local classes, which it must not keep alive. */
  readonly localRequests = new WeakMap<Key, Slot>();
  /** Its own slots that are built when a request or another such scope opens. */
  readonly eager: Slot[] = [];
  /** The outermost injector's state. */
  readonly root: LayerState;
  /** Of that: whether any injector of the family has such slots. */
  hasEagerScopes = false;
  /** Of an injector's layer: the injector, and the nodes that its rules have asked for, wherever those live. */
  injector!: LayerHome;
  required!: readonly Node[];

  constructor(readonly layer: Layer) {
    this.root = layer.parent ? stateOf(layer.parent).root : this;
  }
}

/** @internal */
export const stateOf = (layer: Layer): LayerState =>
  (provisionState.get(layer) ?? provisionState.set(layer, new LayerState(layer)).get(layer)) as LayerState;

/** @internal The slot of a node that has passed its checks. */
export const slotOf = (node: Node): Slot => provisionState.get(node) as Slot;

/** @internal The `Injector` that a binding in `layer` gets. It looks keys up in that layer, with the scopes that `home` sees. */
export function injectorFor(layer: Layer, home: Home): unknown {
  const { injector } = stateOf(layer.owner);
  return injector.viewOf(home.nearest((each) => each === injector || each.scope !== Singleton) ?? injector, stateOf(layer));
}
