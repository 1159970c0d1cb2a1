// The scope that `run` makes current, for providers that longer-lived objects hold.
import { currentScope } from '../process.js';
import { nodeModule } from './node-modules.js';
import type { Store } from './store.js';

interface Storage {
  run<R>(store: Store, fn: () => R): R;
  getStore(): Store | undefined;
}

interface StorageHost {
  AsyncLocalStorage?: new () => Storage;
}

const current = currentScope as { storage?: Storage };

function createStorage(): Storage {
  const { AsyncLocalStorage } = nodeModule<StorageHost>('async_hooks') ?? (globalThis as StorageHost);
  if (AsyncLocalStorage) return new AsyncLocalStorage();
  let active: Store | undefined;
  return {
    getStore: () => active,
    run(store, fn) {
      const outer = active;
      active = store;
      try {
        return fn();
      } finally {
        active = outer;
      }
    },
  };
}

export const runIn = <R>(store: Store, fn: () => R): R => (current.storage ??= createStorage()).run(store, fn);

/** The current scope if it lies within `store`, else `store`. */
export function innermost(store: Store): Store {
  const active = current.storage?.getStore();
  for (let each = active; each !== undefined; each = each.parent) if (each === store) return active!;
  return store;
}
