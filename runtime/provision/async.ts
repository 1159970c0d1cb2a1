// Provision that waits for async factories. Values travel in boxes, since a promise would unwrap one with a `then`.
import { InjectionError, fail } from '../errors.js';
import type { CheckedNode } from '../graph/model.js';
import { Transient } from '../graph/scope.js';
import { nameOf } from '../keys/print.js';
import { explain, failure } from './failure.js';
import { assemble } from './frame.js';
import type { Producer, Supply } from './producer.js';
import { disposedFault, run, storeFor } from './requests.js';
import { homeOf } from './scoping.js';
import type { Store } from './store.js';
import { type Task, type Work, callUnlessCircular, join, runAs } from './tasks.js';

type Box = readonly [unknown];

/** Waits for them all, even after one has failed, so that nothing is left running unseen. */
async function settle<T>(work: readonly (T | Promise<T>)[]): Promise<T[]> {
  await Promise.allSettled(work);
  return Promise.all(work);
}

const explained = <T>(promise: Promise<T>, node: CheckedNode): Promise<T> =>
  promise.catch((error: unknown) => Promise.reject(explain(error, node, node)));

async function build(producer: Producer, store: Store, task: Task): Promise<Box> {
  // Wait a tick. The caller's stack may be deep, and the caller must note this work as pending before the user's code runs.
  await Promise.resolve();
  const { node, asyncTargets, supply } = producer;
  const suppliers = await settle(
    producer.suppliers.map(async (supplier, index): Promise<Supply> => {
      const target = asyncTargets?.[index];
      if (!target || node.plan.dependencies[index]!.mode === 'promise') return supplier;
      const [value] = await provideAsync(target, store, task);
      return () => value;
    }),
  );
  if (store.closed) fail(disposedFault, node.key);
  let make = assemble(producer, suppliers, true);
  if (node.plan.awaited) {
    const value = await explained(Promise.resolve(runAs(task, () => run(node, store, make))), node);
    make = () => value;
  }
  return [run(node, store, node.scope === Transient ? make : () => supply(store, make))];
}

/** Thrown by `absent`, to ask a scope for its value without building one. `explain` lets an `InjectionError` through as it is. */
const NOT_THERE = /* @__PURE__ */ new InjectionError([]);

function absent(): never {
  throw NOT_THERE;
}

/** A producer's value, after the async factories that it needs have run, each scoped one once. `waiter` will await it. */
export async function provideAsync(producer: Producer, store: Store, waiter: Task | undefined): Promise<Box> {
  const { node, supply } = producer;
  if (!node.async) return [run(node, store, supply)];
  const buildIn = (home: Store, subject?: CheckedNode): Work<Box> => home.track((task) => build(producer, home, task), subject);
  if (node.scope === Transient) return join(waiter, buildIn(store));
  const home = homeOf(producer, store);
  try {
    return [supply(home, absent)];
  } catch (error) {
    if (error !== NOT_THERE) throw explain(error, node, node);
  }
  const pending = home.lifecycle.pending.get(node) as Work<Box> | undefined;
  return join(waiter, pending ?? buildIn(home, node));
}

async function awaitValue(producer: Producer, from: Store, waiter: Task | undefined): Promise<unknown> {
  const { node } = producer;
  const store = storeFor(node, from);
  const [value] = await explained(provideAsync(producer, store, waiter), node);
  if (store.closed) fail(disposedFault, node.key);
  if (typeof (value as { then?: unknown } | null | undefined)?.then !== 'function') return value;
  const advice = 'Use get, after start() if it needs an async factory.';
  throw failure(['provision-failed', `${nameOf(node.key)} has a then method, so a promise can't carry it`, advice], node);
}

/** What `getAsync` does, and what a `Promise<T>` dependency is. */
export function requestAsync(producer: Producer, store: Store): Promise<unknown> {
  const { node } = producer;
  return callUnlessCircular(
    (task) => awaitValue(producer, store, task),
    () =>
      failure(
        ['cycle', `${nameOf(node.key)} is awaited by an async factory that it needs`, 'Await it after the factory has returned.'],
        node,
      ),
  );
}
