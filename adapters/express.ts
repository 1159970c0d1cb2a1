import type { NextFunction, Request, Response } from 'express';
import type { Factory } from '../runtime/graph/descriptions.js';
import type { HandlerParameters, Reified, Site } from '../runtime/graph/markers.js';
import type { Injector } from '../runtime/injector.js';
import type { Module } from '../runtime/rules/rule.js';
import { whenClosed } from './node-response.js';
import { injecting, isThenable } from './request-scope.js';
import { suppliedRules } from './supplied-rules.js';

/** The rules that let Express's `Request` and `Response` be injected, in `RequestScope`. */
export function expressRules(request?: Reified<Request>, response?: Reified<Response>, site?: Site): Module {
  return suppliedRules('expressRules', [request, response], site);
}

/** The request of any route. */
type AnyRequest = Request<any, any, any, any>;

/** A route's handler, or middleware, that runs in its request's scope with its parameters injected. One may be `NextFunction`. */
export function handle(
  injector: Injector,
  handler: Factory<unknown>,
  parameters?: HandlerParameters,
  request?: Reified<Request>,
  response?: Reified<Response>,
  next?: Reified<NextFunction>,
): (request: AnyRequest, response: Response, next: NextFunction) => void {
  const run = injecting<AnyRequest, Response>(injector, handler, parameters, {
    keys: [request, response],
    next,
    report: (_request, error) => console.error(error),
    follow({ end }, _request, itsResponse, first) {
      whenClosed(itsResponse, end);
      return first();
    },
  });
  return (each, itsResponse, itsNext) => {
    const result = run(each, itsResponse, itsNext);
    // Express 4 does not look at a promise.
    if (isThenable(result)) result.then(undefined, (error) => itsNext(error || new Error('A handler failed')));
  };
}
