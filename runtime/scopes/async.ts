// Provision that waits for async factories. Values travel in boxes, since a promise would unwrap one with a `then`.
import { InjectionError, fail } from '../errors.js';
import { nameOf } from '../keys/print.js';
import { homeOf, inScope } from './caches.js';
import { asAsked, atHome, withCurrent } from './current-scope.js';
import { explain, failure } from './failure.js';
import { behind, lifecycleOf, track } from './home.js';
import type { Getter, Home, Slot } from './model.js';
import { admit, answerer, disposedFault, phaseFor, run } from './requests.js';
import { keep } from './resources.js';
import { Transient } from './scope.js';
import { type Task, begin, callUnlessCircular, join, runAs } from './tasks.js';

type Box = [unknown];

/** Gives a check that fails if `home` has begun to close, or has closed, since this call. */
function stillOpen(slot: Slot, home: Home): () => void {
  const phase = phaseFor(home, slot);
  admit(home, slot, true);
  return () => phaseFor(home, slot) > phase && fail(disposedFault, slot.key);
}

/** Awaits an async factory, which `dispose` waits for too, and offers its value to its scope. */
async function runFactory(slot: Slot, home: Home, make: Getter, offer: (make: Getter) => Box, task: Task): Promise<Box> {
  let value: unknown;
  let isTaken = false;
  try {
    value = await runAs(task, () => run(slot, home, make));
  } catch (error) {
    throw explain(error, slot);
  }
  try {
    return offer(() => ((isTaken = true), value));
  } finally {
    // A policy may have found another value meanwhile.
    if (!isTaken) keep(slot, home, value, true);
  }
}

async function build(slot: Slot, home: Home, asker: Home, task: Task): Promise<Box> {
  const check = stillOpen(slot, home);
  // Wait a tick. The caller's stack may be deep, and the caller must note this build before the user's code runs.
  await Promise.resolve();
  check();
  // Law 9: the first failure is told at once. `dispose` still waits for the other factories.
  const getters = await Promise.all(
    slot.getters.map(async (getter, index): Promise<Getter> => {
      const target = slot.targets[index]!;
      const { mode } = slot.needs[index]!;
      if (!target.async || mode === 'promise' || mode === 'provider') return getter;
      const [value] = await provideAsync(target, home, task);
      return () => value;
    }),
  );
  check();
  const make = slot.assemble(getters);
  const offer = (own: Getter): Box => [run(slot, asker, inScope(slot, own))];
  if (!slot.awaited) return offer(make);
  const factory = async (own: Task): Promise<Box> => {
    // The factory may call `dispose`, which must find it running.
    await Promise.resolve();
    return runFactory(slot, home, make, offer, own);
  };
  return join(task, track(slot, behind(home), factory));
}

/** Thrown by `absent`, to ask a scope for its value without building one. `explain` lets an `InjectionError` through as it is. */
const NOT_THERE = /* @__PURE__ */ new InjectionError([]);

function absent(): never {
  throw NOT_THERE;
}

/** The value of `slot`, after the async factories that it needs have run, each scoped one once. `waiter` will await it. */
export async function provideAsync(slot: Slot, asked: Home, waiter: Task | undefined): Promise<Box> {
  const { scope, get } = slot;
  if (!slot.async) return [run(slot, asked, get)];
  const buildFor = (home: Home, asker: Home) => () => begin((task) => build(slot, home, asker, task));
  if (scope === Transient) return join(waiter, buildFor(asked, asked)());

  const home = homeOf(slot, asked);
  const asker = scope.wrap ? withCurrent(asked) : home;
  for (const check = stillOpen(slot, home); ; check()) {
    try {
      return [inScope(slot, absent)(asker)];
    } catch (error) {
      if (error !== NOT_THERE) throw explain(error, slot);
    }
    const { builds } = lifecycleOf(home);
    let work = builds.get(slot);
    // Law 4: that build may be for another tenant. Only the policy knows whether its value is this asker's too.
    if (work && scope.wrap) {
      await Promise.allSettled([join(waiter, work)]);
      continue;
    }
    if (!work) {
      const end = (): unknown => builds.delete(slot);
      builds.set(slot, (work = atHome(asker, buildFor(home, asker))));
      work.promise.then(end, end);
    }
    return join(waiter, work);
  }
}

async function awaitValue(slot: Slot, asked: Home, isHeld: boolean | undefined, waiter: Task | undefined): Promise<unknown> {
  const home = answerer(slot, asked, isHeld);
  const check = stillOpen(slot, home);
  const [value] = await asAsked(home, () => provideAsync(slot, home, waiter)).catch((error) =>
    Promise.reject(explain(error, slot)),
  );
  check();
  if (typeof (value as { then?: unknown } | null | undefined)?.then !== 'function') return value;
  const advice = 'Use get, after start() if it needs an async factory.';
  throw failure(['provision-failed', `${nameOf(slot.key)} has a then method, so a promise can't carry it`, advice], slot);
}

/** What `getAsync` does; and, with `isHeld`, what a `Promise<T>` dependency is. */
export const requestAsync = (slot: Slot, asked: Home, isHeld?: boolean): Promise<unknown> =>
  callUnlessCircular(
    (task) => awaitValue(slot, asked, isHeld, task),
    () =>
      failure(
        ['cycle', `${nameOf(slot.key)} is awaited by an async factory that it needs`, 'Await it after the factory has returned.'],
        slot,
      ),
  );
