// What the server adapters share: each request has one scope, and each of its handlers runs in that scope.
import { notTransformed } from '../runtime/errors.js';
import type { Factory } from '../runtime/graph/descriptions.js';
import type { HandlerParameters } from '../runtime/graph/markers.js';
import { RequestScope } from '../runtime/scopes/scope.js';
import type { Injector } from '../runtime/injector.js';
import type { Key } from '../runtime/keys/key.js';
import { shared } from '../runtime/process.js';
import type { Supplied } from '../runtime/scopes/model.js';
import { Exchange } from './exchange.js';
import { handlerCall } from './handler-call.js';
import { linked } from './linked.js';

/** How a framework's requests open and end their scopes. */
export interface Framework<Request extends object, Reply> {
  /** The keys of the request and, if the framework has one, the reply. */
  readonly keys: readonly (Key | undefined)[];
  /** The key of the function that passes a request on. Each handler has its own, so it is in no scope. */
  readonly next?: Key | undefined;
  report(request: Request, error: unknown): void;
  /** Sees to it that `exchange.end` is called, and gives the result of `run`, which calls the request's first handler. */
  follow(exchange: Exchange, request: Request, reply: Reply, run: () => unknown): unknown;
  /** What stands for the result of a handler that has returned nothing, not even a promise. */
  noResult?(reply: Reply, next: unknown): unknown;
}

/** A request holds its scopes under a symbol of each injector. That is far faster than a WeakMap. */
const symbols = shared('exchanges', new WeakMap<Injector, symbol>());

/** Whether `await` would wait for the value. */
export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';

/** A handler for the framework, which calls `handler` in the request's scope. It is synchronous if `handler` is. */
export function injecting<Request extends object, Reply>(
  injector: Injector,
  handler: Factory<unknown>,
  parameters: HandlerParameters | undefined,
  framework: Framework<Request, Reply>,
): (request: Request, reply: Reply, next?: unknown) => unknown {
  const keys = (parameters ?? notTransformed('handle')).map(([key]) => key);
  const supplied = framework.keys as readonly Key[];
  for (const key of supplied) linked(injector, key);
  const call = handlerCall(injector, keys, framework.next);
  if (!symbols.has(injector)) symbols.set(injector, Symbol('typekey.scope'));
  const slot = symbols.get(injector)!;

  /** Calls the handler, and releases the caller's hold on the exchange when the handler has finished. */
  function run({ scope, release }: Exchange, reply: Reply, next: unknown): unknown {
    const use = (values: unknown[]): unknown => {
      const result = handler(...values);
      return result === undefined ? framework.noResult?.(reply, next) : result;
    };
    let pending: Promise<unknown> | undefined;
    try {
      return scope.run(() => {
        const result = call(scope, next, use);
        // A query builder runs each time that its `then` is called, so only this promise may call it.
        return result !== reply && isThenable(result) ? (pending = Promise.resolve(result)) : result;
      });
    } finally {
      if (pending) pending.then(release, release);
      else release();
    }
  }

  function open(request: Request, reply: Reply): Exchange {
    const values = supplied.map((key, index): Supplied => ({ key, value: index ? reply : request }));
    return new Exchange(injector.openScope(RequestScope, ...values), (error) => framework.report(request, error));
  }

  return (request, reply, next) => {
    const holder = request as Record<symbol, Exchange | undefined>;
    const known = holder[slot];
    const exchange = known ?? (holder[slot] = open(request, reply));
    exchange.hold();
    return known ? run(exchange, reply, next) : framework.follow(exchange, request, reply, () => run(exchange, reply, next));
  };
}
