import { BuildError } from '../build-error.js';

/** The options of typekey's jest transformer and bundler plugins. */
export interface HostOptions {
  /** The tsconfig to look in, with its references. By default, the nearest one that includes the file. */
  readonly tsconfig?: string | undefined;
}

/** @internal */
export function checkHostOptions(options: HostOptions): void {
  const unknown = Object.keys(options).find((name) => name !== 'tsconfig');
  if (unknown)
    throw new BuildError(`typekey: there is no option "${unknown}" here, only "tsconfig". Others go in its plugins entry.`);
}
