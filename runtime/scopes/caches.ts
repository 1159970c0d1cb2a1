// How each kind of scope keeps its values.
import { nameOf } from '../keys/print.js';
import { newCell } from './cells.js';
import { context, forHome } from './context.js';
import { atHome, isAway, withCurrent } from './current-scope.js';
import { disposerOf, markOwned, readDisposerOnce } from './disposers.js';
import { explain, failure } from './failure.js';
import { outOfScope } from './faults.js';
import { findHome } from './home.js';
import type { Cell, DisposerReader, Getter, Home, Slot } from './model.js';
import { admit, run } from './requests.js';
import { keep, release } from './resources.js';
import { Transient } from './scope.js';

/** In a cell, these stand for a value that is `undefined`, and for one that is being built. */
const UNDEFINED = Symbol();
const BUILDING = Symbol();

/** As `findHome`, and it throws if there is none. */
export function homeOf(slot: Slot, asked: Home): Home {
  const home = findHome(slot, asked);
  if (!home) throw failure(outOfScope(slot.key, slot.scope), slot);
  if (asked.fillIn) admit(home, slot, true);
  return home;
}

function fromCell(slot: Slot, value: unknown): unknown {
  if (value !== BUILDING) return value === UNDEFINED ? undefined : value;
  const advice = 'Ask the Provider after construction.';
  throw failure(['cycle', `${nameOf(slot.key)} was asked for while it was being built`, advice], slot);
}

/** Law 1: gives the value of `slot` from its home, and goes there to build it if need be. */
function fromHome(slot: Slot, { read }: Cell, asked: Home, get: Getter): unknown {
  const home = homeOf(slot, asked);
  const value = read(home, slot);
  if (value !== undefined) return fromCell(slot, value);
  return isAway(home) ? atHome(home, () => forHome(home, get)) : forHome(home, get);
}

/** Gives the value in `cell`, or builds it. All but the usual case is elsewhere, so that the engine can inline this. */
function cached(slot: Slot, make: Getter, cell: Cell, readDisposer?: DisposerReader): Getter {
  const { read, write } = cell;
  const scope = slot.scope.opens ? slot.scope : null;
  const inOwner = findHome(slot, slot.owner);
  const hasHooks = !!(slot.onStart ?? slot.onStop);
  const get = (home: Home): unknown => {
    let value = read(home, slot);
    const isHome = home.scope === scope || home === inOwner;
    if (isHome && value !== undefined) return fromCell(slot, value);
    if (!isHome || context.store !== home || isAway(home)) return fromHome(slot, cell, home, get);
    write(home, BUILDING, slot);
    try {
      value = make(home);
    } finally {
      write(home, value, slot);
    }
    if (value === undefined || hasHooks || disposerOf(value, readDisposer)) note(slot, cell, home, value);
    return value;
  };
  return get;
}

function note(slot: Slot, { write }: Cell, home: Home, value: unknown): void {
  if (value === undefined) write(home, UNDEFINED, slot);
  keep(slot, home, value);
}

const SINGLETON: Cell = {
  read: (_home, slot) => slot.content,
  write(_home, value, slot) {
    slot.content = value;
    slot.ready = value !== undefined && value !== BUILDING;
    slot.value = slot.ready ? fromCell(slot, value) : undefined;
  },
};

/** Has the singleton `slot`, which has yet to be built, give an object that was made elsewhere. */
export function replaceSingleton(slot: Slot, value: unknown): void {
  markOwned(value);
  SINGLETON.write(slot.owner, value === undefined ? UNDEFINED : value, slot);
}

/** As `cached`, for an inert slot. No code of the user's runs, so none can ask for anything, and there is nothing to stop. */
function cachedInert(slot: Slot, make: Getter, { read, write }: Cell): Getter {
  const { scope } = slot;
  return (home) => {
    if (home.scope !== scope) home = homeOf(slot, home);
    return read(home, slot) ?? write(home, make(home), slot);
  };
}

/** Law 4: asks the policy of `slot`, which is set up the first time. Outside this call, it makes values in the slot's usual way. */
function byPolicy(slot: Slot, make: Getter): Getter {
  const { key, scope, owner } = slot;
  const policy = (slot.policy ??= { next: make, usual: make });
  const create = (): unknown => {
    // What has been awaited is for one value only.
    const { next } = policy;
    policy.next = policy.usual;
    const value = run(slot, owner, next);
    keep(slot, owner, value);
    return value;
  };
  const ask = (): unknown => (policy.get ??= scope.wrap!(key, create, (value) => release(slot, value)))();
  return (asked) => {
    policy.next = make;
    try {
      // The policy may depend on the asker's scopes. What the object holds comes from its own home.
      return atHome(withCurrent(asked), ask);
    } catch (error) {
      throw explain(error, slot);
    } finally {
      policy.next = policy.usual;
    }
  };
}

/** Gives the value that the scope of `slot` has, or else a new one from `make`, which that scope then keeps. */
export function inScope(slot: Slot, make: Getter, readDisposer?: DisposerReader): Getter {
  const { scope } = slot;
  if (scope === Transient) return make;
  if (scope.wrap) return byPolicy(slot, make);
  if (!scope.opens) return cached(slot, make, SINGLETON, readDisposerOnce);
  const cell = (slot.cell ??= newCell(slot));
  return (slot.inert ? cachedInert : cached)(slot, make, cell, readDisposer);
}
