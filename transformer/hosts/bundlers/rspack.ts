import type { HostOptions } from '../host-options.js';
import { alsoDefault } from './bundling.js';
import forWebpack from './webpack.js';

/** typekey's plugin for Rspack, which runs webpack's loaders. */
function typekey(options?: HostOptions): { apply(compiler: any): void } {
  return forWebpack(options);
}

export = alsoDefault(typekey);
