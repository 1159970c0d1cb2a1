/** A mistake in the user's code or set-up. A stack of typekey's own frames would only bury the message. */
export class BuildError extends Error {
  constructor(message: string) {
    super(message);
    this.stack = `Error: ${message}`;
  }
}
