// Provision that waits for async factories. Values travel in boxes, since a promise would unwrap one with a `then`.
import { InjectionError, fail } from '../errors.js';
import type { Node } from '../linking/node.js';
import type { Supplier } from '../rules/descriptions.js';
import { Transient } from '../rules/scope.js';
import { explain, failure } from './failure.js';
import { disposedFault, run, storeFor } from './requests.js';
import { homeOf } from './scoping.js';
import type { Store } from './store.js';
import { assemble } from './suppliers.js';

type Box = readonly [unknown];

/** Waits for them all, even after one has failed, so that nothing is left running unseen. */
async function settle<T>(work: readonly (T | Promise<T>)[]): Promise<T[]> {
  await Promise.allSettled(work);
  return Promise.all(work);
}

async function build(node: Node, store: Store): Promise<Box> {
  // Leave the caller's stack: it may be deep, and it must note this work before any of the user's code runs.
  await Promise.resolve();
  const { plan, targets, cached } = node;
  const suppliers = await settle(
    node.suppliers.map(async (supplier, index): Promise<Supplier> => {
      const { mode } = plan.dependencies[index]!;
      if (!targets[index]!.async || mode === 'provider' || mode === 'promise') return supplier;
      const [value] = await provideAsync(targets[index]!, store);
      return () => value;
    }),
  );
  if (store.closed) fail(disposedFault, node.key);
  let make = assemble(node, suppliers, true);
  if (plan.awaited) {
    const value = await Promise.resolve(run(node, store, make)).catch((error: unknown) =>
      Promise.reject(explain(error, node, node)),
    );
    make = () => value;
  }
  return [run(node, store, cached ? () => cached(store, make) : make)];
}

/** Of this class, so that nothing on the way wraps it. */
const NOT_THERE = /* @__PURE__ */ new InjectionError([]);

function absent(): never {
  throw NOT_THERE;
}

/** The value of `node`, after the async factories that it needs have run, each scoped one once. */
export async function provideAsync(node: Node, store: Store): Promise<Box> {
  if (!node.async) return [run(node, store, node.supply)];
  if (node.scope === Transient) return store.during(build(node, store));
  const home = homeOf(node, store);
  try {
    return [node.cached!(home, absent)];
  } catch (error) {
    if (error !== NOT_THERE) throw explain(error, node, node);
  }
  return (home.pending?.get(node) as Promise<Box> | undefined) ?? home.during(build(node, home), node);
}

/** What `getAsync` does, and what a `Promise<T>` dependency is. */
export async function requestAsync(node: Node, from: Store): Promise<unknown> {
  const store = storeFor(node, from);
  const [value] = await provideAsync(node, store).catch((error: unknown) => Promise.reject(explain(error, node, node)));
  if (store.closed) fail(disposedFault, node.key);
  if (typeof (value as { then?: unknown } | null | undefined)?.then !== 'function') return value;
  throw failure(
    [
      'provision-failed',
      `${node.key} has a then method, so a promise can't carry it`,
      'Use get, after start() if it needs an async factory.',
    ],
    node,
  );
}
