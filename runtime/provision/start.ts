import { InjectionError, fail } from '../errors.js';
import type { Node } from '../linking/node.js';
import { provideAsync, settle } from './async.js';
import { type HookFailure, close, startKept } from './lifecycle.js';
import type { Store } from './store.js';
import { disposedFault } from './suppliers.js';

/** The nodes that `start` builds for `store`. */
function nodesToStart({ layer, scope }: Store): Node[] {
  if (!scope.opens) {
    const { nodes, eager } = layer.owner;
    return [
      ...nodes.filter((node) => (node.onStart || node.awaits) && node.scope === scope),
      ...eager.filter((node) => !node.scope.opens),
    ];
  }
  return layer.chain
    .flatMap(({ nodes, eager }) => [...nodes.filter((node) => node.onStart), ...eager])
    .filter((node) => node.scope === scope);
}

/** Builds what must be there from the start, then runs its hooks. If any of that fails, disposes the store. */
export async function start(store: Store): Promise<void> {
  if (store.closed) fail(disposedFault);
  store.starts++;
  try {
    const nodes = nodesToStart(store);
    await settle(nodes.map((node) => provideAsync(node, store)));
    await startKept(store, [...nodes, ...store.layer.nodes]);
  } catch (error) {
    const failures: HookFailure[] = [];
    await close(store, failures);
    if (!failures.length) throw error;
    const { problems, cause } = error as InjectionError;
    throw new InjectionError([...problems, ...failures.map(([problem]) => problem)], { cause });
  }
  if (store.closed) fail(disposedFault);
  store.starts--;
}
