// Builds what must be there from the start, and runs the `onStart` hooks.
import { InjectionError, fail } from '../errors.js';
import type { CheckedNode } from '../graph/model.js';
import { provideAsync } from './async.js';
import { type HookFailure, circularCall, close, hookFailure, hooksError } from './lifecycle.js';
import { inOrder } from './order.js';
import { producerOf, stateOf } from './producer.js';
import { disposedFault } from './requests.js';
import type { Kept, Store } from './store.js';
import { type Task, callUnlessCircular, join, runAs } from './tasks.js';

function nodesToStart({ layer, scope }: Store): CheckedNode[] {
  if (!scope.opens) {
    return [
      ...layer.owner.nodes.filter((node) => (node.onStart || node.awaits) && (node.scope === scope || node.scope.wrap)),
      ...stateOf(layer.owner).eager.filter((node) => !node.scope.opens),
    ];
  }
  return layer.chain
    .flatMap((each) => [...each.nodes.filter((node) => node.onStart), ...stateOf(each).eager])
    .filter((node) => node.scope === scope);
}

/** Runs each `onStart` that has yet to run: of what `store` keeps, and of what `roots` need from the stores around it. */
async function runHooks(store: Store, roots: readonly CheckedNode[], waiter: Task | undefined): Promise<void> {
  const outer: Kept[] = [];
  for (let each = store.parent; each; each = each.parent) outer.push(...each.lifecycle.kept.values());
  const unstarted = (): Kept[] =>
    inOrder(store, roots, outer)
      .flat()
      .filter((kept) => kept.onStart && !kept.started);
  // A hook may build more, through a provider.
  for (let waiting; (waiting = unstarted()).length;) {
    for (const kept of waiting) {
      if (store.closed) return;
      try {
        kept.starting ??= store.track((task) => Promise.resolve().then(() => runAs(task, () => kept.onStart!(kept.value))));
        await join(waiter, kept.starting);
        kept.started = true;
      } catch (cause) {
        // It may belong to a store around this one, which lives on.
        kept.starting = undefined;
        throw hooksError([hookFailure(kept, 'starting', cause)]);
      }
    }
  }
}

async function startOrClose(store: Store, waiter: Task | undefined): Promise<void> {
  const { lifecycle } = store;
  if (store.closed || lifecycle.closing) fail(disposedFault);
  lifecycle.starts++;
  const errors: InjectionError[] = [];
  try {
    const nodes = nodesToStart(store);
    const outcomes = await Promise.allSettled(nodes.map((node) => provideAsync(producerOf(node), store, waiter)));
    for (const outcome of outcomes) if (outcome.status === 'rejected') errors.push(outcome.reason as InjectionError);
    if (errors.length) throw errors[0]!;
    await runHooks(store, [...nodes, ...store.layer.nodes], waiter);
  } catch (error) {
    const failures: HookFailure[] = [];
    await close(store, failures, waiter);
    const { problems: first, cause } = error as InjectionError;
    // A factory that fails fails all that need it, and is still one problem.
    const problems = [...first];
    for (const other of errors.flatMap((each) => each.problems))
      if (!problems.some(({ code, key }) => code === other.code && (key === other.key || code === 'disposed')))
        problems.push(other);
    for (const [problem] of failures) problems.push(problem);
    throw problems.length > first.length ? new InjectionError(problems, { cause }) : error;
  }
  if (store.closed) fail(disposedFault);
  lifecycle.starts--;
}

/** What `start` does. If any of it fails, the store is disposed. */
export const start = (store: Store): Promise<void> =>
  callUnlessCircular(
    (task) => startOrClose(store, task),
    () => circularCall('start'),
  );
