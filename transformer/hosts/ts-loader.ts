// ts-loader watches only the files that a module imports directly, so its watch mode would keep a key whose type has changed.
import { BuildError } from '../build-error.js';

let isWatchedByPlugin = false;

export const noteWatchedByPlugin = (): void => void (isWatchedByPlugin = true);

/** Throws if webpack is watching with ts-loader, and nothing tells it of the other files. */
export function checkTsLoaderWatch(): void {
  const [, command = '', ...args] = process.argv;
  const watches =
    /webpack-dev-server/.test(command) ||
    (/webpack/.test(command) && args.some((each) => /^(--watch|-w|watch|serve|server|s|w)$/.test(each)));
  if (!watches || isWatchedByPlugin || !Object.keys(require.cache).some((file) => /[\\/]ts-loader[\\/]/.test(file))) return;
  throw new BuildError(
    "typekey: ts-loader's watch mode would leave stale keys behind. Add the plugin from 'typekey/webpack' to the config, which watches what ts-loader misses.",
  );
}
