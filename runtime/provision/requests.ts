// The way in from users' code to a node's supplier.
import { type Fault, fail } from '../errors.js';
import { type CheckedNode, NONE } from '../graph/model.js';
import { context } from './context.js';
import { innermost } from './current-scope.js';
import { explain } from './failure.js';
import type { Producer, Supply } from './producer.js';
import type { Store } from './store.js';

/** Calls a supplier on behalf of `node`, and words what it throws. */
export function run(node: CheckedNode, store: Store, supply: Supply): unknown {
  const { frame, store: outer } = context;
  context.store = store;
  try {
    return supply(store);
  } catch (error) {
    throw explain(error, context.frame === frame ? node : context.frame!.node, node);
  } finally {
    context.frame = frame;
    context.store = outer;
  }
}

export const disposedFault: Fault = ['disposed', 'this injector or scope has been disposed'];

/** The store in which `node` is requested from `store`: that of the current scope, if it needs one. */
export function storeFor(node: CheckedNode, store: Store): Store {
  if (node.holds !== NONE) store = innermost(store);
  if (store.closed) fail(disposedFault, node.key);
  return store;
}

/** What `get` does, on an injector or a provider. */
export function request(producer: Producer, store: Store): unknown {
  if (producer.ready === true && !store.closed) return producer.value;
  return run(producer.node, storeFor(producer.node, store), producer.supply);
}
