// The current scope, which follows code across `await`: laws 1 to 3.
import { NONE } from '../maps.js';
import { currentScope } from '../process.js';
import { context } from './context.js';
import { rootOf } from './home.js';
import { Home } from './model.js';
import { nodeModule } from './node-modules.js';

interface Storage {
  run<R>(home: Home, fn: () => R): R;
  getStore(): Home | undefined;
}

interface StorageHost {
  AsyncLocalStorage?: new () => Storage;
}

const current = currentScope as { storage?: Storage };

function createStorage(): Storage {
  const { AsyncLocalStorage } = nodeModule<StorageHost>('async_hooks') ?? (globalThis as StorageHost);
  if (AsyncLocalStorage) return new AsyncLocalStorage();
  let active: Home | undefined;
  return {
    getStore: () => active,
    run(home, fn) {
      const outer = active;
      active = home;
      try {
        return fn();
      } finally {
        active = outer;
      }
    },
  };
}

/** Has homes made current from now on. That has a cost, so it waits until some code could ask which scope is current. */
export const followScopes = (): Storage => (current.storage ??= createStorage());

/** With no `run` round it, code that builds an object is in that object's home. */
export const currentHome = (): Home | undefined => current.storage?.getStore() ?? context.store;

/** Whether code that runs now would see other scopes than those of `home`. */
export const isAway = (home: Home): boolean => current.storage !== undefined && differs(current.storage.getStore(), home);

const differs = (active: Home | undefined, home: Home): boolean =>
  active !== home && !!(active ?? (home.nearest((each) => each.scope?.opens) && !rootOf(home).ignoresCurrent));

const runIn = <A extends unknown[], R>(home: Home, fn: (...args: A) => R, ...args: A): R =>
  followScopes().run(home, () => fn(...args));

/** Calls `fn` with a request's scope as the current one, unless nothing could tell. Then it makes no closure. */
export const inRequest = <A extends unknown[], R>(home: Home, fn: (...args: A) => R, ...args: A): R =>
  rootOf(home).ignoresCurrent ? fn(...args) : runIn(home, fn, ...args);

/** Law 1: calls `fn` so that it, and the timers and promises that it starts, see the scopes of `home` and no others. */
export function atHome<R>(home: Home, fn: () => R): R {
  const storage = followScopes();
  return isAway(home) ? storage.run(home, fn) : fn();
}

/** Laws 2 and 3: the scopes of `asked`, and for the rest those that are current, if they are of the same family. */
export function withCurrent(asked: Home): Home {
  const active = currentHome();
  if (!active || active === asked || rootOf(active) !== rootOf(asked)) return asked;
  if (!asked.parent) return active;
  const view = new Home(undefined, asked, NONE);
  view.fillIn = active;
  return view;
}

/** Law 2: calls `fn` so that it sees the scopes of `asked` ahead of those that are current. It leaves another family's alone. */
export function asAsked<R>(asked: Home, fn: () => R): R {
  const active = current.storage?.getStore();
  const isOwn = asked.nearest((each) => each.scope?.opens) && rootOf(active ?? asked) === rootOf(asked);
  return isOwn && isAway(asked) ? current.storage!.run(active ? withCurrent(asked) : asked, fn) : fn();
}
