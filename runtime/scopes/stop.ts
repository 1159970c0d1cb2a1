// Closes a home: laws 6, 8 and 9.
import { InjectionError, problemOf } from '../errors.js';
import { lifecycleOf, updateParent } from './home.js';
import { type Home, Phase, type Resource, type Slot } from './model.js';
import { inOrder } from './order.js';
import { type HookFailure, stop, throwAny } from './resources.js';
import { Singleton } from './scope.js';
import { type Task, type Work, begin, callUnlessCircular, join } from './tasks.js';

/** The error of a call of `start` or `dispose` that waits for the very hook or factory that awaits it. */
export const circularCall = (name: string): InjectionError =>
  new InjectionError([
    problemOf(['cycle', `${name}() is awaited by a hook or a factory that it waits for`, `Call ${name}() there without await.`]),
  ]);

export const resourcesOf = (home: Home): Resource[] => [...lifecycleOf(home).resources.values()];

/** The latest first. */
const childrenOf = (home: Home): Home[] => [...lifecycleOf(home).children].reverse();

/** The servers of the injectors in `home`, in the order in which they stop. Those within an open scope may serve a request in flight. */
function serversIn(home: Home): Resource[] {
  const { starts } = lifecycleOf(home);
  const within = (opens?: boolean): Resource[] =>
    childrenOf(home).flatMap((child) => (child.scope?.opens === opens ? serversIn(child) : []));
  const own = home.scope === Singleton ? inOrder(resourcesOf(home).filter((each) => each.home === home))[1] : [];
  // One that has yet to start serves nobody, and its `onStart` may be waiting for its `Lifetime`.
  const serving = own.filter(({ onStart, started = !starts }) => started || !onStart);
  return [...within(), ...serving.reverse(), ...within(true)];
}

function refuse(home: Home): void {
  home.phase ||= Phase.Closing;
  lifecycleOf(home).controller?.abort();
  childrenOf(home).forEach(refuse);
}

const runningIn = (home: Home): Work[] => [...lifecycleOf(home).running, ...childrenOf(home).flatMap(runningIn)];

/** Waits until no factory or hook is running in `home`, or within it. */
async function settle(home: Home, waiter: Task | undefined): Promise<void> {
  for (let work; (work = runningIn(home)).length;) await Promise.allSettled(work.map((each) => join(waiter, each)));
}

/** Closes the homes within `home`, then stops its objects, dependents first. A hook may build more of either, which stops later. */
async function stopAll(home: Home, failures: HookFailure[], waits: boolean, task: Task): Promise<void> {
  const lifecycle = lifecycleOf(home);
  for (;;) {
    if (waits) await settle(home, task);
    const children = childrenOf(home).filter(({ phase }) => phase !== Phase.Closed);
    for (const child of children) await close(child, failures, waits, task);
    if (children.length) continue;

    const { added } = lifecycle;
    const resources = resourcesOf(home);
    if (!resources.length) return;
    for (const resource of resources.length > 1 ? inOrder(resources).flat().reverse() : resources) {
      lifecycle.stoppingNow = resource.slot;
      await stop(resource, failures, task);
      if (lifecycle.added > added || lifecycle.children.size) break;
    }
  }
}

/** Disposes `home`, once. Every hook runs; those that threw are added to `failures`. If it `waits`, it lets factories end first. */
export function close(home: Home, failures: HookFailure[], waits: boolean, waiter?: Task): Promise<void> {
  const lifecycle = lifecycleOf(home);
  if (!lifecycle.closing) {
    // Law 8: servers stop first, while all else still works.
    const servers = serversIn(home).filter(({ onStop, dispose }) => onStop ?? dispose);
    lifecycle.closing = begin(async (task) => {
      await Promise.resolve();
      for (const server of servers) await stop(server, failures, task);
      refuse(home);
      await stopAll(home, failures, waits, task);
      home.phase = Phase.Closed;
      updateParent(home);
    });
    if (!servers.length) refuse(home);
  }
  return join(waiter, lifecycle.closing);
}

/** Stops the objects in `home`, but for those of `spared`, in the order of `close`. It leaves `home` open. */
export async function stopExcept(home: Home, spared: ReadonlySet<Slot>, failures: HookFailure[]): Promise<void> {
  const isDue = ({ slot }: Resource): boolean => !spared.has(slot);
  for (const server of serversIn(home).filter(isDue)) await stop(server, failures);
  lifecycleOf(home).controller?.abort();
  for (const child of childrenOf(home)) {
    const isNeeded = [...spared].some(({ owner }) => owner.nearest((each) => each === child));
    await (isNeeded ? stopExcept(child, spared, failures) : close(child, failures, true));
  }
  for (const resource of inOrder(resourcesOf(home).filter(isDue)).flat().reverse()) await stop(resource, failures);
}

/** A home that has kept nothing, as most requests have not, only has to refuse further requests. Gives whether it is one. */
export function endIfEmpty(home: Home): boolean {
  if (!home.lifecycle) home.phase = Phase.Closed;
  return !home.lifecycle;
}

/** What `dispose` does. */
export function dispose(home: Home): Promise<void> {
  if (endIfEmpty(home)) return Promise.resolve();
  const closeOrThrow = async (task: Task | undefined): Promise<void> => {
    const failures: HookFailure[] = [];
    await close(home, failures, true, task);
    // A failed start has closed it without waiting.
    await settle(home, task);
    throwAny([...failures, ...((home.lifecycle!.unreported?.splice(0) ?? []) as HookFailure[])]);
  };
  return callUnlessCircular(closeOrThrow, () => circularCall('dispose'));
}
