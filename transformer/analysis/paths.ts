import * as path from 'node:path';

/** Joins paths as TypeScript writes them. `path.posix.join` would take a slash off the front of a Windows share: `//server/share`. */
export const joinPaths = (first: string, ...rest: string[]): string =>
  (/^\/\/[^/]/.test(first) ? '/' : '') + path.posix.join(first, ...rest);
