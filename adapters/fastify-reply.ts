// Follows a Fastify request to its end. Fastify has no hook that runs after all others, and no way from a request to its reply.
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Key } from '../runtime/keys/key.js';
import { inRequest } from '../runtime/scopes/current-scope.js';
import { type Exchange, Hold, exchangeOf } from './exchange.js';
import { isThenable } from './handlers.js';
import { type NodeRequest, type NodeResponse, whenClosed, whenDisconnected } from './node-response.js';

/** The request and the reply of any route, on any kind of server. */
export type AnyRequest = FastifyRequest<any, any, any, any, any, any, any, any>;
export type AnyReply = FastifyReply<any, any, any, any, any, any, any, any>;

type Hook = (this: unknown, request: AnyRequest, ...rest: any[]) => unknown;

/** What is read of Fastify's own record of a route. Without it, a scope ends with the response, even before `onResponse` hooks. */
interface Route {
  readonly onResponse?: Hook[] | null;
  readonly preSerialization?: Hook[] | null;
  readonly onSend?: Hook[] | null;
  readonly onError?: Hook[] | null;
  readonly onRequestAbort?: Hook[] | null;
  readonly Reply?: { readonly prototype: AnyReply };
}

const FOLLOWED = Symbol.for('typekey.followed');

/** Something of Fastify's that is changed once. */
type Followed<T> = T & { [FOLLOWED]?: boolean };

let routeSymbol: symbol | undefined;

function routeOf(request: AnyRequest): Followed<Route> | undefined {
  const fields = request as unknown as Record<symbol, Route | undefined>;
  if (!routeSymbol || !fields[routeSymbol])
    routeSymbol = Object.getOwnPropertySymbols(request).find(({ description }) => description === 'fastify.context');
  return routeSymbol && fields[routeSymbol];
}

/** How often `send` has been called. `reply.sent` stays false while an `onSend` hook is at work. */
export const sendsOf = (reply: AnyReply): number => exchangeOf(reply.request)?.sends ?? 0;

/** Hands `reply` to the exchanges that `scopeOf` has opened without it. */
export function meetReply(request: AnyRequest, reply: AnyReply): void {
  for (let exchange = exchangeOf(request); exchange; exchange = exchange.other) exchange.onReply?.(reply);
}

/** Changes `send` and `then` for the replies of one Fastify instance, as `decorateReply` would. */
function decorate(prototype: Followed<AnyReply>): void {
  prototype[FOLLOWED] = true;
  const { send, then } = prototype;

  // Streams, `onSend` hooks and error handlers all begin here, so they run in the request's scope.
  const sendBy = (reply: AnyReply, ...payload: []): AnyReply => send.apply(reply, payload);
  prototype.send = function (this: AnyReply, ...payload: []) {
    const exchange = exchangeOf(this.request);
    if (!exchange) return sendBy(this, ...payload);
    exchange.sends++;
    meetReply(this.request, this);
    return inRequest(exchange.scope, sendBy, this, ...payload);
  };

  // Fastify never wakes a handler that awaits or returns a reply whose client goes first. Such a handler counts as finished.
  prototype.then = function (this: AnyReply, fulfilled, rejected) {
    then.call(this, fulfilled, rejected);
    const hold = exchangeOf(this.request)?.latestHold;
    // The engine's own callbacks are nameless native functions.
    const isAwaited = fulfilled?.name === '' && String(fulfilled).includes('[native code]');
    if (hold && isAwaited) whenClosed(this.raw as NodeResponse, () => this.sent || hold.release());
  };
}

/** A hook that keeps the request's scopes open, and the latest current, while it runs. Its last argument is `done`. */
const holding = (hook: Hook): Hook =>
  function (request, ...rest: unknown[]) {
    const exchange = exchangeOf(request);
    if (!exchange) return hook.call(this, request, ...rest);
    const holds: Hold[] = [];
    for (let each: Exchange | undefined = exchange; each; each = each.other) holds.push(new Hold(each));
    const release = (): void => holds.forEach((each) => each.release());
    const done = rest.pop() as (error?: unknown) => void;
    try {
      const run = (): unknown => hook.call(this, request, ...rest, (error?: unknown) => (release(), done(error)));
      const result = inRequest(exchange.scope, run);
      if (isThenable(result)) result.then(release, release);
      return result;
    } catch (error) {
      release();
      throw error;
    }
  };

/** Node closes the response just before it tells of an abort, so a route with a hook for that ends a moment later. */
const delayed = (end: () => void) => (): unknown => setTimeout(end);

/** Follows the connection until the reply is known, and the response from then on. */
function awaitReply(exchange: Exchange, request: AnyRequest, replyKey: Key, end: () => void): void {
  const cancel = whenDisconnected(request.raw as NodeRequest, end);
  const meet = (reply: AnyReply): void => {
    exchange.onReply = undefined;
    cancel();
    exchange.scope.supplied = [...exchange.scope.supplied, { key: replyKey, value: reply }];
    whenClosed(reply.raw as NodeResponse, end);
  };
  exchange.onReply = meet;
}

/** @internal Ends `exchange` after the response, and after the hooks that run then. `replyKey` is for a reply that comes later. */
export function follow(exchange: Exchange, request: AnyRequest, reply: AnyReply | undefined, replyKey: Key): void {
  const route = routeOf(request);
  if (route && !route[FOLLOWED]) {
    route[FOLLOWED] = true;
    for (const hooks of [route.onResponse, route.onRequestAbort]) hooks?.splice(0, Infinity, ...hooks.map(holding));
  }
  const sample: Followed<AnyReply> | undefined = reply ?? route?.Reply?.prototype;
  if (sample && !sample[FOLLOWED]) decorate(reply ? (Object.getPrototypeOf(reply) as AnyReply) : sample);
  // Such a hook may be the first to need the scope's end, when that has passed.
  const hasLaterHooks =
    !route || (route.preSerialization ?? route.onSend ?? route.onError ?? route.onResponse ?? route.onRequestAbort);
  if (reply && !hasLaterHooks) return exchange.endWith(reply.raw as NodeResponse);
  const end = route?.onRequestAbort ? delayed(exchange.end) : exchange.end;
  if (reply) whenClosed(reply.raw as NodeResponse, end);
  else awaitReply(exchange, request, replyKey, end);
}
