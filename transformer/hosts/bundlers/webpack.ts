import { type HostOptions, checkHostOptions } from '../host-options.js';
import { Workspace } from '../projects/workspace.js';
import { noteWatchedByPlugin } from '../ts-loader.js';
import { alsoDefault } from './bundling.js';
import { codeFileOf, fileOf } from './module-ids.js';
import { importsTypekey, skippedError } from './skipped-files.js';

interface Hook<T> {
  tap(name: string, listener: (value: T) => void): void;
}

interface Module {
  readonly resource?: string;
  readonly type?: string;
  identifier(): string;
  originalSource(): { source(): string | Buffer } | null;
}

interface Compilation {
  readonly errors: Error[];
  readonly hooks: { readonly finishModules: Hook<Iterable<Module>> };
}

interface Compiler {
  readonly options: { readonly module: { readonly rules: unknown[] } };
  readonly hooks: { readonly thisCompilation: Hook<Compilation> };
}

const LOADER = require.resolve('./loader.js');

/** Whether a module may lack its keys. This asks no compiler, so a build that is all in webpack's cache need not load one. */
function isSuspect(module: Module): boolean {
  const { resource = '', type = '' } = module;
  const file = type.startsWith('javascript') ? codeFileOf(resource) : undefined;
  const wasHanded = !!fileOf(resource) && module.identifier().includes(LOADER);
  if (!file || (wasHanded && /\.[cm]?tsx?$/.test(file))) return false;
  const code = String(module.originalSource()?.source() ?? '');
  // A framework may load a file once more only to put a stub in its place. That imports nothing of typekey's.
  return !code.includes('__tk') && importsTypekey(code);
}

/** typekey's plugin for webpack. A loader that only strips types goes with it, or ts-loader with ts-patch. */
function typekey(options: HostOptions = {}): { apply(compiler: any): void } {
  checkHostOptions(options);
  const workspace = new Workspace(options);
  const rule = (stage: 'pre' | 'post'): object => ({
    enforce: stage,
    test: /\.([cm]?[jt]s|[jt]sx)$/,
    exclude: /[\\/]node_modules[\\/]/,
    use: [{ loader: LOADER, options: { ...options, stage } }],
  });
  return {
    apply(compiler: Compiler) {
      noteWatchedByPlugin();
      // Of the `pre` loaders, the last one listed runs first.
      compiler.options.module.rules.push(rule('pre'), rule('post'));
      compiler.hooks.thisCompilation.tap('typekey', (compilation) =>
        compilation.hooks.finishModules.tap('typekey', (modules) => {
          const suspects = [...modules].filter(isSuspect).map(({ resource }) => resource!);
          if (suspects.length) workspace.refresh();
          const error = skippedError(workspace, suspects);
          if (error) compilation.errors.push(error);
        }),
      );
    },
  };
}

export = alsoDefault(typekey);
