// Notes which objects have hooks or a disposer, and stops one of them.
import { InjectionError, type Problem, problemOf } from '../errors.js';
import { nameOf, textOf } from '../keys/print.js';
import { alreadyOwned } from '../process.js';
import { stepOf } from '../steps.js';
import { atHome } from './current-scope.js';
import { callDisposer, claim, markOwned } from './disposers.js';
import { keepersOf, lifecycleOf, phaseOf, rootOf, track, updateParent } from './home.js';
import { type Home, type Hook, Phase, type Resource, type Slot } from './model.js';
import { type Task, join, runAs } from './tasks.js';

/** Notes a new value of a scoped slot, if it has anything to start or to stop. `isSpare` if nobody will ever get it. */
export function keep(slot: Slot, home: Home, value: unknown, isSpare?: boolean): void {
  const { onStart, onStop } = slot;
  if (slot.foreign) markOwned(value);
  // Equal primitives are not one object.
  const isObject = Object(value) === value;
  const known = isObject && home.lifecycle?.resources.get(value);
  if (known && !known.stopping) {
    known.onStart = onStart ?? known.onStart;
    known.onStop = onStop ?? known.onStop;
    return;
  }
  const dispose = claim(slot, home, value) ? callDisposer : undefined;
  if (!dispose && !onStart && !onStop) return;
  const resource: Resource = { value, slot, home, onStart, onStop, dispose };
  for (const keeper of keepersOf(slot, home)) {
    const lifecycle = lifecycleOf(keeper);
    lifecycle.resources.set(isObject && !known && keeper === home ? value : resource, resource);
    lifecycle.added++;
    updateParent(keeper);
  }
  // Law 9: what a factory gives after a failed start is disposed.
  if (isSpare || phaseOf(home) === Phase.Closed) {
    if (onStart) resource.started = false;
    void stop(resource, (lifecycleOf(rootOf(home)).unreported ??= []) as HookFailure[]);
  } else if (onStart) home.watcher?.onKept(resource);
}

/** A hook that threw, and what it threw. */
export type HookFailure = readonly [Problem, unknown];

export const hookFailure = ({ slot }: Resource, doing: string, cause: unknown): HookFailure => [
  problemOf(['hook-failed', `${doing} ${nameOf(slot.key)} threw ${textOf(cause)}`], [stepOf({ key: slot.key }, slot)]),
  cause,
];

/** Throws one error for all these failures, if there are any. The first is its cause. */
export function throwAny(failures: readonly HookFailure[]): void {
  const problems = failures.map(([problem]) => problem);
  if (failures[0]) throw new InjectionError(problems, { cause: failures[0][1] });
}

/** Runs a hook of `resource` in its home, as part of `task`. */
export const runHook = ({ home, value }: Resource, hook: Hook, task: Task): unknown =>
  runAs(task, () => atHome(home, () => hook(value)));

/** Stops `resource` once, and forgets it. If its hook throws, that is added to `failures`. */
export function stop(resource: Resource, failures: HookFailure[], waiter?: Task): Promise<unknown> {
  const { value, slot, home, dispose } = resource;
  resource.stopping ??= track(slot, home, async (task) => {
    task.isStopping = true;
    await (resource.starting && join(task, resource.starting).catch(() => {}));
    // What a failed or unfinished `start` has not started gets no `onStop`.
    const { onStart, onStop, started = !lifecycleOf(home).starts } = resource;
    const hook = onStop && (started || !onStart) ? onStop : dispose;
    try {
      if (hook) await runHook(resource, hook, task);
    } catch (cause) {
      failures.push(hookFailure(resource, 'stopping', cause));
    }
    if (dispose) alreadyOwned.delete(value as object);
    for (const { lifecycle } of keepersOf(slot, home))
      lifecycle!.resources.delete(lifecycle!.resources.has(resource) ? resource : value);
  });
  return join(waiter, resource.stopping);
}

/** Law 4: stops a value that the policy of `slot` has dropped. */
export async function release(slot: Slot, value: unknown): Promise<void> {
  const { resources } = lifecycleOf(slot.owner);
  const candidates = Object(value) === value ? [resources.get(value)] : [...resources.values()];
  const resource = candidates.find((each) => each?.slot === slot && Object.is(each.value, value) && !each.stopping);
  const failures: HookFailure[] = [];
  if (resource) await stop(resource, failures);
  throwAny(failures);
}
