// A library is compiled and published as JavaScript and declarations. The application never sees its source.
import { buildSync } from 'esbuild';
import * as fs from 'node:fs';
import { project } from '../support/compiling';
import { type Files, PLUGIN, type Project, ROOT, tsconfig } from '../support/project';
import { APPLICATION, BUNDLED_DECLARATIONS, LIBRARY, PRINTS } from './shop';

const manifest = (rest: object) => ({ name: 'shop', version: '1.0.0', peerDependencies: { typekey: '*' }, ...rest });
const PER_FILE = manifest({ main: 'dist/index.js', types: 'dist/index.d.ts' });

function compileLibrary(packageJson: object, options: object = {}, files = LIBRARY) {
  const library = project({ ...files, 'package.json': packageJson }, { declaration: true, outDir: 'dist', ...options });
  expect(library.compile()).toEqual([]);
  return library;
}

function install(library: Project, application: Project, folder = 'node_modules/shop') {
  for (const name of ['package.json', 'dist'])
    fs.cpSync(library.path(name), application.path(`${folder}/${name}`), { recursive: true });
  return application;
}

const application = (files: Files = {}, options?: object) => project({ 'src/main.ts': APPLICATION, ...files }, options);
const ESM = { 'package.json': { name: 'app', type: 'module' } };

let perFile: Project;
beforeAll(() => void (perFile = compileLibrary(PER_FILE)));

test('per-file declarations (typescript-rtti 98)', () => {
  // With the graph check, which must allow for marks that it can't see.
  expect(install(perFile, application({}, { plugins: [PLUGIN] })).run()).toEqual(PRINTS);
});

test('a library is loaded for its classes and defaults, though only its types are imported', () => {
  const main = `
    import { createInjector } from 'typekey';
    import type { Clock, Service } from 'shop';
    console.log(createInjector().get<Service<1>>().repo.of, createInjector().get<Clock>().now());`;
  expect(install(perFile, application({ 'src/main.ts': main })).run()).toEqual(['1 12']);
});

test('a default that the library does not export', () => {
  const library = compileLibrary(
    PER_FILE,
    {},
    {
      'src/index.ts': `export * from './clock.js';`,
      'src/clock.ts': `
      import type { ImplementedBy } from 'typekey';
      export interface Clock extends ImplementedBy<SystemClock> { now(): number }
      class SystemClock { now() { return 12; } }`,
    },
  );
  const main = `import { createInjector } from 'typekey'; import type { Clock } from 'shop'; console.log(createInjector().get<Clock>().now());`;
  expect(install(library, application({ 'src/main.ts': main })).run()).toEqual(['12']);
});

test('one bundle and one file of declarations, named after the package', () => {
  const packageJson = manifest({ exports: { types: './dist/shop.d.ts', default: './dist/shop.js' } });
  const library = compileLibrary(packageJson, { outDir: 'out' });
  buildSync({
    entryPoints: [library.path('out/index.js')],
    outfile: library.path('dist/shop.js'),
    bundle: true,
    minify: true,
    platform: 'node',
    external: ['typekey'],
  });
  library.write({ 'dist/shop.d.ts': BUNDLED_DECLARATIONS });
  expect(install(library, application()).run()).toEqual(PRINTS);
});

test('a package that is published from within its output folder', () => {
  const library = compileLibrary(manifest({ main: 'index.js' }));
  const app = application({ 'node_modules/shop/package.json': library.read('package.json') });
  fs.cpSync(library.path('dist'), app.path('node_modules/shop'), { recursive: true });
  expect(app.run()).toEqual(PRINTS);
});

test('ESM and CommonJS builds of the library and of typekey, in one process (dot 133)', () => {
  const exports = { '.': { import: './dist/esm/index.js', require: './dist/cjs/index.js' } };
  const library = compileLibrary(manifest({ exports }), { outDir: 'dist/cjs' });
  library.write({
    'esm.json': tsconfig({ declaration: true, outDir: 'dist/esm', module: 'ESNext', moduleResolution: 'Bundler' }),
    'dist/esm/package.json': { type: 'module' },
  });
  expect(library.compile('esm.json')).toEqual([]);
  const app = application({
    ...ESM,
    'src/other.cts': `
      import { type Injector, inject, keyOf } from 'typekey';
      import type { Service, ShopSettings } from 'shop';
      export { shop } from 'shop';
      export const key: object = keyOf<Service<ShopSettings>>();
      export const ask = (injector: Injector) => injector.call(() => inject<ShopSettings>().currency);`,
    'src/main.ts': `${APPLICATION}
      const other = await import('./other.cjs');
      console.log(other.key === keyOf<Service<ShopSettings>>(), other.shop === shop, other.ask(createInjector(other.shop)));`,
  });
  expect(install(library, app).run()).toEqual([...PRINTS, 'true false EUR']);
});

test.each([false, true])("pnpm's links, with preserveSymlinks: %s (typia 403)", (preserveSymlinks) => {
  const store = 'node_modules/.pnpm/shop@1.0.0_typekey@0.1.0/node_modules';
  const app = install(perFile, application({}, { preserveSymlinks }), `${store}/shop`);
  fs.symlinkSync(ROOT, app.path(`${store}/typekey`), 'junction');
  expect(app.link('shop', app.path(`${store}/shop`)).run()).toEqual(PRINTS);
});

test('a package that is installed under another name', () => {
  const app = application({ 'src/main.ts': APPLICATION.replaceAll(`from 'shop'`, `from 'store'`) });
  expect(install(perFile, app, 'node_modules/store').run()).toEqual(PRINTS);
});

test.each(['1.0.0', '1.1.0'])('a second copy of the library, at %s, with a second copy of typekey (nest 10414)', (version) => {
  const app = application({
    'node_modules/till/package.json': { name: 'till', version: '1.0.0' },
    'node_modules/till/index.js': `module.exports = { ...require('shop'), typekey: require('typekey') };`,
    'node_modules/till/index.d.ts': `export * from 'shop'; export * as typekey from 'typekey';`,
    'src/main.ts': `import * as till from 'till';${APPLICATION}
      const second = till.typekey;
      console.log(second.keyOf !== keyOf, till.everything === everything, second.keyOf<till.Repo<till.typekey.Named<1, 'a'>>>().id);
      console.log(second.createInjector(shop).get<till.Service<1>>().name, createInjector(till.shop as never).get<ShopSettings>().currency);`,
  });
  install(perFile, install(perFile, app), 'node_modules/till/node_modules/shop');
  app.write({ 'node_modules/till/node_modules/shop/package.json': { ...PER_FILE, version } });
  for (const name of ['package.json', 'dist/runtime'])
    fs.cpSync(`${ROOT}/${name}`, app.path(`node_modules/till/node_modules/typekey/${name}`), { recursive: true });
  expect(app.run()).toEqual([...PRINTS, 'true true shop#Repo<typekey#Qualified<1,"a">>', 'corner EUR']);
});

test('a workspace with project references', () => {
  const inFolder = (folder: string, files: Files) =>
    Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]));
  const root = project({
    ...inFolder('packages/shop', {
      ...LIBRARY,
      'package.json': { name: 'shop', main: 'dist/index.js' },
      'tsconfig.json': tsconfig({ composite: true, outDir: 'dist' }),
    }),
    ...inFolder('packages/app', {
      'package.json': { name: 'app' },
      'tsconfig.json': tsconfig({}, { references: [{ path: '../shop' }] }),
      'src/main.ts': `declare const console: { log(...values: unknown[]): void };${APPLICATION}`,
    }),
  });
  root.link('shop', root.path('packages/shop'));
  expect([...root.compile('packages/shop/tsconfig.json'), ...root.compile('packages/app/tsconfig.json')]).toEqual([]);
  expect(root.node('packages/app/out/main.js').output.trimEnd().split('\n')).toEqual(PRINTS);
});

test('a format that is newer than the runtime is a clear error', () => {
  const app = install(perFile, application());
  const file = 'node_modules/shop/dist/memory.js';
  app.write({ [file]: app.read(file).replace('.format(1,', '.format(999,') });
  expect(() => app.run()).toThrow(/src\/memory\.ts is in format 999, and this typekey reads 3\. Upgrade typekey/);
});
