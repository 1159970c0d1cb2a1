// How each kind of scope keeps its values.
import type { Node } from '../linking/node.js';
import type { Supplier } from '../rules/descriptions.js';
import { context } from './context.js';
import { explain, failure } from './failure.js';
import { keep } from './lifecycle.js';
import { run } from './requests.js';
import type { Store } from './store.js';

type Cache = NonNullable<Node['cached']>;

/** In a slot, these stand for a value that is `undefined`, and for one that is being built. */
const UNDEFINED = Symbol();
const BUILDING = Symbol();

/** The store that keeps `node`'s value, for a request in `store`. */
export function homeOf(node: Node, store: Store): Store {
  const { scope } = node;
  if (!scope.opens) return node.home.store;
  // A child that was made within the scope ends first, and takes the objects of its own bindings with it.
  let child: Store | undefined;
  for (let home: Store | undefined = store; home; home = home.parent) {
    if (home.scope === scope) return child ?? home;
    if (home === node.home.store) child = home;
  }
  const advice = `Get it from injector.openScope(${scope.name}); or, through a Provider, inside that scope's run().`;
  throw failure(['out-of-scope', `${node.key} lives in ${scope.name}, which is not open here`, advice], node);
}

const reentered = (node: Node): Error =>
  failure(['cycle', `${node.key} was asked for while it was being built`, 'Ask the Provider after construction.'], node);

// A value is made in its home, so that neither it nor its dependencies see the shorter scopes of whoever asked. The
// next two functions both see to that: a shared helper would cost a chain of 1,000 its stack.

function singleton(node: Node, own: Supplier): Cache {
  return (_store, make = own) => {
    if (node.ready) return node.value;
    if (node.value === BUILDING) throw reentered(node);
    const outer = context.store;
    const home = (context.store = node.home.store);
    let value: unknown;
    node.value = BUILDING;
    home.building++;
    try {
      keep(home, node, (value = make(home)));
    } finally {
      node.value = value;
      home.building--;
      context.store = outer;
    }
    node.ready = true;
    return value;
  };
}

function opened(node: Node, own: Supplier): Cache {
  const { scope } = node;
  const slot = node.layer.tree.slots++;
  return (store, make = own) => {
    const home = store.scope === scope ? store : homeOf(node, store);
    const { slots } = home;
    let value = slots[slot];
    if (value !== undefined) return held(node, value);
    const outer = context.store;
    // It is nearly always there already, and writing a young object into an old one is slow.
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

function held(node: Node, value: unknown): unknown {
  if (value === BUILDING) throw reentered(node);
  return value === UNDEFINED ? undefined : value;
}

/** Makes a value for a custom scope, which may call for one at any time, as one that refreshes on a timer does. */
function create(node: Node, make: Supplier): unknown {
  const home = node.home.store;
  home.building++;
  try {
    const value = run(node, home, make);
    keep(home, node, value);
    return value;
  } finally {
    home.building--;
  }
}

function custom(node: Node, make: Supplier): Cache {
  let maker = make;
  let get: (() => unknown) | undefined;
  return (_store, chosen = make) => {
    maker = chosen;
    try {
      get ??= node.scope.wrap!(node.key, () => create(node, maker));
      return get();
    } catch (error) {
      throw explain(error, node, node);
    } finally {
      maker = make;
    }
  };
}

/** The function that keeps the values of a scoped node. */
export const cacheOf = (node: Node, make: Supplier): Cache =>
  (node.scope.wrap ? custom : node.scope.opens ? opened : singleton)(node, make);
