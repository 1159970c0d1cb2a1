// Gets a handler's arguments. It makes no promise unless an async factory or an `onStart` has yet to run.
import { InjectionError } from '../runtime/errors.js';
import type { Key } from '../runtime/keys/key.js';
import type { BaseInjector } from '../runtime/provision/base-injector.js';
import { stateOf } from '../runtime/provision/layer-state.js';
import { provideAsync } from '../runtime/scopes/async.js';
import { explain } from '../runtime/scopes/failure.js';
import { isOpen } from '../runtime/scopes/home.js';
import { type Home, type Slot, edgesOf } from '../runtime/scopes/model.js';
import { reachedFrom } from '../runtime/scopes/order.js';
import { admit, request, run } from '../runtime/scopes/requests.js';
import { RequestScope } from '../runtime/scopes/scope.js';
import { startReached } from '../runtime/scopes/start.js';
import type { Exchange } from './exchange.js';

/** `slots`, and all that their values hold. */
function heldBy(slots: readonly Slot[]): Set<Slot> {
  const held = new Set(slots);
  for (const slot of held) for (const [target, { mode }] of edgesOf(slot)) if (mode !== 'provider') held.add(target);
  return held;
}

const isReady = (slot: Slot): boolean => slot.ready;

const isUnsupplied = (error: unknown): boolean => error instanceof InjectionError && error.problems[0]?.code === 'missing-supply';

/** @internal What one handler needs of one injector. */
export class HandlerCall {
  /** What serves each parameter, but for that of the function that passes the request on. */
  private readonly slots: readonly (Slot | undefined)[];
  private readonly held: ReadonlySet<Slot>;
  /** The async factories that must have run before the arguments can be had without waiting. */
  private readonly factories: readonly Slot[];
  /** Law 5: the request's objects that start before the handler. A provider can't wait, so those behind one count too. */
  private readonly toStart: readonly Slot[];

  /** Checks the keys now, so that a server with a missing binding does not start. */
  constructor(injector: BaseInjector, keys: readonly Key[], nextKey: Key | undefined) {
    this.slots = keys.map((key) => (key === nextKey ? undefined : injector.prepare(key)));
    const own = this.slots.filter((slot) => slot !== undefined);
    const eager = injector.layer.chain.flatMap((each) => stateOf(each).eager).filter(({ scope }) => scope === RequestScope);
    this.held = heldBy([...own, ...eager]);
    this.factories = [...heldBy(own.filter((slot) => slot.async))].filter((slot) => slot.awaited);
    this.toStart = reachedFrom([...own, ...eager]).filter(
      (slot) => slot.scope === RequestScope && (slot.onStart ?? (slot.eager && slot.async)),
    );
  }

  /** The arguments, from `scope`; or a promise of them. */
  argumentsIn(scope: Home, exchange: Exchange, next: unknown): unknown[] | Promise<unknown[]> {
    if (!isOpen(exchange.scope)) admit(exchange.scope);
    if (this.toStart.length > 0 || !this.factories.every(isReady)) return this.awaitArguments(scope, exchange, next);
    // The request's own scope is current and open, so `request` would only read the current scope again, which is slow.
    const isOwn = scope === exchange.scope && scope.parent!.parent === undefined;
    const { slots } = this;
    const values = new Array<unknown>(slots.length);
    for (let index = 0; index < slots.length; index++) {
      const slot = slots[index];
      values[index] = !slot ? next : isOwn ? run(slot, scope, slot.get) : request(slot, scope);
    }
    return values;
  }

  private async awaitArguments(scope: Home, exchange: Exchange, next: unknown): Promise<unknown[]> {
    // Each value is in an array, since a promise can't carry one that has a `then` method, as Fastify's reply has.
    const provide = (slot: Slot): Promise<unknown[]> => {
      admit(scope, slot);
      return provideAsync(slot, scope, undefined).catch((error) => Promise.reject(explain(error, slot)));
    };
    // What lies behind a provider may need a value that this very handler is to supply.
    const build = (slot: Slot): Promise<unknown> =>
      provide(slot).catch((error: Error) => (this.held.has(slot) || !isUnsupplied(error) ? Promise.reject(error) : undefined));

    exchange.watchEnd();
    exchange.starting++;
    try {
      await Promise.all(this.toStart.map(build));
      await startReached(exchange.scope, this.toStart);
    } finally {
      exchange.starting--;
    }
    return (await Promise.all(this.slots.map(async (slot) => (slot ? provide(slot) : [next])))).map(([value]) => value);
  }
}
