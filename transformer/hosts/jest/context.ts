/** What jest tells a transformer, as far as it is used here. */
export interface Context {
  readonly config: {
    readonly rootDir: string;
    readonly cache?: boolean;
    readonly cacheDirectory: string;
    readonly automock?: boolean;
    readonly moduleNameMapper?: readonly (readonly [pattern: string, ...rest: unknown[]])[];
  };
  readonly configString: string;
  readonly instrument: boolean;
  readonly supportsStaticESM: boolean;
}
