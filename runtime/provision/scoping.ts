// How each kind of scope keeps its values.
import type { CheckedNode } from '../graph/model.js';
import { nameOf } from '../keys/print.js';
import { context } from './context.js';
import { explain, failure } from './failure.js';
import { keep } from './lifecycle.js';
import type { Producer, Supply } from './producer.js';
import { run } from './requests.js';
import type { Store } from './store.js';

type Cache = Producer['supply'];

/** In a slot, these stand for a value that is `undefined`, and for one that is being built. */
const UNDEFINED = Symbol();
const BUILDING = Symbol();

/** The store that keeps a producer's value, for a request in `store`. */
export function homeOf({ node, home: { store: own } }: Producer, store: Store): Store {
  const { scope } = node;
  if (!scope.opens) return own;
  // A child that was made within the scope ends first, and takes the objects of its own bindings with it.
  let child: Store | undefined;
  for (let home: Store | undefined = store; home; home = home.parent) {
    if (home.scope === scope) return child ?? home;
    if (home === own) child = home;
  }
  const advice = `Get it from injector.openScope(${scope.name}); or, through a Provider, inside that scope's run().`;
  throw failure(['out-of-scope', `${nameOf(node.key)} lives in ${scope.name}, which is not open here`, advice], node);
}

const reentered = (node: CheckedNode): Error =>
  failure(['cycle', `${nameOf(node.key)} was asked for while it was being built`, 'Ask the Provider after construction.'], node);

// A value is made in the store that keeps it, so that a singleton's dependencies can't see the request that first asked for it.
// The next two functions both do this. A shared helper would add a stack frame, and a chain of 1,000 would overflow.

function singleton(producer: Producer, own: Supply): Cache {
  return (_store, make = own) => {
    if (producer.ready === true) return producer.value;
    if (producer.value === BUILDING) throw reentered(producer.node);
    const outer = context.store;
    const home = (context.store = producer.home.store);
    let value: unknown;
    producer.value = BUILDING;
    home.building++;
    try {
      keep(home, producer.node, (value = make(home)));
    } finally {
      producer.value = value;
      home.building--;
      context.store = outer;
    }
    producer.ready = true;
    return value;
  };
}

function opened(producer: Producer, own: Supply): Cache {
  const { node } = producer;
  const { scope } = node;
  const slot = producer.home.root.scopedSlots++;
  return (store, make = own) => {
    const home = store.scope === scope ? store : homeOf(producer, store);
    const { slots } = home;
    let value = slots[slot];
    if (value !== undefined) return fromSlot(node, value);
    const outer = context.store;
    // The store is nearly always current already. Skip the write, which is slow in V8 when an old object gets a young one.
    if (outer !== home) context.store = home;
    slots[slot] = BUILDING;
    home.building++;
    try {
      keep(home, node, (value = make(home)));
      slots[slot] = value === undefined ? UNDEFINED : value;
    } catch (error) {
      slots[slot] = undefined;
      throw error;
    } finally {
      home.building--;
      if (outer !== home) context.store = outer;
    }
    return value;
  };
}

function fromSlot(node: CheckedNode, value: unknown): unknown {
  if (value === BUILDING) throw reentered(node);
  return value === UNDEFINED ? undefined : value;
}

/** Makes a value for a custom scope, which may call for one at any time, as one that refreshes on a timer does. */
function create({ node, home: { store: home } }: Producer, make: Supply): unknown {
  home.building++;
  try {
    const value = run(node, home, make);
    keep(home, node, value);
    return value;
  } finally {
    home.building--;
  }
}

function custom(producer: Producer, make: Supply): Cache {
  const { node } = producer;
  let maker = make;
  let get: (() => unknown) | undefined;
  return (_store, chosen = make) => {
    maker = chosen;
    try {
      get ??= node.scope.wrap!(node.key, () => create(producer, maker));
      return get();
    } catch (error) {
      throw explain(error, node, node);
    } finally {
      maker = make;
    }
  };
}

/** The function that keeps the values of a scoped node. */
export function cacheOf(producer: Producer, make: Supply): Cache {
  const { scope } = producer.node;
  return (scope.wrap ? custom : scope.opens ? opened : singleton)(producer, make);
}
