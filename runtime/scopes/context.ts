// What `inject` reads: whose code is running, and in which scopes. Older copies of typekey share it, so its names can't change.
import type { Key } from '../keys/key.js';
import { injectionContext } from '../process.js';
import type { Getter, Home, Slot } from './model.js';

/** @internal What the constructor or factory of one slot can ask for while it runs. */
export interface Frame {
  readonly slot: Slot;
  /** What serves one call of `inject`. */
  supplierOf(key: Key): Getter;
  /** What that call throws, when its getter has thrown `error`. */
  explain(error: unknown): Error;
  /** The type argument that the class `head` has in the object under construction, if `self` is that object. */
  typeArgument(head: string, index: number, self: object, call?: object): Key | undefined;
}

/** @internal */
interface Context {
  /** A getter sets this and need not restore it. `run` and `inject` do, since they are the ways in from the user's code. */
  frame: Frame | undefined;
  /** The home that the running code builds for. */
  store: Home | undefined;
}

/** @internal */
export const context = injectionContext as Context;

/** @internal Calls `get` with `home` as the one that the running code builds for. */
export function forHome(home: Home, get: Getter): unknown {
  const { store } = context;
  context.store = home;
  try {
    return get(home);
  } finally {
    context.store = store;
  }
}
