import { type HostOptions, checkHostOptions } from '../host-options.js';
import { noteWatchedByPlugin } from '../ts-loader.js';
import { alsoDefault } from './bundling.js';

interface Compiler {
  readonly options: { readonly module: { readonly rules: unknown[] } };
}

/** typekey's plugin for webpack. A loader that only strips types goes with it, or ts-loader with ts-patch. */
function typekey(options: HostOptions = {}): { apply(compiler: any): void } {
  checkHostOptions(options);
  const rule = (enforce: 'pre' | 'post'): object => ({
    enforce,
    test: /\.([cm]?[jt]s|[jt]sx)$/,
    exclude: /[\\/]node_modules[\\/]/,
    use: [{ loader: require.resolve('./loader.js'), options: { ...options, onlyWatches: enforce === 'post' } }],
  });
  return {
    apply(compiler: Compiler) {
      noteWatchedByPlugin();
      // Of the `pre` loaders, the last one listed runs first.
      compiler.options.module.rules.push(rule('pre'), rule('post'));
    },
  };
}

export = alsoDefault(typekey);
