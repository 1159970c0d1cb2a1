// Each request has one scope for each family of injectors, which ends after its response and its last handler.
import type { Home } from '../runtime/scopes/model.js';
import { startAtOnce } from '../runtime/scopes/start.js';
import { dispose, endIfEmpty } from '../runtime/scopes/stop.js';

/** Where a request has its exchange. A property is far faster than a WeakMap. */
const EXCHANGE = Symbol.for('typekey.exchange');

/** @internal The exchange that was opened last for `request`. */
export const exchangeOf = (request: object): Exchange | undefined => (request as { [EXCHANGE]?: Exchange })[EXCHANGE];

/** @internal One request's scope. */
export class Exchange {
  /** The request's exchange of another family. */
  readonly other: Exchange | undefined;
  /** How many handlers are waiting for their objects to start. */
  starting = 0;
  /** Ends the hold of the handler that began last. */
  releaseLatest: (() => void) | undefined = undefined;
  private holds = 0;
  private hasEnded = false;
  private isDisposed = false;

  constructor(
    readonly request: object,
    readonly root: Home,
    readonly scope: Home,
    private readonly report: (request: any, error: unknown) => void,
  ) {
    this.other = exchangeOf(request);
    (request as { [EXCHANGE]?: Exchange })[EXCHANGE] = this;
    // Law 5: an object that no handler was known to need, such as one from `scopeOf(…).get`, still starts.
    scope.onKept = (resource) => this.starting || startAtOnce(resource).catch((error) => report(request, error));
  }

  /** Notes that the response has ended, or that its client has gone. */
  readonly end = (): void => {
    this.hasEnded = true;
    this.disposeIfIdle();
  };

  /** Keeps the scope open until the function that it gives is called. */
  hold(): () => void {
    let isHeld = true;
    this.holds++;
    return () => {
      if (!isHeld) return;
      isHeld = false;
      // The framework may be about to call the request's next handler, which must find the same objects.
      if (--this.holds === 0 && this.hasEnded) setTimeout(() => this.disposeIfIdle());
    };
  }

  private disposeIfIdle(): void {
    if (this.holds > 0 || this.isDisposed) return;
    this.isDisposed = true;
    if (!endIfEmpty(this.scope)) dispose(this.scope).catch((error) => this.report(this.request, error));
  }
}
