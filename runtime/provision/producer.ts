// What provision keeps beside the graph, which it never changes: one producer for each node, and one state for each layer.
import { type CheckedNode, type Layer, NONE } from '../graph/model.js';
import type { Key } from '../keys/key.js';
import { remember } from '../maps.js';
import { provisionState } from '../process.js';
import type { Store } from './store.js';

/** Gives a value, within the open scopes that `store` stands for. */
export type Supply = (store: Store) => unknown;

/** What it takes to give the value of one node. */
export class Producer {
  /** Gives the value, from its scope if it has one. For a scoped node, `make` takes the place of its own way to build one. */
  supply: (store: Store, make?: Supply) => unknown = undefined as never;
  /** The supplier of each dependency. */
  suppliers: readonly Supply[] = NONE;
  /** The producer of each dependency that may need an async factory. */
  asyncTargets: (Producer | undefined)[] | undefined = undefined;
  /** Of a singleton: whether `value` is there. */
  ready = false;
  value: unknown = undefined;
  /** The producers of `inject` calls that the transformer did not record, such as those in a helper function. */
  late: Map<Key, Producer> | undefined = undefined;

  constructor(
    readonly node: CheckedNode,
    /** The state of the injector that keeps its value. */
    readonly home: LayerState,
    /** Checks one of those `inject` calls, and gives what serves it. */
    readonly linkLate: (asker: CheckedNode, key: Key) => Producer,
  ) {}
}

/** What provision keeps for the layer of one injector or private module. */
export class LayerState {
  /** What serves a request, by its key's slot. */
  readonly requests: (Producer | undefined)[] = [];
  /** The singletons that have been requested, by their key's slot. Only an injector with no parent fills this. */
  readonly singletons: unknown[] = [];
  /** The nodes that are built when their scope opens. */
  readonly eager: CheckedNode[] = [];
  /** Of an injector's layer: where its singletons are kept. */
  store!: Store;
  /** The outermost injector's state. All the injectors within it use its `scopedSlots` and `hasEagerScopes`. */
  readonly root: LayerState;
  /** How many places in an open scope's store have been given out. */
  scopedSlots = 0;
  /** Whether any object is built when a request or another such scope opens. */
  hasEagerScopes = false;

  constructor(readonly layer: Layer) {
    this.root = layer.parent ? stateOf(layer.parent).root : this;
  }
}

export const stateOf = (layer: Layer): LayerState =>
  remember<Layer, LayerState>(provisionState, layer, () => new LayerState(layer));

/** The producer of a node that has been compiled. */
export const producerOf = (node: CheckedNode): Producer => provisionState.get(node) as Producer;

/** The nodes that `node` turned out to need, each with the key that its code asked for. */
export const lateTargetsOf = (node: CheckedNode): [Key, CheckedNode][] =>
  [...((provisionState.get(node) as Producer | undefined)?.late ?? [])].map(([key, target]) => [key, target.node]);
