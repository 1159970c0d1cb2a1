// Builds what must be there from the start, and runs the `onStart` hooks: laws 5 and 9.
import { InjectionError, fail } from '../errors.js';
import { provideAsync } from './async.js';
import { findHome, lifecycleOf, phaseOf, track } from './home.js';
import type { Home, Resource, Slot } from './model.js';
import { inOrder, reachedFrom, slotsOf } from './order.js';
import { disposedFault } from './requests.js';
import { type HookFailure, hookFailure, runHook, throwAny } from './resources.js';
import { Transient } from './scope.js';
import { circularCall, close, resourcesOf } from './stop.js';
import { type Task, callUnlessCircular, join } from './tasks.js';

function checkOpen(home: Home): void {
  if (phaseOf(home) || home.lifecycle?.closing) fail(disposedFault);
}

const isUnstarted = ({ onStart, started, stopping }: Resource): boolean => !!onStart && !started && !stopping;

/** Runs the `onStart` of `resource`, or waits for whoever is running it. */
async function startOne(resource: Resource, waiter: Task | undefined, isAtOnce?: boolean): Promise<void> {
  resource.starting ??= track(resource.slot, resource.home, async (task) => {
    resource.started = false;
    // The hook may call `start`, which must find it running.
    if (!isAtOnce) await Promise.resolve();
    try {
      const result = runHook(resource, resource.onStart!, task);
      if (Object(result) === result) await result;
      resource.started = true;
    } catch (cause) {
      // Its home may lie round the one that is starting, and live on. A later start then tries again.
      resource.starting = undefined;
      throwAny([hookFailure(resource, 'starting', cause)]);
    }
  });
  await join(waiter, resource.starting);
}

/** Runs the `onStart` of a new object before anyone gets that. Nothing waits for an async one to end. */
export const startAtOnce = (resource: Resource): Promise<void> => startOne(resource, undefined, true);

/** Runs each `onStart` that has yet to run, of the objects in `home` that `roots` reach. It leaves `home` open if one fails. */
export async function startReached(home: Home, roots: readonly Slot[]): Promise<void> {
  if (!roots.length) return;
  for (const resource of inOrder(resourcesOf(home).filter(isUnstarted), roots).flat()) await startOne(resource, undefined);
}

/** Runs each `onStart` that has yet to run: of what `home` keeps, and of what that and `roots` need from the homes round it. */
async function runHooks(home: Home, roots: readonly Slot[], waiter: Task | undefined): Promise<void> {
  const keptBy = (keeper: Home): Resource[] =>
    keeper.lifecycle ? resourcesOf(keeper).filter((each) => each.home === keeper) : [];
  const around = (keeper: Home | undefined): Resource[] => (keeper ? [...around(keeper.parent), ...keptBy(keeper)] : []);
  // A hook may build more, through a provider.
  for (;;) {
    const waiting = inOrder(around(home).filter(isUnstarted), [...slotsOf(keptBy(home)), ...roots]).flat();
    for (const resource of waiting) resource.started ??= false;
    for (const resource of waiting) {
      checkOpen(home);
      if (isUnstarted(resource)) await startOne(resource, waiter);
    }
    if (!waiting.length) return;
  }
}

/** Whether `start` builds it. A request may never need a value that is only async, so an open scope leaves those for later. */
const isBuiltAtStart = ({ scope, onStart, eager, awaits }: Slot): boolean =>
  scope !== Transient && (!!onStart || eager || (awaits && !scope.opens));

/** Builds and starts `slots`, which come dependencies first, and no others. Where no hook or factory is async, it is done on return. */
export async function startOnly(slots: readonly Slot[]): Promise<void> {
  const missing = slots.filter((slot) => isBuiltAtStart(slot) && !slot.ready && findHome(slot, slot.owner));
  if (missing.length) await Promise.all(missing.map((slot) => provideAsync(slot, slot.owner, undefined)));
  const wanted = new Set(slots);
  const resources = [...new Set(slots.map(({ owner }) => owner))].flatMap(resourcesOf).filter(({ slot }) => wanted.has(slot));
  for (const resource of inOrder(resources.filter(isUnstarted), slots).flat()) {
    const starting = isUnstarted(resource) && startAtOnce(resource);
    if (!resource.started) await starting;
  }
}

async function startOrClose(home: Home, roots: readonly Slot[], waiter: Task | undefined): Promise<void> {
  checkOpen(home);
  const lifecycle = lifecycleOf(home);
  const errors: InjectionError[] = [];
  lifecycle.starts++;
  try {
    const slots = reachedFrom(roots).filter((slot) => isBuiltAtStart(slot) && findHome(slot, home));
    const builds = slots.map((slot) => provideAsync(slot, home, waiter));
    for (const build of builds) build.catch((error: InjectionError) => errors.push(error));
    await Promise.all(builds);
    await runHooks(home, [...slots, ...roots], waiter);
  } catch (error) {
    // A factory that fails fails all that need it, and is still one problem. Those that the abort will fail are none.
    const all = [error as InjectionError, ...errors].flatMap(({ problems }) => problems).reverse();
    const byCause = new Map(all.map((each) => [each.code + (each.code === 'disposed' ? '' : each.key?.id), each]));
    const failures: HookFailure[] = [];
    if (!lifecycle.closing && !phaseOf(home)) await close(home, failures, false, waiter);
    const distinct = new Set(byCause.values());
    const problems = [...all.reverse().filter((each) => distinct.delete(each)), ...failures.map(([problem]) => problem)];
    throw problems.length > (error as InjectionError).problems.length ? new InjectionError(problems, error as Error) : error;
  }
  checkOpen(home);
  lifecycle.starts--;
}

/** Starts all that `roots` need, wherever that lives. If any of it fails, `home` is disposed. */
export const start = (home: Home, roots: readonly Slot[]): Promise<void> =>
  callUnlessCircular(
    (task) => startOrClose(home, roots, task),
    () => circularCall('start'),
  );
