import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Factory } from '../runtime/graph/descriptions.js';
import type { HandlerParameters, Reified, Site } from '../runtime/graph/markers.js';
import type { Injector } from '../runtime/injector.js';
import type { Module } from '../runtime/rules/rule.js';
import type { Exchange } from './exchange.js';
import { type NodeResponse, whenClosed } from './node-response.js';
import { injecting, isThenable } from './request-scope.js';
import { suppliedRules } from './supplied-rules.js';

/** The rules that let `FastifyRequest` and `FastifyReply` be injected, in `RequestScope`. */
export function fastifyRules(request?: Reified<FastifyRequest>, reply?: Reified<FastifyReply>, site?: Site): Module {
  return suppliedRules('fastifyRules', [request, reply], site);
}

/** The request and the reply of any route, on any kind of server. */
type AnyRequest = FastifyRequest<any, any, any>;
type AnyReply = FastifyReply<any, any, any, any>;

/** The last argument of a hook. */
type Done = (error: unknown, payload?: unknown) => void;

/** Fastify never wakes a handler that awaits or returns a reply whose client goes first. Such a handler counts as finished. */
function releaseIfAbandoned(reply: AnyReply, { release }: Exchange): void {
  const { then } = reply;
  reply.then = (fulfilled, rejected) => {
    then.call(reply, fulfilled, rejected);
    whenClosed(reply.raw as NodeResponse, () => reply.sent || release());
  };
}

const SENDS = Symbol.for('typekey.sends');

/** How often `send` has been called since this was first asked. `reply.sent` stays false while an `onSend` hook is at work. */
function sendsOf(reply: AnyReply & { [SENDS]?: number }): number {
  if (reply[SENDS] !== undefined) return reply[SENDS];
  const { send } = reply;
  reply.send = (...payload: []) => (reply[SENDS]!++, send.apply(reply, payload));
  return (reply[SENDS] = 0);
}

/** A route's handler, or a hook, that runs in its request's scope with its parameters injected. */
export function handle(
  injector: Injector,
  handler: Factory<unknown>,
  parameters?: HandlerParameters,
  request?: Reified<FastifyRequest>,
  reply?: Reified<FastifyReply>,
): (request: AnyRequest, reply: AnyReply) => any {
  const run = injecting<AnyRequest, AnyReply>(injector, handler, parameters, {
    keys: [request, reply],
    report: ({ log }, error) => log.error({ err: error }, "disposing the request's scope failed"),
    follow(exchange, _request, itsReply, first) {
      whenClosed(itsReply.raw as NodeResponse, exchange.end);
      releaseIfAbandoned(itsReply, exchange);
      return first();
    },
    // Such a route sends its reply later. A promise of nothing would have Fastify send an empty one now.
    noResult: (itsReply, done) => (done ? undefined : itsReply),
  });
  return (each, itsReply, ...rest: unknown[]) => {
    const done = rest.at(-1) as Done | undefined;
    if (!done) {
      const result = run(each, itsReply);
      return result === itsReply ? undefined : result;
    }
    // While a hook is sending one reply, the route may send another.
    const isSending = rest.length > 1 && rest[0] !== each.raw;
    const sends = sendsOf(itsReply);
    const result = run(each, itsReply, done);
    // A hook that has replied ends the chain.
    const hasReplied = (): boolean => sendsOf(itsReply) > sends;
    if (result === itsReply) return;
    if (!isThenable(result)) return hasReplied() ? undefined : done(null, result);
    result.then(
      (value) => (isSending || !hasReplied()) && done(null, value),
      (error) => done(error || new Error('A hook failed')),
    );
  };
}
