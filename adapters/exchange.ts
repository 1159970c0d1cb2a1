// Each request has one scope for each family of injectors, which ends after its response and its last handler.
import type { Home, Resource } from '../runtime/scopes/model.js';
import { startAtOnce } from '../runtime/scopes/start.js';
import { dispose, endIfEmpty } from '../runtime/scopes/stop.js';
import { type NodeResponse, whenClosed } from './node-response.js';

/** @internal Where a request has its exchange. A WeakMap would keep each request alive until a full garbage collection. */
export const EXCHANGE = Symbol.for('typekey.exchange');

/** @internal The exchange that was opened last for `request`. */
export const exchangeOf = (request: object): Exchange | undefined => (request as { [EXCHANGE]?: Exchange })[EXCHANGE];

/** @internal Keeps a request's scope open. It may be released more than once. */
export class Hold {
  private isHeld = true;

  constructor(readonly exchange: Exchange) {
    exchange.hold();
  }

  release(): void {
    if (this.isHeld) this.exchange.release();
    this.isHeld = false;
  }
}

/** @internal One request's scope. */
export class Exchange {
  /** How many handlers are waiting for their objects to start. */
  starting = 0;
  /** Of Fastify: the hold of the latest handler that may wait for the reply. */
  latestHold: Hold | undefined;
  /** Of Fastify: how often the reply's `send` has been called. */
  sends: number;
  /** Of Fastify: set until the reply is known. */
  onReply: ((reply: any) => void) | undefined = undefined;
  /** Set by `endWith`, and cleared once `watchEnd` listens to it. */
  private response: NodeResponse | undefined = undefined;
  private holds = 0;
  private hasEnded = false;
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
    this.latestHold = other?.latestHold;
    (request as { [EXCHANGE]?: Exchange })[EXCHANGE] = this;
    scope.watcher = this;
  }

  /** Notes the response that the scope ends with. Nothing listens to it until `watchEnd` is called. */
  endWith(response: NodeResponse): void {
    this.response = response;
  }

  /** Listens for the response's end. A scope that nothing can reach later, and that has nothing to dispose, needs no end. */
  watchEnd(): void {
    const { response } = this;
    this.response = undefined;
    if (response) whenClosed(response, this.end);
  }

  /** For `Hold`, as is `release`. */
  hold(): void {
    this.holds++;
  }

  release(): void {
    // The framework may be about to call the request's next handler, which must find the same objects.
    if (--this.holds === 0 && this.hasEnded) setTimeout(this.end);
  }

  /** Law 5: an object that no handler was known to need, such as one from `scopeOf(…).get`, still starts. */
  onKept(resource: Resource): void {
    if (!this.starting) startAtOnce(resource).catch((error) => this.report(this.request, error));
  }

  /**
   * A function that notes that the response has ended, or that its client has gone. The scope ends with its last hold.
   * It is not a field: V8 puts an arrow function that is assigned to a property into the old generation, from where it would keep its
   * request alive until a full garbage collection.
   */
  get end(): () => void {
    return () => this.finish();
  }

  private finish(): void {
    this.hasEnded = true;
    if (this.holds > 0 || this.isDisposed) return;
    this.isDisposed = true;
    if (!endIfEmpty(this.scope)) dispose(this.scope).catch((error) => this.report(this.request, error));
  }
}
