import { InjectionError } from '../runtime/errors.js';

/** What Fastify's, Express's and Hono's own error handlers read. */
const RESPONSE_FIELDS = ['status', 'statusCode', 'headers', 'expose', 'code', 'getResponse'];

/**
 * Has a framework answer an `InjectionError` as it would answer what the user's code threw. typekey's explanation names source
 * files, so it leaves the `message`, which may be sent to the client, and stays in `problems`.
 */
export function forResponse(error: unknown): unknown {
  if (!(error instanceof InjectionError)) return error;
  let cause: unknown = error;
  while (cause instanceof InjectionError && 'cause' in cause) cause = cause.cause;
  const own = (cause instanceof InjectionError ? {} : Object(cause)) as Record<string, unknown>;
  for (const name of RESPONSE_FIELDS) {
    const value = own[name];
    if (value !== undefined) Reflect.set(error, name, typeof value === 'function' ? value.bind(own) : value);
  }
  // A stack is written when it is first read. With no cause, it keeps the explanation, for the log.
  error.stack = typeof own.stack === 'string' ? own.stack : error.stack;
  error.message = typeof own.message === 'string' ? own.message : 'Internal Server Error';
  return error;
}
