// What scopes are made of. A home is an injector or an open scope. A slot is all that they know of a binding: a back end makes
// the slots, and the laws are functions of those. These types refer to one another.
import type { Key } from '../keys/key.js';
import type { Need } from '../steps.js';
import type { Scope } from './scope.js';
import type { Work } from './tasks.js';

/** @internal Gives a value, within the scopes that `home` sees. */
export type Getter = (home: Home) => unknown;

/** @internal */
export type Hook = (value: any) => unknown;

/** @internal Reads a value's disposer, given the two symbols. */
export type DisposerReader = (value: any, asyncDispose: symbol, dispose: symbol) => unknown;

/** @internal Reads and writes the place of one slot's value. */
export interface Cell {
  readonly read: (home: Home, slot: Slot) => unknown;
  /** An open scope's returns `value`. */
  readonly write: (home: Home, value: unknown, slot: Slot) => unknown;
}

/** @internal One binding: how its value is made, where it is kept, and what it needs. */
export interface Slot {
  readonly key: Key;
  readonly site: string | undefined;
  readonly scope: Scope;
  /** The injector that has the binding. */
  readonly owner: Home;
  readonly onStart: Hook | undefined;
  readonly onStop: Hook | undefined;
  /** Whether the value was made elsewhere, and so is never disposed. */
  readonly foreign: boolean | undefined;
  /** Whether its own factory is async. */
  readonly awaited: boolean | undefined;
  /** Whether an async factory may have to run before it can be built. */
  readonly async: boolean;
  /** Whether each new value runs an async factory. */
  readonly awaits: boolean;
  /** The scopes that its value lives in or keeps objects of, `Singleton` left out. */
  readonly holds: readonly Scope[];
  /** Whether it is built when its scope opens. */
  eager: boolean;
  /** Whether it holds a value that a framework hands over later. If it is eager, the framework's adapter then builds it. */
  deferred: boolean | undefined;

  readonly needs: readonly Need[];
  /** The slot that serves each need. */
  readonly targets: Slot[];
  /** What gives the value of each need. */
  readonly getters: Getter[];
  /** The slots of `inject` calls that the transformer did not record, such as those in a helper function. */
  late: Map<Key, Slot> | undefined;
  /** Makes a getter of new values from these getters of its needs, each of which has been awaited. */
  readonly assemble: (getters: readonly Getter[]) => Getter;
  /** Whether it gives its value, once the singletons are there, without running any code of the user's. */
  inert: boolean;
  /** Set once it is inert and its singletons are there: `get` can't fail in a home of this scope; or, if `true`, in any. */
  safeIn: Scope | boolean;

  /** Gives the value, from its scope if it has one. */
  get: Getter;
  /** Where an open scope has its value. */
  cell: Cell | undefined;
  /** Of a custom scope: what its `wrap` gave, and how that gets its next value. */
  policy?: { get?: () => unknown; next: Getter; readonly usual: Getter };
  /** Of a singleton: what its cell holds. */
  content: unknown;
  /** Of a singleton: whether `value` is there. */
  ready: boolean;
  value: unknown;
}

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
  /** `false` from when a start has taken it on, until its `onStart` has succeeded. */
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
  /** Of a root: set if the build has proved that no code of its family asks which scope is current. */
  declare ignoresCurrent?: boolean;
  /** Where typekey has opened the scope for the user: hears of each new resource, and of each object that can reach the scope. */
  declare watcher?: { onKept(resource: Resource): void; watchEnd(): void };

  constructor(
    readonly scope: Scope | undefined,
    public parent: Home | undefined,
    public supplied: readonly Supplied[],
  ) {}

  /** The nearest home, from this one outwards, that passes `test`. */
  nearest(test: (home: Home) => unknown): Home | undefined {
    return test(this) ? this : (this.parent?.nearest(test) ?? this.fillIn?.nearest(test));
  }
}

/** @internal Each slot that `slot` needs, with how it needs it. */
export const edgesOf = ({ targets, needs, late }: Slot): [Slot, Need][] => [
  ...targets.flatMap((target, index): [Slot, Need][] => [[target, needs[index]!]]),
  ...[...(late ?? [])].map(([key, target]): [Slot, Need] => [target, { key, role: 'inject' }]),
];
