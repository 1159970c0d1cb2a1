// A home is an injector or an open scope: what keeps objects, starts them and stops them.
import type { Key } from '../keys/key.js';
import type { Scope } from './scope.js';
import type { Hook, Slot } from './slot.js';
import { type Task, type Work, begin } from './tasks.js';

/** What `supply` gives: a value with its key, to pass to an open scope. */
export interface Supplied {
  readonly key: Key;
  /** @internal */
  readonly value: unknown;
}

/** @internal */
export const enum Phase {
  Open,
  /** It refuses new requests, and its objects can still reach one another. */
  Closing,
  Closed,
}

/** @internal An object that has something to start or to stop. */
export interface Resource {
  readonly value: unknown;
  /** The first slot that gave it. */
  readonly slot: Slot;
  readonly home: Home;
  onStart: Hook | undefined;
  onStop: Hook | undefined;
  /** Calls its disposer, if that is this home's to do. */
  readonly dispose: Hook | undefined;
  /** `false` while its `onStart` is running, and after that has failed. */
  started?: boolean;
  starting?: Work | undefined;
  stopping?: Work;
}

/** @internal What starting and stopping need to know of a home. Most requests never have any of it. */
export class Lifecycle {
  /** By object, so that two keys of one object share a resource. */
  readonly resources = new Map<unknown, Resource>();
  /** The homes within it that have something to stop. */
  readonly children = new Set<Home>();
  /** The factories and hooks that are running. */
  readonly running = new Set<Work>();
  /** The async builds of scoped values that have yet to end. */
  readonly builds = new Map<Slot, Work<[unknown]>>();
  /** How many calls of `start` are under way, or have failed. */
  starts = 0;
  /** How many resources it has ever had. */
  added = 0;
  /** Set from the moment that disposal begins. */
  closing?: Work<void>;
  /** The slot of the resource that disposal has come to. */
  stoppingNow?: Slot;
  /** The controller of its `Lifetime`, once that has been read. */
  controller?: { readonly signal: AbortSignal; abort(): void };
  /** Of a root: what hooks threw that no call was waiting for. */
  unreported?: unknown[];
}

/** @internal One without a `scope` is a view: it keeps nothing, and only lets a request see the scopes round it. */
export class Home {
  phase = Phase.Open;
  lifecycle: Lifecycle | undefined = undefined;
  // The values of an open scope: see cells.ts.
  a: unknown = undefined;
  b: unknown = undefined;
  c: unknown = undefined;
  rest: unknown[] | undefined = undefined;
  /** Of a view: the current scope, which fills in for those that `parent` does not have open. */
  declare fillIn?: Home;

  constructor(
    readonly scope: Scope | undefined,
    readonly parent: Home | undefined,
    public supplied: readonly Supplied[],
  ) {}

  /** The nearest home, from this one outwards, that passes `test`. */
  nearest(test: (home: Home) => unknown): Home | undefined {
    return test(this) ? this : (this.parent?.nearest(test) ?? this.fillIn?.nearest(test));
  }
}

/** @internal */
export const lifecycleOf = (home: Home): Lifecycle => (home.lifecycle ??= new Lifecycle());

/** @internal */
export const rootOf = (home: Home): Home => (home.parent ? rootOf(home.parent) : home);

/** @internal The home itself, or the one that a view stands for. */
export const behind = (home: Home): Home => (home.scope ? home : behind(home.fillIn ?? home.parent!));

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
export const keepersOf = ({ owner }: Slot, home: Home): Home[] => (owner.parent && owner !== home ? [home, owner] : [home]);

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
