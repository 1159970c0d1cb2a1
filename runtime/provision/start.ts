import { InjectionError, fail } from '../errors.js';
import type { Node } from '../linking/node.js';
import { provideAsync } from './async.js';
import { type HookFailure, close, startKept } from './lifecycle.js';
import { disposedFault } from './requests.js';
import type { Store } from './store.js';

/** The nodes that `start` builds for `store`. */
function nodesToStart({ layer, scope }: Store): Node[] {
  if (!scope.opens) {
    const { nodes, eager } = layer.owner;
    return [
      ...nodes.filter((node) => (node.onStart || node.awaits) && (node.scope === scope || node.scope.wrap)),
      ...eager.filter((node) => !node.scope.opens),
    ];
  }
  return layer.chain
    .flatMap(({ nodes, eager }) => [...nodes.filter((node) => node.onStart), ...eager])
    .filter((node) => node.scope === scope);
}

/** Builds what must be there from the start, then runs its hooks. If any of that fails, disposes the store. */
export async function start(store: Store): Promise<void> {
  if (store.closed || store.closing) fail(disposedFault);
  store.starts++;
  const errors: InjectionError[] = [];
  try {
    const nodes = nodesToStart(store);
    const outcomes = await Promise.allSettled(nodes.map((node) => provideAsync(node, store)));
    for (const outcome of outcomes) if (outcome.status === 'rejected') errors.push(outcome.reason as InjectionError);
    if (errors.length) throw errors[0]!;
    await startKept(store, [...nodes, ...store.layer.nodes]);
  } catch (error) {
    const failures: HookFailure[] = [];
    await close(store, failures);
    const { problems: first, cause } = error as InjectionError;
    // A factory that fails fails all that need it, and is still one problem.
    const problems = [...first];
    for (const other of errors.flatMap((each) => each.problems))
      if (!problems.some(({ code, key }) => code === other.code && (key === other.key || code === 'disposed')))
        problems.push(other);
    for (const [problem] of failures) problems.push(problem);
    throw problems.length > first.length ? new InjectionError(problems, { cause }) : error;
  }
  if (store.closed) fail(disposedFault);
  store.starts--;
}
