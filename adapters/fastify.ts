import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Factory } from '../runtime/graph/descriptions.js';
import type { HandlerParameters, Reified, Site } from '../runtime/graph/markers.js';
import type { Injector } from '../runtime/injector.js';
import type { Module } from '../runtime/rules/rule.js';
import { injecting } from './request-scope.js';
import { suppliedRules } from './supplied-rules.js';

/** The rules that let `FastifyRequest` and `FastifyReply` be injected, in `RequestScope`. */
export function fastifyRules(request?: Reified<FastifyRequest>, reply?: Reified<FastifyReply>, site?: Site): Module {
  return suppliedRules('fastifyRules', [request, reply], site);
}

/** A route's handler, or a hook, that runs in its request's scope with its parameters injected. */
export function handle(
  injector: Injector,
  handler: Factory<unknown>,
  parameters?: HandlerParameters,
  request?: Reified<FastifyRequest>,
  reply?: Reified<FastifyReply>,
): (request: FastifyRequest, reply: FastifyReply) => Promise<any> {
  const run = injecting<FastifyRequest, FastifyReply>(injector, handler, parameters, {
    keys: [request, reply],
    report: ({ log }, error) => log.error({ err: error }, "disposing the request's scope failed"),
    follow: (exchange, _request, { raw }, result) => (exchange.endWith(raw), result),
  });
  // Fastify takes a hook with three parameters for one that calls `done`.
  return (each, itsReply) => run(each, itsReply);
}
