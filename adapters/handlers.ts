// What the server adapters share: a request's scope opens with its first handler, and each handler runs in that scope.
import { fail, notTransformed } from '../runtime/errors.js';
import type { Factory } from '../runtime/graph/descriptions.js';
import type { HandlerParameters } from '../runtime/graph/markers.js';
import type { Injector, OpenScope } from '../runtime/injector.js';
import type { Key } from '../runtime/keys/key.js';
import { remember } from '../runtime/maps.js';
import type { BaseInjector } from '../runtime/provision/base-injector.js';
import { joined, openChecked } from '../runtime/provision/opening.js';
import { checkSupplies } from '../runtime/provision/supplies.js';
import { inRequest } from '../runtime/scopes/current-scope.js';
import type { Home, Supplied } from '../runtime/scopes/model.js';
import { RequestScope } from '../runtime/scopes/scope.js';
import { Exchange, Hold } from './exchange.js';
import { HandlerCall } from './handler-call.js';
import { forResponse } from './http-error.js';

/** An injector; or a function that gives the one for a request, such as its tenant's, or its session's open scope. */
export type InjectorOrPick<Request> = Injector | ((request: Request) => Injector);

/** @internal How a framework's requests open and end their scopes. */
export interface Framework<Request extends object, Reply> {
  report(request: Request, error: unknown): void;
  exchangeOf(request: Request): Exchange | undefined;
  /** Sees to it that `exchange` ends. `isHandled` is whether a handler has opened the scope, and not `scopeOf`. */
  follow(exchange: Exchange, request: Request, reply: Reply, isHandled: boolean): void;
  /** Hears that a handler begins, with the hold that lasts until it has finished. */
  onHandler?(hold: Hold, request: Request, next: unknown): void;
  /** The injectors that `scopeOf` has found to have the framework's rules. */
  checked?: WeakMap<object, boolean>;
}

/** @internal The keys of the request and, if the framework has one, the reply. */
export type OwnKeys = readonly (Key | undefined)[];

/** Whether `await` would wait for the value. */
export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';

function picked<Request>(source: InjectorOrPick<Request>, request: Request): BaseInjector {
  const injector: unknown = typeof source === 'function' ? source(request) : source;
  if ((injector as BaseInjector | undefined)?.state) return injector as BaseInjector;
  const given = isThenable(injector) ? 'a promise' : `a value of type ${typeof injector}`;
  return fail(['invalid-rule', `an injector was expected for the request, but there is ${given}`, 'Pick one without waiting.']);
}

/** Throws unless `injector` has the framework's rules. */
function checkRules(injector: BaseInjector, keys: OwnKeys): void {
  for (const key of keys) injector.prepare(key!);
  checkSupplies(
    injector,
    RequestScope,
    keys.map((key) => ({ key: key!, value: undefined })),
    'invalid-rule',
  );
}

// Not literals: V8 would learn to put those straight into the old generation, from where they keep each response alive for longer.
const listOf = (...values: Supplied[]): Supplied[] => values;
class OwnValue implements Supplied {
  constructor(
    readonly key: Key,
    readonly value: unknown,
  ) {}
}

/** Law 3: the request's exchange of the family of `injector`, which opens it if there is none; as a hold on that. */
function holdExchange<Request extends object, Reply>(
  framework: Framework<Request, Reply>,
  injector: BaseInjector,
  keys: OwnKeys,
  request: Request,
  reply: Reply,
  isHandled: boolean,
): Hold {
  const root = injector.state.root.injector;
  const latest = framework.exchangeOf(request);
  for (let known = latest; known; known = known.other) if (known.root === root) return new Hold(known);
  const own = new OwnValue(keys[0]!, request);
  const supplied = reply === undefined ? listOf(own) : listOf(own, new OwnValue(keys[1]!, reply));
  const exchange = new Exchange(request, root, openChecked(injector, RequestScope, supplied), latest, framework.report);
  // The client may have gone already. Whoever has opened the scope is still to use it.
  const hold = new Hold(exchange);
  try {
    framework.follow(exchange, request, reply, isHandled);
  } catch (error) {
    hold.release();
    throw error;
  }
  return hold;
}

/** @internal What each adapter's `scopeOf` does. */
export function scopeOfRequest<Request extends object, Reply>(
  framework: Framework<Request, Reply>,
  source: InjectorOrPick<Request>,
  keys: OwnKeys,
  request: Request,
  reply: Reply,
): OpenScope {
  if (keys.includes(undefined)) notTransformed('scopeOf');
  const injector = picked(source, request);
  remember((framework.checked ??= new WeakMap()), injector.state, () => (checkRules(injector, keys), true));
  const hold = holdExchange(framework, injector, keys, request, reply, false);
  try {
    hold.exchange.watchEnd();
    return joined(injector, hold.exchange.scope) as never;
  } finally {
    hold.release();
  }
}

/**
 * Whether an object may reach a request's scope without the exchange hearing of it: as the current scope, through a view, or as an
 * eager object, which is built before there is an exchange. Only a root is ever proved to ignore the current scope.
 */
const isReachedUnseen = ({ ignoresCurrent, state }: BaseInjector): boolean => !ignoresCurrent || state.hasEagerScopes;

/** Releases `hold` once the handler has finished. It hears of a failure before the framework does. */
function releaseAfter(pending: Promise<unknown>, hold: Hold): void {
  pending.then(
    () => hold.release(),
    (error) => (forResponse(error), hold.release()),
  );
}

/** @internal A handler, and the keys that the transformer has filled in for it. */
export interface Handling<Request> {
  readonly source: InjectorOrPick<Request>;
  readonly handler: Factory<unknown>;
  readonly parameters: HandlerParameters | undefined;
  readonly keys: OwnKeys;
  /** The key of the function that passes a request on. Each handler has its own, so it is in no scope. */
  readonly next?: Key | undefined;
}

/** @internal Takes a handler's own result, in the request's scope. What it gives is what the framework gets. */
export type ResultTaker<Request, Reply> = (result: unknown, request: Request, reply: Reply, next: unknown) => unknown;

/** @internal A function that calls the handler in its request's scope. It is synchronous if the handler and its arguments are. */
export function injecting<Request extends object, Reply>(
  framework: Framework<Request, Reply>,
  { source, handler, parameters, keys, next: nextKey }: Handling<Request>,
  take: ResultTaker<Request, Reply> = (result) => result,
): (self: unknown, request: Request, reply: Reply, next?: unknown) => unknown {
  const wanted = (parameters ?? notTransformed('handle')).map(([key]) => key);
  // The handler after this one can tell that the scope has ended. Fastify has no key for `next`, and gives one only to a hook.
  const takesNext = nextKey && wanted.includes(nextKey);
  const mayPassOn = (next: unknown): unknown => takesNext ?? next;
  const calls = new WeakMap<object, HandlerCall>();
  const callIn = (injector: BaseInjector): HandlerCall =>
    remember(calls, injector.state, () => (checkRules(injector, keys), new HandlerCall(injector, wanted, nextKey)));
  const fixed = typeof source === 'function' ? undefined : callIn(picked(source, undefined as never));

  // These two take all that they need as arguments, so that a request that waits for nothing makes no closure.
  const use = (self: unknown, request: Request, reply: Reply, next: unknown, values: unknown[]): unknown =>
    take(handler.apply(self, values), request, reply, next);

  function callHandler(call: HandlerCall, scope: Home, exchange: Exchange, self: unknown, reply: Reply, next: unknown): unknown {
    const request = exchange.request as Request;
    const values = call.argumentsIn(scope, exchange, next);
    const result = Array.isArray(values)
      ? use(self, request, reply, next, values)
      : values.then(use.bind(undefined, self, request, reply, next));
    // A query builder runs each time that its `then` is called, so only this promise may call it.
    return result !== reply && isThenable(result) ? Promise.resolve(result) : result;
  }

  return (self, request, reply, next) => {
    let hold: Hold | undefined;
    let result: unknown;
    try {
      const injector = fixed ? (source as unknown as BaseInjector) : picked(source, request);
      const call = fixed ?? callIn(injector);
      const { exchange } = (hold = holdExchange(framework, injector, keys, request, reply, true));
      if (mayPassOn(next) || isReachedUnseen(injector)) exchange.watchEnd();
      const scope = joined(injector, exchange.scope);
      framework.onHandler?.(hold, request, next);
      return (result = inRequest(scope, callHandler, call, scope, exchange, self, reply, next));
    } catch (error) {
      throw forResponse(error);
    } finally {
      if (hold?.exchange.scope.lifecycle) hold.exchange.watchEnd();
      if (result instanceof Promise) releaseAfter(result, hold!);
      else hold?.release();
    }
  };
}
