// All that scopes know of a graph. A back end makes one slot for each binding, and the laws are functions of those.
import type { Key } from '../keys/key.js';
import type { Need } from '../steps.js';
import type { Scope } from './scope.js';
import type { Home } from './home.js';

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
  /** Where a singleton or an open scope has its value. */
  cell: Cell | undefined;
  /** Of a custom scope: what its `wrap` gave, and how that gets a new value. */
  policy?: { get?: () => unknown; make: Getter };
  /** Of a singleton: what its cell holds. */
  content: unknown;
  /** Of a singleton: whether `value` is there. */
  ready: boolean;
  /** That of a singleton, or of a constant. */
  value: unknown;
}

/** @internal Each slot that `slot` needs, with how it needs it. */
export const edgesOf = ({ targets, needs, late }: Slot): [Slot, Need][] => [
  ...targets.flatMap((target, index): [Slot, Need][] => [[target, needs[index]!]]),
  ...[...(late ?? [])].map(([key, target]): [Slot, Need] => [target, { key, role: 'inject' }]),
];
