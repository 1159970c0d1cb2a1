import type { NextFunction, Request, Response } from 'express';
import type { Factory } from '../runtime/graph/descriptions.js';
import type { HandlerParameters, Reified, Site } from '../runtime/graph/markers.js';
import type { OpenScope } from '../runtime/injector.js';
import type { Module } from '../runtime/rules/rule.js';
import { EXCHANGE, type Exchange } from './exchange.js';
import { type Framework, type InjectorOrPick, injecting, isThenable, scopeOfRequest } from './handlers.js';
import { suppliedRules } from './supplied-rules.js';

/** The rules that let Express's `Request` and `Response` be injected, in `RequestScope`. */
export function expressRules(request?: Reified<Request>, response?: Reified<Response>, site?: Site): Module {
  return suppliedRules('expressRules', [request, response], site);
}

/** The request of any route. */
type AnyRequest = Request<any, any, any, any>;

const express: Framework<AnyRequest, Response> = {
  report: (_request, error) => console.error(error),
  // Each of Express's requests has a hidden class of its own. With `request[name]`, each read would fill the engine's cache in vain.
  exchangeOf: (request) => Reflect.get(request, EXCHANGE) as Exchange | undefined,
  follow: (exchange, _request, response) => exchange.endWith(response),
};

/** A route's handler, or middleware, that runs in its request's scope with its parameters injected. One may be `NextFunction`. */
export function handle(
  injector: InjectorOrPick<AnyRequest>,
  handler: Factory<unknown>,
  parameters?: HandlerParameters,
  request?: Reified<Request>,
  response?: Reified<Response>,
  next?: Reified<NextFunction>,
): (request: AnyRequest, response: Response, next: NextFunction) => void {
  const run = injecting(express, { source: injector, handler, parameters, keys: [request, response], next });
  return (each, itsResponse, itsNext) => {
    const result = run(undefined, each, itsResponse, itsNext);
    // Express 4 does not look at a promise.
    if (isThenable(result)) result.then(undefined, (error) => itsNext(error || new Error('Rejected promise')));
  };
}

/** The scope of `request`, which it opens if need be. It is for plain middleware and error handlers. */
export function scopeOf(
  injector: InjectorOrPick<AnyRequest>,
  request: AnyRequest,
  requestKey?: Reified<Request>,
  responseKey?: Reified<Response>,
): OpenScope {
  return scopeOfRequest(express, injector, [requestKey, responseKey], request, request.res!);
}
