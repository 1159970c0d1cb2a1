import type { OpenScope } from '../runtime/injector.js';

/** One request's scope, which is disposed once the response has ended and no handler is running. */
export class Exchange {
  private running = 0;
  private hasEnded = false;
  private isDisposed = false;

  constructor(
    readonly scope: OpenScope,
    private readonly report: (error: unknown) => void,
  ) {}

  /** Notes that the response has ended, or that its client has gone. */
  readonly end = (): void => {
    this.hasEnded = true;
    this.disposeIfIdle();
  };

  /** Notes that a handler has begun. */
  hold(): void {
    this.running++;
  }

  /** Notes that a handler has finished. */
  readonly release = (): void => {
    // Fastify's adapter also calls this for whoever awaits an abandoned reply, who need not be a handler.
    if (this.running > 0) this.running--;
    // The framework may be about to call the request's next handler, which must find the same objects.
    if (this.running === 0 && this.hasEnded) setTimeout(() => this.disposeIfIdle());
  };

  private disposeIfIdle(): void {
    if (this.running > 0 || this.isDisposed) return;
    this.isDisposed = true;
    this.scope.dispose().catch(this.report);
  }
}
