// How homes lie within one another, and what each knows of the others.
import { type Home, Lifecycle, Phase, type Slot } from './model.js';
import type { Scope } from './scope.js';
import { type Task, type Work, begin } from './tasks.js';

/** @internal */
export const lifecycleOf = (home: Home): Lifecycle => (home.lifecycle ??= new Lifecycle());

/** @internal */
export function rootOf(home: Home): Home {
  while (home.parent) home = home.parent;
  return home;
}

/** @internal The home itself, or the one that a view stands for. */
export const behind = (home: Home): Home => (home.scope ? home : behind(home.fillIn ?? home.parent!));

/** @internal Gives `home`, for an object that keeps it, such as a provider. That object can tell when it has ended. */
export function lent(home: Home): Home {
  home.watcher?.watchEnd();
  return home;
}

/** @internal The innermost open `scope` that `home` sees. */
export const openScopeOf = (home: Home, scope: Scope): Home | undefined => home.nearest((each) => each.scope === scope);

/** @internal The home of the value of `slot`, for a request that `asked` answers. There is none if its scope is not open. */
export function findHome({ scope, owner }: Slot, asked: Home): Home | undefined {
  if (!scope.opens) return owner;
  const home = openScopeOf(asked, scope);
  // A child that was made within the scope ends first, and takes the objects of its own bindings with it.
  return home && (home === openScopeOf(owner, scope) ? owner : home);
}

/** @internal How far it has come, or a home round it has. A loop, because the engine can't inline recursion. */
export function phaseOf(home: Home | undefined): Phase {
  let phase = Phase.Open;
  for (; home !== undefined; home = home.parent) if (home.phase > phase) phase = home.phase;
  return phase;
}

/** @internal Whether its phase is `Open`. This is on the way of every request, and is faster than `phaseOf`. */
export function isOpen({ phase, parent }: Home): boolean {
  return (
    phase === Phase.Open &&
    (parent === undefined || (parent.parent === undefined ? parent.phase : phaseOf(parent)) === Phase.Open)
  );
}

/** @internal Law 10: a parent knows of a home only while that has something to stop, so any other can be collected. */
export function updateParent(home: Home): void {
  const { parent } = home;
  if (!parent) return;
  const { resources, children, running, controller } = lifecycleOf(home);
  if (resources.size || children.size || running.size || (controller && !home.phase)) lifecycleOf(parent).children.add(home);
  else if (!parent.lifecycle?.children.delete(home)) return;
  updateParent(parent);
}

/** @internal Law 3: a child's object in a request of its family ends with the request, or with the child if that is first. */
export const keepersOf = ({ owner }: Pick<Slot, 'owner'>, home: Home): Home[] =>
  owner.parent && owner !== home ? [home, owner] : [home];

/** @internal Starts a factory or a hook of `slot`, which `dispose` will wait for. */
export function track<T>(slot: Slot, home: Home, start: (task: Task) => Promise<T>): Work<T> {
  const work = begin(start);
  for (const keeper of keepersOf(slot, home)) {
    const { running } = lifecycleOf(keeper);
    const end = (): void => {
      running.delete(work);
      updateParent(keeper);
    };
    running.add(work);
    updateParent(keeper);
    work.promise.then(end, end);
  }
  return work;
}

/** @internal Moves `home` into `parent`, which lies within the parent that it has had. */
export function moveInto(home: Home, parent: Home): void {
  home.parent!.lifecycle?.children.delete(home);
  home.parent = parent;
  updateParent(home);
}
