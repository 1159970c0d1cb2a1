// How each kind of scope keeps its values.
import type { Node } from '../linking/node.js';
import type { Supplier } from '../rules/descriptions.js';
import { Singleton } from '../rules/scope.js';
import { context } from './context.js';
import { failure } from './failure.js';
import { keep } from './lifecycle.js';
import type { Store } from './store.js';

/** In a slot, these stand for a value that is `undefined`, and for one that is being built. */
const UNDEFINED = Symbol();
const BUILDING = Symbol();

/** The store that keeps `node`'s value, for a request in `store`. */
export function homeOf(node: Node, store: Store): Store {
  const { scope } = node;
  if (!scope.opens) return node.home.store;
  for (let home: Store | undefined = store; home; home = home.parent) if (home.scope === scope) return home;
  const advice = `Get it from injector.openScope(${scope.name}); or, through a Provider, inside that scope's run().`;
  throw failure(['out-of-scope', `${node.key} lives in ${scope.name}, which is not open here`, advice], node);
}

/** Makes a value in its home, so that neither it nor its dependencies see the shorter scopes of whoever asked. */
function create(node: Node, home: Store, make: Supplier): unknown {
  const outer = context.store;
  context.store = home;
  try {
    const value = make(home);
    keep(home, node, value);
    return value;
  } finally {
    context.store = outer;
  }
}

const reentered = (node: Node): Error =>
  failure(['cycle', `${node.key} was asked for while it was being built`, 'Ask the Provider after construction.'], node);

function singleton(node: Node): NonNullable<Node['cached']> {
  return (_store, make) => {
    if (node.ready) return node.value;
    if (node.value === BUILDING) throw reentered(node);
    node.value = BUILDING;
    try {
      node.value = create(node, node.home.store, make);
      node.ready = true;
    } finally {
      if (!node.ready) node.value = undefined;
    }
    return node.value;
  };
}

function opened(node: Node): NonNullable<Node['cached']> {
  const slot = node.layer.tree.slots++;
  return (store, make) => {
    const home = store.scope === node.scope ? store : homeOf(node, store);
    const { slots } = home;
    let value = slots[slot];
    if (value === BUILDING) throw reentered(node);
    if (value !== undefined) return value === UNDEFINED ? undefined : value;
    slots[slot] = BUILDING;
    try {
      value = create(node, home, make);
    } catch (error) {
      slots[slot] = undefined;
      throw error;
    }
    slots[slot] = value === undefined ? UNDEFINED : value;
    return value;
  };
}

function custom(node: Node, make: Supplier): NonNullable<Node['cached']> {
  let maker = make;
  let get: (() => unknown) | undefined;
  return (_store, chosen) => {
    get ??= node.scope.wrap!(node.key, () => create(node, node.home.store, maker));
    maker = chosen;
    try {
      return get();
    } finally {
      maker = make;
    }
  };
}

/** The function that keeps the values of a scoped node. */
export const cacheOf = (node: Node, make: Supplier): NonNullable<Node['cached']> =>
  node.scope === Singleton ? singleton(node) : node.scope.wrap ? custom(node, make) : opened(node);
