import type { Context, Next } from 'hono';
import type { Factory } from '../runtime/graph/descriptions.js';
import type { HandlerParameters, Reified, Site } from '../runtime/graph/markers.js';
import type { Injector } from '../runtime/injector.js';
import type { Module } from '../runtime/rules/rule.js';
import type { Exchange } from './exchange.js';
import { type NodeResponse, whenClosed } from './node-response.js';
import { injecting } from './request-scope.js';
import { suppliedRules } from './supplied-rules.js';

/** The rules that let Hono's `Context` be injected, in `RequestScope`. */
export function honoRules(context?: Reified<Context>, site?: Site): Module {
  return suppliedRules('honoRules', [context], site);
}

/** The same body, with a call of `end` once it has ended, has failed or is cancelled. */
function endingWith(body: ReadableStream<Uint8Array>, end: () => void): ReadableStream<Uint8Array> {
  // It reads one chunk ahead, so that a body of text or JSON ends even if nobody reads it.
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({}, undefined, { highWaterMark: 1 });
  body.pipeTo(writable).then(end, end);
  return readable;
}

/** Without Node's response to listen to, a request ends with the body of the response. */
async function followResponse({ end }: Exchange, context: Context, first: () => unknown): Promise<unknown> {
  const { signal, method } = context.req.raw;
  let streams = false;
  try {
    const returned = (await first()) as Response | undefined;
    // Once the context has a response, Hono ignores what middleware returns.
    const response = context.finalized ? context.res : returned;
    // Hono drops the body of its answer to HEAD, unread.
    if (!response?.body || method === 'HEAD' || signal.aborted) return returned;
    const followed = new Response(endingWith(response.body, end), response);
    signal.addEventListener('abort', end);
    streams = true;
    if (!context.finalized) return followed;
    context.res = followed;
    return returned === response ? context.res : returned;
  } finally {
    if (!streams) end();
  }
}

/** A route's handler, or middleware, that runs in its request's scope with its parameters injected. One may be `Next`. */
export function handle(
  injector: Injector,
  handler: Factory<Response | void | Promise<Response | void>>,
  parameters?: HandlerParameters,
  context?: Reified<Context>,
  next?: Reified<Next>,
): (context: Context, next: Next) => any {
  const run = injecting<Context, undefined>(injector, handler, parameters, {
    keys: [context],
    next,
    report: (_context, error) => console.error(error),
    follow(exchange, each, _reply, first) {
      const { outgoing } = (each.env ?? {}) as { outgoing?: NodeResponse };
      if (typeof outgoing?.on !== 'function') return followResponse(exchange, each, first);
      whenClosed(outgoing, exchange.end);
      return first();
    },
  });
  return (each, itsNext) => run(each, undefined, itsNext);
}
