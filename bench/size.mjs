// A two-class program, bundled, minified and gzipped.
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { compile } from './programs.mjs';

const SOURCE = `
  import { createInjector, injectable } from 'typekey';
  @injectable() class Engine {}
  @injectable() class Car { constructor(readonly engine: Engine) {} }
  export const car = createInjector().get<Car>();`;

export function measureSize() {
  const entryPoints = compile('size', [SOURCE], 'typekey');
  const [bundle] = buildSync({ entryPoints, bundle: true, minify: true, format: 'esm', write: false }).outputFiles;
  return gzipSync(bundle.contents, { level: 9 }).length;
}
