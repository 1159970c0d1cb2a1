// Each request has one scope for each family of injectors, which ends after its response and its last handler.
import type { Home, Resource } from '../runtime/scopes/model.js';
import { startAtOnce } from '../runtime/scopes/start.js';
import { dispose, endIfEmpty } from '../runtime/scopes/stop.js';

/** Where a request has its exchange. A WeakMap would keep each request alive until a full garbage collection. */
const EXCHANGE = Symbol.for('typekey.exchange');

/** @internal The exchange that was opened last for `request`. */
export const exchangeOf = (request: object): Exchange | undefined => Reflect.get(request, EXCHANGE) as Exchange | undefined;

/** @internal Keeps a request's scope open. It is a class, since closures on each request made Express collect much more garbage. */
export class Hold {
  private isHeld = true;

  constructor(private readonly exchange: Exchange) {
    exchange.holds++;
  }

  release(): void {
    if (!this.isHeld) return;
    this.isHeld = false;
    const { exchange } = this;
    // The framework may be about to call the request's next handler, which must find the same objects.
    if (--exchange.holds === 0 && exchange.hasEnded) setTimeout(exchange.end);
  }
}

/** @internal One request's scope. */
export class Exchange {
  /** How many handlers are waiting for their objects to start. */
  starting = 0;
  holds = 0;
  /** The hold of the handler that began last. */
  latestHold: Hold | undefined = undefined;
  /** Of Fastify: how often the reply's `send` has been called. */
  sends: number;
  hasEnded = false;
  private isDisposed = false;

  constructor(
    readonly request: object,
    readonly root: Home,
    readonly scope: Home,
    /** The request's exchange of another family. */
    readonly other: Exchange | undefined,
    private readonly report: (request: any, error: unknown) => void,
  ) {
    this.sends = other?.sends ?? 0;
    (request as { [EXCHANGE]?: Exchange })[EXCHANGE] = this;
    scope.watcher = this;
  }

  /** Law 5: an object that no handler was known to need, such as one from `scopeOf(…).get`, still starts. */
  onKept(resource: Resource): void {
    if (!this.starting) startAtOnce(resource).catch((error) => this.report(this.request, error));
  }

  /** Notes that the response has ended, or that its client has gone. The scope ends with its last hold. */
  readonly end = (): void => {
    this.hasEnded = true;
    if (this.holds > 0 || this.isDisposed) return;
    this.isDisposed = true;
    this.latestHold = undefined;
    if (!endIfEmpty(this.scope)) dispose(this.scope).catch((error) => this.report(this.request, error));
  };
}
