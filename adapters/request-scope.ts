// What the server adapters share: one scope for each request, which ends once the response has and no handler is running.
import { required } from '../runtime/composition/optional.js';
import { InjectionError, notTransformed } from '../runtime/errors.js';
import type { Factory } from '../runtime/graph/descriptions.js';
import type { ParametersOf } from '../runtime/graph/markers.js';
import { RequestScope } from '../runtime/graph/scope.js';
import type { Injector, OpenScope } from '../runtime/injector.js';
import type { Key } from '../runtime/keys/key.js';
import type { Supplied } from '../runtime/provision/store.js';

/** The part of Node's `ServerResponse` that tells when a response has ended, or its client has gone. */
export interface NodeResponse {
  readonly closed: boolean;
  on(event: 'close', listener: () => void): unknown;
}

/** One request's scope. */
export class Exchange {
  /** One for the response, and one for each handler that is running. */
  private holds = 1;
  private responded = false;

  constructor(
    readonly scope: OpenScope,
    private readonly report: (error: unknown) => void,
  ) {}

  /** Notes that the response has ended. */
  readonly end = (): void => {
    if (this.responded) return;
    this.responded = true;
    this.release();
  };

  endWith(response: NodeResponse): void {
    if (response.closed) this.end();
    else response.on('close', this.end);
  }

  hold(): void {
    this.holds++;
  }

  release(): void {
    // A later handler may find the scope disposed. It must not bring the count back to zero.
    if (--this.holds === 0) {
      this.holds = Infinity;
      this.scope.dispose().catch(this.report);
    }
  }
}

/** How a framework's requests open and end their scopes. */
export interface Framework<Request extends object, Reply> {
  /** The keys of the request and, if the framework has one, the reply. */
  readonly keys: readonly (Key | undefined)[];
  /** The key of the function that passes a request on. Each handler has its own, so it is in no scope. */
  readonly next?: Key | undefined;
  report(request: Request, error: unknown): void;
  /** Sees to it that `exchange.end` is called. `result` is what the handler that opened the scope gives. */
  follow(exchange: Exchange, request: Request, reply: Reply, result: Promise<unknown>): Promise<unknown>;
}

/** A request holds its scopes under a symbol of each injector. That is far faster than a WeakMap. */
const symbols = new WeakMap<Injector, symbol>();

const needsAwaiting = (error: unknown): boolean =>
  error instanceof InjectionError && error.problems[0]?.code === 'async-required';

/** A value in an array, since a promise can't carry one that has a `then` method, as Fastify's reply has. */
async function boxed(scope: OpenScope, key: Key): Promise<[unknown]> {
  try {
    return [scope.get(key)];
  } catch (error) {
    if (!needsAwaiting(error)) throw error;
    return [await scope.getAsync(key)];
  }
}

/** A handler for the framework, which calls `handler` in the request's scope with its parameters injected. */
export function injecting<Request extends object, Reply>(
  injector: Injector,
  handler: Factory<unknown>,
  parameters: ParametersOf | undefined,
  framework: Framework<Request, Reply>,
): (request: Request, reply: Reply, next?: unknown) => Promise<unknown> {
  const keys = (parameters ?? notTransformed('handle')).map(([key]) => key);
  const supplied = framework.keys as readonly Key[];
  // So that a server with a missing binding does not start.
  for (const key of [...supplied, ...keys])
    if (key !== framework.next && required(key) === key && !injector.has(key)) injector.get(key);
  if (!symbols.has(injector)) symbols.set(injector, Symbol('typekey.scope'));
  const slot = symbols.get(injector)!;
  let awaits = false;

  function call(scope: OpenScope, next: unknown): unknown {
    if (awaits) {
      const boxes = keys.map((key) => (key === framework.next ? Promise.resolve([next]) : boxed(scope, key)));
      return Promise.all(boxes).then((values) => handler(...values.flat()));
    }
    let values: unknown[];
    try {
      values = keys.map((key) => (key === framework.next ? next : scope.get(key)));
    } catch (error) {
      if (!needsAwaiting(error)) throw error;
      awaits = true;
      return call(scope, next);
    }
    return handler(...values);
  }

  async function run(exchange: Exchange, next: unknown): Promise<unknown> {
    exchange.hold();
    try {
      return await exchange.scope.run(() => call(exchange.scope, next));
    } finally {
      exchange.release();
    }
  }

  return (request, reply, next) => {
    const holder = request as Record<symbol, Exchange | undefined>;
    if (holder[slot]) return run(holder[slot], next);
    const values = supplied.map((key, index): Supplied => ({ key, value: index ? reply : request }));
    const exchange = new Exchange(injector.openScope(RequestScope, ...values), (error) => framework.report(request, error));
    holder[slot] = exchange;
    return framework.follow(exchange, request, reply, run(exchange, next));
  };
}
