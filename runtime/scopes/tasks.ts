// Finds async work that waits for itself, such as a hook that awaits `dispose()`. That would otherwise hang in silence.
import { runningTasks } from '../process.js';
import { nodeModule } from './node-modules.js';

/** A factory, a hook or a disposal that is under way; or a call that one of those has made. */
export class Task {
  /** The work that must finish before this can. */
  readonly waitsFor = new Set<Task>();
  /** Only a call has this. It makes the call fail, which breaks a circle of waiting. */
  giveUp: (() => void) | undefined;
  done = false;
  /** Whether it is a stop hook, or work that one has begun. */
  isStopping: boolean | undefined = running.current?.isStopping;

  waitFor(other: Task): void {
    this.waitsFor.add(other);
    // Find each task that `other` waits for, and a call on the way there. If this task is one, that call is the one to fail.
    const reached = new Map([[other, other.giveUp ? other : undefined]]);
    for (const [task, call] of reached)
      for (const next of task.done ? [] : task.waitsFor) if (!reached.has(next)) reached.set(next, next.giveUp ? next : call);
    if (!this.done) reached.get(this)?.giveUp!();
  }
}

/** Work that is under way. */
export interface Work<T = unknown> {
  readonly task: Task;
  readonly promise: Promise<T>;
}

const running: { current?: Task | undefined; count: number; stopTracking?: (() => void) | undefined } = runningTasks;

/** Whether the code that is running is part of a stop hook. */
export const isStopping = (): boolean | undefined => running.current?.isStopping && !running.current.done;

/** Whether the code that is running is part of a factory or a hook. */
export const isInTask = (): boolean => running.current?.done === false;

/** Starts work that others can wait for. */
export function begin<T>(work: (task: Task) => Promise<T>): Work<T> {
  const task = new Task();
  running.count++;
  const promise = work(task);
  const end = (): void => {
    task.done = true;
    if (--running.count) return;
    running.stopTracking?.();
    running.current = running.stopTracking = undefined;
  };
  promise.then(end, end);
  return { task, promise };
}

/** The promise of `work`, which `waiter` is about to await. */
export function join<T>(waiter: Task | undefined, work: Work<T>): Promise<T> {
  waiter?.waitFor(work.task);
  return work.promise;
}

type PromiseHook = (promise: object) => unknown;

/**
 * Has the current task follow its code across `await`, where the engine is Node's. AsyncLocalStorage would also follow
 * timers and sockets, and take a request to a server for part of the factory that started the server.
 */
function trackPromises(): (() => void) | undefined {
  const tasks = new WeakMap<object, Task>();
  try {
    return nodeModule<{ promiseHooks: { createHook(hooks: Record<string, PromiseHook>): () => void } }>(
      'v8',
    )?.promiseHooks.createHook({
      init: (promise) => running.current && tasks.set(promise, running.current),
      before: (promise) => (running.current = tasks.get(promise)),
      after: () => (running.current = undefined),
    });
  } catch {
    return undefined;
  }
}

/** Runs the user's code as part of `task`. */
export function runAs<T>(task: Task, code: () => T): T {
  const outer = running.current;
  running.stopTracking ??= trackPromises();
  running.current = task;
  try {
    return code();
  } finally {
    running.current = outer;
  }
}

/** `promise`, made to call `onAwait` when it, or one that is chained to it, is awaited or returned from an async function. */
function watched<T>(promise: Promise<T>, onAwait: () => void): Promise<T> {
  const plain = Promise.prototype;
  const then = (resolve?: (value: T) => unknown, reject?: () => unknown): Promise<unknown> => {
    // The engine's own callbacks are nameless native functions.
    if (resolve?.name === '' && String(resolve).includes('[native code]')) onAwait();
    return watched(plain.then.call(promise, resolve, reject), onAwait);
  };
  // `await` calls `then` only on a promise whose constructor is not Promise.
  return Object.defineProperties(promise, {
    constructor: { value: undefined },
    then: { value: then },
    finally: { value: (action: () => void) => watched(plain.finally.call(plain.then.call(promise), action), onAwait) },
  });
}

/**
 * Runs a `start`, `dispose` or `getAsync`. It fails with `circular()` if it waits for the very hook or factory that awaits it:
 *
 *     bind(Server).in(Singleton).onStart(async () => await injector.dispose())
 */
export function callUnlessCircular<T>(call: (task: Task | undefined) => Promise<T>, circular: () => Error): Promise<T> {
  const caller = running.current;
  if (!caller || caller.done) return call(undefined);
  const { task, promise } = begin(call);
  const outcome = new Promise<T>((resolve, reject) => {
    promise.then(resolve, reject);
    task.giveUp = () => {
      task.done = true;
      reject(circular());
    };
  });
  return watched(outcome, () => caller.waitFor(task));
}
