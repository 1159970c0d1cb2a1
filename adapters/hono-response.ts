// Without Node's response to listen to, a request ends with the body of the last response that Hono has for it.
import type { Context } from 'hono';
import type { Exchange } from './exchange.js';

/** For each context that is followed, the function that follows one more response of it. */
const followers = new WeakMap<Context, (response: Response | undefined) => Response | undefined>();

/** The same body, with a call of `end` once it has ended, has failed or is cancelled. */
function endingWith(body: ReadableStream<Uint8Array>, end: () => void): ReadableStream<Uint8Array> {
  // It reads one chunk ahead, so that a body of text or JSON ends even if nobody reads it.
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({}, undefined, { highWaterMark: 1 });
  body.pipeTo(writable).then(end, end);
  return readable;
}

/** Calls `change` on each response that is put into `context`. After that, the response may be in other hands. */
function intercept(context: Context, change: (response: Response | undefined) => Response | undefined): void {
  const inner = Object.create(Object.getPrototypeOf(context) as object, Object.getOwnPropertyDescriptors(context)) as object;
  Object.defineProperty(context, 'res', {
    configurable: true,
    get: (): unknown => Reflect.get(inner, 'res', context),
    set: (response: Response | undefined) => Reflect.set(inner, 'res', response && change(response), context),
  });
}

/** @internal */
export function followResponses(exchange: Exchange, context: Context): void {
  const { signal, method } = context.req.raw;
  if (context.finalized || signal.aborted) return exchange.end();
  signal.addEventListener('abort', exchange.end);
  let latest: unknown;
  const follow = (response: Response | undefined): Response | undefined => {
    if (response?.body && response.body === latest) return response;
    // Middleware may yet put another response in its place.
    const end = (): unknown => setTimeout(() => latest === own && exchange.end());
    // Hono drops the body of its answer to HEAD, unread.
    const body = response?.body && method !== 'HEAD' && !response.body.locked ? endingWith(response.body, end) : undefined;
    const own = (latest = body ?? {});
    if (!body) end();
    return body ? new Response(body, response) : response;
  };
  const earlier = followers.get(context);
  followers.set(context, (response) => follow(earlier ? earlier(response) : response));
  intercept(context, follow);
}

/** @internal Follows what the only handler of a route gives, which Hono does not put into the context. */
export function followResult(context: Context, run: () => unknown): unknown {
  const follow = (result?: unknown): unknown => {
    const follower = followers.get(context);
    return follower && !(context.finalized && !result) ? follower(result as Response | undefined) : result;
  };
  const fail = (error: unknown): never => {
    follow();
    throw error;
  };
  try {
    const result = run();
    return followers.has(context) && result instanceof Promise ? result.then(follow, fail) : follow(result);
  } catch (error) {
    return fail(error);
  }
}
