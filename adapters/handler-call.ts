// Calls a handler with its parameters injected. It makes no promise unless an async factory has yet to run.
import type { Injector, OpenScope } from '../runtime/injector.js';
import type { Key } from '../runtime/keys/key.js';
import type { Slot } from '../runtime/scopes/model.js';
import { linked } from './linked.js';

/** The async factories that must have run before `get` can give these slots' values. */
function factoriesOf(slots: readonly Slot[]): Slot[] {
  const reached = new Set(slots.filter((slot) => slot.async));
  for (const { targets, needs } of reached)
    targets.forEach((target, index) => target.async && needs[index]!.mode !== 'provider' && reached.add(target));
  return [...reached].filter((slot) => slot.awaited);
}

/** Gets the arguments from `scope`, and gives what `use` makes of them, or a promise of that. */
export type HandlerCall = (scope: OpenScope, next: unknown, use: (values: unknown[]) => unknown) => unknown;

/** Checks the keys now, so that a server with a missing binding does not start. A parameter of `nextKey` is not injected. */
export function handlerCall(injector: Injector, keys: readonly Key[], nextKey: Key | undefined): HandlerCall {
  const slots = keys.map((key) => (key === nextKey ? undefined : linked(injector, key)));
  const factories = factoriesOf(slots.filter((slot) => slot !== undefined));
  const isReady = ({ ready }: Slot): boolean => ready;

  return (scope, next, use) => {
    const get = (key: Key): unknown => (key === nextKey ? next : scope.get(key));
    if (factories.every(isReady)) return use(keys.map(get));
    // Each value is in an array, since a promise can't carry one that has a `then` method, as Fastify's reply has.
    const boxes = keys.map(async (key, index) => [slots[index]?.async ? await scope.getAsync(key) : get(key)]);
    return Promise.all(boxes).then((values) => use(values.flat()));
  };
}
