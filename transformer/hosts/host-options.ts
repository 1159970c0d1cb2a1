/** The options of typekey's jest transformer and bundler plugins. */
export interface HostOptions {
  /** The tsconfig to look in, with its references. By default, the nearest one that includes the file. */
  readonly tsconfig?: string | undefined;
}
