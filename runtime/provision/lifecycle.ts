// Notes which objects have hooks or a disposer, and stops them.
import { InjectionError, type Problem, problemOf } from '../errors.js';
import { type CheckedNode, stepOf } from '../graph/model.js';
import { describe, nameOf } from '../keys/print.js';
import { alreadyOwned } from '../process.js';
import { inOrder } from './order.js';
import { stateOf } from './producer.js';
import type { Kept, Store } from './store.js';
import { type Task, begin, callUnlessCircular, join, runAs } from './tasks.js';

const symbols = Symbol as { dispose?: symbol; asyncDispose?: symbol };
/** Where the engine has none, these are the symbols that compilers fall back on. */
export const ASYNC_DISPOSE = symbols.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
const DISPOSE = symbols.dispose ?? Symbol.for('Symbol.dispose');

type Disposer = () => unknown;

function disposerOf(value: unknown): Disposer | undefined {
  const object = value as Record<symbol, unknown> | null | undefined;
  const disposer = object?.[ASYNC_DISPOSE] ?? object?.[DISPOSE];
  return typeof disposer === 'function' ? (disposer as Disposer) : undefined;
}

/** Notes that `value` was made elsewhere, so that no injector disposes it. */
export function disown(value: unknown): void {
  if (disposerOf(value)) alreadyOwned.add(value as object);
}

/** Notes a new scoped value, if it has anything to start or to stop. */
export function keep(store: Store, node: CheckedNode, value: unknown): void {
  if (disposerOf(value) !== undefined || node.onStart !== undefined || node.onStop !== undefined) noteHooks(store, node, value);
}

function noteHooks(store: Store, node: CheckedNode, value: unknown): void {
  const { onStart, onStop } = node;
  if (node.plan.foreign) disown(value);
  // Node's request has a disposer. It must not cost its scope the quick way to end.
  if (node.plan.foreign && !onStart && !onStop) return;
  const { kept } = store.lifecycle;
  const identity = Object(value) === value ? value : {};
  const known = kept.get(identity);
  if (known) {
    known.onStart = onStart ?? known.onStart;
    known.onStop = onStop ?? known.onStop;
    return;
  }
  // A link or a factory that only passes an object on does not own it. Nor may an injector dispose itself, or one around it.
  const disposes =
    !!disposerOf(value) &&
    !alreadyOwned.has(value as object) &&
    !store.nearest((each) => each === (value as { store?: Store }).store);
  if (!disposes && !onStart && !onStop) return;
  if (disposes) alreadyOwned.add(value as object);
  kept.set(identity, { value, node, onStart, onStop, disposes });
  store.updateParent();
}

/** A hook that threw, and what it threw. */
export type HookFailure = readonly [Problem, unknown];

export function hookFailure({ node }: Kept, doing: string, cause: unknown): HookFailure {
  return [
    problemOf(['hook-failed', `${doing} ${nameOf(node.key)} threw ${describe(cause)}`], [stepOf({ key: node.key }, node)]),
    cause,
  ];
}

/** One error for all these failures. The first is its cause. */
export const hooksError = (failures: readonly HookFailure[]): InjectionError =>
  new InjectionError(
    failures.map(([problem]) => problem),
    { cause: failures[0]![1] },
  );

/** The error of a call of `start` or `dispose` that waits for the very hook or factory that awaits it. */
export const circularCall = (name: string): InjectionError =>
  new InjectionError([
    problemOf(['cycle', `${name}() is awaited by a hook or a factory that it waits for`, `Call ${name}() there without await.`]),
  ]);

/** Stops these, last first. What a failed or unfinished `start` never started is not stopped. */
async function stop(store: Store, all: Kept[], task: Task, failures: HookFailure[]): Promise<void> {
  for (const kept of all.reverse()) {
    const { value, onStart, onStop, started, disposes } = kept;
    if (kept.stopped) continue;
    kept.stopped = true;
    try {
      if (onStop && (started || !onStart || !store.lifecycle.starts)) await runAs(task, () => onStop(value));
      else if (disposes) await runAs(task, () => disposerOf(value)?.call(value));
    } catch (cause) {
      failures.push(hookFailure(kept, 'stopping', cause));
    }
    if (disposes) alreadyOwned.delete(value as object);
  }
}

/**
 * Disposes the stores within `store`, then what it keeps, dependents first. Every hook runs; those that threw are added to
 * `failures`. A driver (see order.ts) with an `onStop`, such as a server, stops before all that, while requests still work.
 */
export function close(store: Store, failures: HookFailure[], waiter?: Task): Promise<void> {
  const { lifecycle } = store;
  const { pending, children, kept } = lifecycle;
  const end = (): void => {
    store.ended = true;
    if (!store.parent) stateOf(store.layer).singletons.length = 0;
  };
  lifecycle.closing ??= begin(async (task) => {
    const drivers = lifecycle.starts ? [] : inOrder(store, [])[1];
    const drains = drivers.some(({ onStop }) => onStop);
    if (!drains) end();
    await Promise.resolve();
    if (drains) await stop(store, drivers, task, failures);
    end();
    while (pending.size) await Promise.allSettled([...pending.values()].map((work) => join(task, work)));
    for (const child of [...children].reverse()) await close(child, failures, task);
    if (kept.size) await stop(store, inOrder(store, []).flat(), task, failures);
    kept.clear();
    store.updateParent();
  });
  return join(waiter, lifecycle.closing);
}

/** What `dispose` does. */
export function dispose(store: Store): Promise<void> {
  // A scope that has kept nothing, as most requests have not, only has to refuse further requests.
  if (!store.usedLifecycle && store.parent) {
    store.ended = true;
    return Promise.resolve();
  }
  const failures: HookFailure[] = [];
  const closeOrThrow = async (task: Task | undefined): Promise<void> => {
    await close(store, failures, task);
    if (failures.length) throw hooksError(failures);
  };
  return callUnlessCircular(closeOrThrow, () => circularCall('dispose'));
}
