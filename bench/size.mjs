// Small programs, bundled, minified and gzipped.
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { compile } from './programs.mjs';

const SOURCES = {
  'Two classes': `
    import { createInjector, injectable } from 'typekey';
    @injectable() class Engine {}
    @injectable() class Car { constructor(readonly engine: Engine) {} }
    export const car = createInjector().get<Car>();`,
  'With a template and a singleton': `
    import { Singleton, bind, createInjector, forAll, injectable } from 'typekey';
    interface Repo<T> { rows: T[] }
    class MemoryRepo<T> { rows: T[] = []; }
    @injectable() class Basket { constructor(readonly items: Repo<string>) {} }
    export const basket = createInjector(forAll(<T,>() => bind<Repo<T>>().to(MemoryRepo<T>).in(Singleton))).get<Basket>();`,
  'With a template, a request scope and `dispose`': `
    import { RequestScope, Singleton, bind, createInjector, forAll, injectable } from 'typekey';
    interface Repo<T> { rows: T[] }
    class MemoryRepo<T> { rows: T[] = []; }
    @injectable({ scope: RequestScope }) class Basket { constructor(readonly items: Repo<string>) {} }
    const request = createInjector(forAll(<T,>() => bind<Repo<T>>().to(MemoryRepo<T>).in(Singleton))).openScope(RequestScope);
    export const basket = request.get<Basket>();
    await request.dispose();`,
};

function sizeOf(file) {
  const [bundle] = buildSync({ entryPoints: [file], bundle: true, minify: true, format: 'esm', write: false }).outputFiles;
  return gzipSync(bundle.contents, { level: 9 }).length;
}

/** The bytes of each program with the linker, and compiled. */
export function measureSize() {
  const both = ['typekey', 'compiled'].map((compiler) =>
    compile(`size-${compiler}`, Object.values(SOURCES), compiler).map(sizeOf),
  );
  return Object.fromEntries(Object.keys(SOURCES).map((name, index) => [name, both.map((sizes) => sizes[index])]));
}
