import type { FastifyPluginCallback, FastifyReply, FastifyRequest } from 'fastify';
import type { HandlerParameters, Reified, Site } from '../runtime/graph/markers.js';
import type { Injector, OpenScope } from '../runtime/injector.js';
import type { Key } from '../runtime/keys/key.js';
import type { Module } from '../runtime/rules/rule.js';
import { inRequest } from '../runtime/scopes/current-scope.js';
import { exchangeOf } from './exchange.js';
import { type AnyReply, type AnyRequest, follow, meetReply, sendsOf } from './fastify-reply.js';
import { type Framework, type InjectorOrPick, injecting, isThenable, scopeOfRequest } from './handlers.js';
import { suppliedRules } from './supplied-rules.js';

/** The rules that let `FastifyRequest` and `FastifyReply` be injected, in `RequestScope`. */
export function fastifyRules(request?: Reified<FastifyRequest>, reply?: Reified<FastifyReply>, site?: Site): Module {
  return suppliedRules('fastifyRules', [request, reply], site);
}

/** It is the same key wherever it is filled in. */
let replyKey: Key | undefined;

/** What a hook has in the place of `next`. One that runs beside the route's handler, such as `onSend`, never waits for the reply. */
type HookKind = 'in turn' | 'beside';

const fastify: Framework<AnyRequest, AnyReply | undefined> = {
  report: ({ log }: FastifyRequest, error) => log.error({ err: error }, "starting or disposing the request's scope failed"),
  exchangeOf,
  follow: (exchange, request, reply) => follow(exchange, request, reply, replyKey!),
  onHandler(hold, request, kind) {
    if (kind !== ('beside' satisfies HookKind)) exchangeOf(request)!.latestHold = hold;
  },
};

/** `handle` gives two of these at once: one that takes a route's types from the place of the call, and one that fits anywhere. */
type Handler<Request, Reply, Result> = (request: Request, reply: Reply) => Promise<Result extends AnyReply ? never : Result>;

/** The last argument of a hook. */
type Done = (error: unknown, payload?: unknown) => void;

/** `() => list.push(item)` is not meant to give a payload, and a plain hook's result would be passed over. */
const asPayload = (result: unknown): unknown => (typeof result === 'number' || typeof result === 'boolean' ? undefined : result);

/** Calls `run`, and then goes on with the chain of hooks, in the request's scope. A hook that has replied ends the chain. */
function runHook(run: () => unknown, request: AnyRequest, reply: AnyReply | undefined, done: Done, isSending: boolean): void {
  const sends = reply && sendsOf(reply);
  const result = run();
  const hasReplied = (): boolean => !!reply && sendsOf(reply) > sends!;
  const goOn: Done = (...args) => inRequest(exchangeOf(request)!.scope, done, ...args);
  if (reply && result === reply) return;
  if (!isThenable(result)) return hasReplied() ? undefined : goOn(null, asPayload(result));
  result.then(
    // While a hook is sending one reply, the route may send another.
    (value) => (isSending || !hasReplied()) && goOn(null, value),
    (error) => goOn(error || new Error('Undefined error has occurred')),
  );
}

/**
 * A route's handler, or a hook, that runs in its request's scope with its parameters injected. Where the first two have no type
 * written, they are the route's own request and reply.
 */
export function handle<
  Result = never,
  Request extends AnyRequest = AnyRequest,
  Reply extends AnyReply = AnyReply,
  A = [Request] extends [never] ? AnyRequest : Request,
  B = [Reply] extends [never] ? AnyReply : Reply,
>(
  injector: InjectorOrPick<FastifyRequest<any, any, any>>,
  handler: (first: A, second: B, ...others: any[]) => Result | Promise<Result> | AnyReply,
  parameters?: HandlerParameters,
  request?: Reified<FastifyRequest>,
  reply?: Reified<FastifyReply>,
): Handler<Request, Reply, Result> & Handler<{ readonly params: unknown }, { readonly sent: boolean }, Result> {
  replyKey = reply;
  const run = injecting(
    fastify,
    { source: injector, handler, parameters, keys: [request, reply] },
    (result, _, itsReply, isHook) =>
      // Such a route sends its reply later. A promise of nothing would have Fastify send an empty one now.
      isHook ? (isThenable(result) ? result : asPayload(result)) : result === undefined ? itsReply : result,
  );
  function asHook(self: unknown, each: AnyRequest, second: AnyReply | Done, ...rest: unknown[]): void {
    // `onRequestAbort` is given no reply.
    const itsReply = typeof second === 'function' ? undefined : second;
    const done = (itsReply ? rest.at(-1) : second) as Done;
    if (itsReply) meetReply(each, itsReply);
    const isSending = rest.length > 1 && rest[0] !== each.raw;
    const kind: HookKind = isSending || !itsReply ? 'beside' : 'in turn';
    runHook(() => run(self, each, itsReply, kind), each, itsReply, done, isSending);
  }
  function injected(this: unknown, each: AnyRequest, second: AnyReply | Done, ...rest: unknown[]): unknown {
    if (typeof second === 'function' || rest.length > 0) return asHook(this, each, second, ...rest);
    meetReply(each, second);
    const result = run(this, each, second);
    return result === second ? undefined : result;
  }
  return injected as never;
}

/** The scope of `request`, which it opens if need be. It is for plain hooks and error handlers. */
export function scopeOf(
  injector: InjectorOrPick<FastifyRequest<any, any, any>>,
  request: AnyRequest,
  requestKey?: Reified<FastifyRequest>,
  reply?: Reified<FastifyReply>,
): OpenScope {
  replyKey = reply;
  return scopeOfRequest(fastify, injector, [requestKey, reply], request, undefined);
}

/** A plugin that starts `injector` when the server is ready, and disposes it once the server has closed. */
export function fastifyLifecycle(injector: Injector): FastifyPluginCallback<Record<never, never>, any> {
  const plugin: FastifyPluginCallback = (app, _options, done) => {
    app.addHook('onReady', async () => injector.start());
    app.addHook('onClose', async () => injector.dispose());
    done();
  };
  return Object.assign(plugin, { [Symbol.for('skip-override')]: true, [Symbol.for('fastify.display-name')]: 'typekey' });
}
