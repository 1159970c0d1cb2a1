// How each kind of scope keeps its values.
import type { Node } from '../linking/node.js';
import type { Supplier } from '../rules/descriptions.js';
import { context } from './context.js';
import { explain, failure } from './failure.js';
import { keep } from './lifecycle.js';
import type { Store } from './store.js';
import { run } from './suppliers.js';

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

/**
 * Keeps one value for an injector, or for each open scope. A value is made in its home, so that neither it nor its
 * dependencies see the shorter scopes of whoever asked. It is all one function, to spare the stack of a long chain.
 */
function slotted(node: Node, own: Supplier): NonNullable<Node['cached']> {
  const single: unknown[] | undefined = node.scope.opens ? undefined : [];
  const slot = single ? 0 : node.layer.tree.slots++;
  return (home, make = own) => {
    if (node.ready) return node.value;
    if (single || home.scope !== node.scope) home = homeOf(node, home);
    const slots = single ?? home.slots;
    let value = slots[slot];
    if (value === BUILDING) throw reentered(node);
    if (value !== undefined) return value === UNDEFINED ? undefined : value;
    const { store, keeper } = context;
    context.store = context.keeper = home;
    slots[slot] = BUILDING;
    try {
      value = make(home);
      keep(home, node, value);
    } finally {
      slots[slot] = undefined;
      context.store = store;
      context.keeper = keeper;
    }
    if (!single) slots[slot] = value === undefined ? UNDEFINED : value;
    else node.value = value;
    node.ready = !!single;
    return value;
  };
}

/** Makes a value for a custom scope, which may call for one at any time, as one that refreshes on a timer does. */
function create(node: Node, make: Supplier): unknown {
  const { keeper } = context;
  const home = (context.keeper = node.home.store);
  try {
    const value = run(node, home, make);
    keep(home, node, value);
    return value;
  } finally {
    context.keeper = keeper;
  }
}

function custom(node: Node, make: Supplier): NonNullable<Node['cached']> {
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
export const cacheOf = (node: Node, make: Supplier): NonNullable<Node['cached']> =>
  (node.scope.wrap ? custom : slotted)(node, make);
