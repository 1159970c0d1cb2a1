import * as fs from 'node:fs';
import type { HostOptions } from '../host-options.js';
import { Workspace } from '../projects/workspace.js';
import { Bundling, alsoDefault } from './bundling.js';

/** Bun's plugin builder, as far as it is used here. Only the bundler's has a `config`. */
interface Builder {
  readonly config?: object;
  onStart?(callback: () => void): void;
  onLoad(options: { filter: RegExp }, callback: (args: { path: string }) => object | undefined): void;
}

/** typekey's plugin for `Bun.build` and `Bun.plugin`. */
function typekey(options?: HostOptions): { name: string; setup(build: any): void } {
  const bundling = new Bundling(new Workspace(options));
  bundling.keepsLines = true;
  return {
    name: 'typekey',
    setup(build: Builder) {
      if (build.config) build.onStart?.(() => bundling.begin());
      build.onLoad({ filter: /\.([cm]?ts|tsx)$/ }, ({ path }) => {
        const text = fs.readFileSync(path, 'utf8');
        const { output, error } = bundling.transform(path, text) ?? {};
        if (error) throw error;
        // At run time, Bun needs an answer for each file that fits the filter.
        return output || !build.config
          ? { contents: output?.code ?? text, loader: path.endsWith('x') ? 'tsx' : 'ts' }
          : undefined;
      });
    },
  };
}

export = alsoDefault(typekey);
