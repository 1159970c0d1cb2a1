import type { Context, Next } from 'hono';
import { fail } from '../runtime/errors.js';
import type { Factory } from '../runtime/graph/descriptions.js';
import type { HandlerParameters, Reified, Site } from '../runtime/graph/markers.js';
import type { OpenScope } from '../runtime/injector.js';
import type { Module } from '../runtime/rules/rule.js';
import { exchangeOf } from './exchange.js';
import { type Framework, type InjectorOrPick, injecting, scopeOfRequest } from './handlers.js';
import { followResponses, followResult } from './hono-response.js';
import type { NodeResponse } from './node-response.js';
import { suppliedRules } from './supplied-rules.js';

/** The rules that let Hono's `Context` be injected, in `RequestScope`. */
export function honoRules(context?: Reified<Context>, site?: Site): Module {
  return suppliedRules('honoRules', [context], site);
}

function nodeResponseOf({ env }: Context): NodeResponse | undefined {
  const outgoing = (env as { outgoing?: NodeResponse } | undefined)?.outgoing;
  return typeof outgoing?.on === 'function' ? outgoing : undefined;
}

/** Whether only one handler has matched. Hono then passes its response on without the context. */
const isAlone = (context: Context): boolean => context.req.matchedRoutes.length === 1;

const hono: Framework<Context, undefined> = {
  report: (_context, error) => console.error(error),
  exchangeOf,
  follow(exchange, context, _reply, isHandled) {
    const outgoing = nodeResponseOf(context);
    if (outgoing) return exchange.endWith(outgoing);
    if (isHandled || !isAlone(context)) return followResponses(exchange, context);
    exchange.end();
    const summary = "scopeOf can't tell when this request ends: its route has one plain handler, and there is no Node server";
    fail(['invalid-rule', summary, 'Wrap the handler in handle, or call scopeOf in middleware.']);
  },
};

/**
 * A route's handler, or middleware, that runs in its request's scope with its parameters injected. One may be `Next`. Its context is
 * typed as any object, so that Hono takes the route's input from its validators.
 */
export function handle<Result extends Response | void | Promise<Response | void>>(
  injector: InjectorOrPick<Context>,
  handler: Factory<Result>,
  parameters?: HandlerParameters,
  context?: Reified<Context>,
  next?: Reified<Next>,
): (context: object, next: Next) => Promise<Awaited<Result>> {
  const run = injecting(hono, { source: injector, handler, parameters, keys: [context], next });
  const runAlone = (each: Context, itsNext: Next): unknown => followResult(each, () => run(undefined, each, undefined, itsNext));
  const injected = (each: Context, itsNext: Next): unknown =>
    nodeResponseOf(each) || !isAlone(each) ? run(undefined, each, undefined, itsNext) : runAlone(each, itsNext);
  // Hono tells middleware from a route by this.
  return Object.defineProperty(injected, 'length', { value: parameters!.some(([key]) => key === next) ? 2 : 1 }) as never;
}

/** The scope of the request of `context`, which it opens if need be. It is for plain middleware and error handlers. */
export function scopeOf(injector: InjectorOrPick<Context>, context: Context, key?: Reified<Context>): OpenScope {
  return scopeOfRequest(hono, injector, [key], context, undefined);
}
