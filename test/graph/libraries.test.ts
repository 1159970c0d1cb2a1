import { buildSync } from 'esbuild';
import { expectMarkedErrors } from '../support/marked-errors';
import { PLUGIN, Project } from '../support/project';

const LIBRARY = {
  'src/index.ts': `export * from './modules.js'; export { type Db, Pool, type Repo, type Clock } from './storage.js';`,
  'src/storage.ts': `
    import { type ImplementedBy, RequestScope, inject, injectable } from 'typekey';
    export interface Db { query(): void }
    export interface Repo<T> { item?: T }
    export interface Clock extends ImplementedBy<SystemClock> {}
    export class SystemClock {}
    @injectable({ scope: RequestScope }) export class Pool { readonly db = inject<Db>(); }
    export class SqlRepo<T> { item?: T; constructor(readonly pool: Pool, readonly clock: Clock) {} }`,
  'src/modules.ts': `
    import { type Module, Singleton, bind, forAll } from 'typekey';
    import { type Db, type Repo, SqlRepo } from './storage.js';
    export const repos = [forAll(<T>() => bind<Repo<T>>().to(SqlRepo<T>))];
    export function storage(options: { memory: boolean }) {
      return [repos, options.memory && bind<Db>().toValue({ query() {} })];
    }
    export const shared = forAll(<T>() => bind<Repo<T>>().to(SqlRepo<T>).in(Singleton));
    export const registered: Module[] = [];
    export const register = (rule: Module) => void registered.push(rule);`,
};

const APP = `
  import { RequestScope, bind, createInjector, requires } from 'typekey';
  import { type Db, type Pool, type Repo, registered, repos, shared, storage } from 'library';
  const db = bind<Db>().toValue({ query() {} });
  createInjector([repos, db]).openScope(RequestScope).get<Repo<string>>();
  createInjector(repos); // error: missing-binding
  createInjector(storage({ memory: true })).openScope(RequestScope).get<Repo<string>>();
  createInjector(storage({ memory: false })); // error: missing-binding
  createInjector([storage({ memory: true }), db]); // error: duplicate-binding
  createInjector([shared, db]); // error: captive-dependency
  createInjector([repos, registered]);
  createInjector(requires<Pool>()); // error: missing-binding`;

describe.each(['commonjs', 'module'] as const)('a library compiled as %s', (type) => {
  const publish = (main: string) => {
    const manifest = { name: 'library', type, main, types: 'out/index.d.ts', peerDependencies: { typekey: '*' } };
    const library = new Project({ ...LIBRARY, 'package.json': manifest }, { declaration: true });
    expect(library.compile()).toEqual([]);
    return library;
  };
  const check = (library: Project) =>
    expectMarkedErrors(new Project({ 'package.json': { name: 'app', type } }).link('library', library.root), {
      'src/main.ts': APP,
    });

  test('has its modules followed', () => check(publish('out/index.js')));

  test('and bundled has its modules followed', () => {
    const library = publish('out/index.js');
    if (type === 'module') {
      const outfile = library.path('out/index.js');
      buildSync({ entryPoints: [outfile], outfile, allowOverwrite: true, bundle: true, format: 'esm', packages: 'external' });
    } else {
      library
        .write({ 'tsconfig.json': library.read('tsconfig.json').replace('"Node16"', '"ESNext","moduleResolution":"Bundler"') })
        .compile();
      const outfile = library.path('out/index.js');
      buildSync({
        entryPoints: [outfile],
        outfile,
        allowOverwrite: true,
        bundle: true,
        format: 'cjs',
        platform: 'node',
        packages: 'external',
      });
    }
    check(library);
  });
});

test.each([
  { browser: './out/browser.js' },
  { exports: { types: './out/index.d.ts', browser: './out/browser.js', default: './out/index.js' } },
])('a library with %j may provide anything', (fields) => {
  const manifest = { name: 'library', main: 'out/index.js', peerDependencies: { typekey: '*' }, ...fields };
  const library = new Project({ ...LIBRARY, 'package.json': manifest }, { declaration: true });
  library.compile();
  expectMarkedErrors(new Project().link('library', library.root), { 'src/main.ts': APP.replace(/ \/\/ error.*/g, '') });
});

test('a minified library may provide anything', () => {
  const manifest = { name: 'library', type: 'module', main: 'out/index.js', peerDependencies: { typekey: '*' } };
  const library = new Project({ ...LIBRARY, 'package.json': manifest }, { declaration: true });
  library.compile();
  const outfile = library.path('out/index.js');
  buildSync({
    entryPoints: [outfile],
    outfile,
    allowOverwrite: true,
    bundle: true,
    minify: true,
    format: 'esm',
    packages: 'external',
  });
  const app = new Project({ 'package.json': { name: 'app', type: 'module' } }).link('library', library.root);
  expectMarkedErrors(app, { 'src/main.ts': APP.replace(/ \/\/ error.*/g, '') });
});

describe.each(['commonjs', 'module'] as const)('nothing false is reported of a %s library', (type) => {
  const HEAD = `import { type Module, bind } from 'typekey'; import type { Db } from './db.js';`;
  const DB = `bind<Db>().toValue({ query() {} })`;
  const entry = (name: string) => ({ types: `./out/${name}.d.ts`, default: `./out/${name}.js` });
  let library: Project;
  beforeAll(() => {
    const exports = {
      '.': entry('index'),
      './more': entry('more'),
      './plugin': entry('plugin'),
      './native': { types: './native.d.ts', default: './native.node' },
    };
    const files = {
      'package.json': { name: 'library', type, exports, peerDependencies: { typekey: '*' } },
      'native.d.ts': `export declare const native: never[];`,
      'native.node': '',
      'src/db.ts': `export interface Db { query(): void }`,
      'src/index.ts': `${HEAD} export type { Db };
        export const db = ${DB};
        export const none: Module[] = [];
        export const plugins: Module[] = [];
        export const config = { db: false };
        const hidden: Module[] = [];
        export const registry = () => hidden;
        export const all = () => [none, hidden, config.db && db];
        export let on = false;
        export function enable() { on ||= true; }
        export const switched = () => [on && db];`,
      'src/more.ts': `import { db } from './index.js'; export const more = [db];`,
      'src/plugin.ts': `import { db, plugins } from './index.js'; plugins.push(db);`,
    };
    library = new Project(files, { declaration: true });
    expect(library.compile()).toEqual([]);
  });

  test.each([
    ['that is left as it is', `createInjector(all()).get<Db>(); // error: missing-binding`],
    ['whose entries share a rule', `import { more } from 'library/more'; createInjector([db, more]);`],
    ['whose other entry adds a rule', `import 'library/plugin'; createInjector(plugins).get<Db>();`],
    ['whose array is added to', `none.push(db); createInjector(all()).get<Db>();`],
    ['whose settings are changed', `config.db = true; createInjector(all()).get<Db>();`],
    ['that hands out its array', `registry().push(db); createInjector(all()).get<Db>();`],
    ['that changes an export', `enable(); createInjector(switched()).get<Db>();`],
    ['that is not JavaScript', `import { native } from 'library/native'; createInjector(native).get<Db>();`],
  ])('%s', (_, code) => {
    expectMarkedErrors(new Project({ 'package.json': { name: 'app', type } }).link('library', library.root), {
      'src/main.ts': `import { createInjector } from 'typekey';
        import { type Db, all, config, db, enable, none, plugins, registry, switched } from 'library';
        ${code}`,
    });
  });

  test('whose array another library adds to', () => {
    const files = {
      'package.json': { name: 'addon', type, main: 'out/index.js', peerDependencies: { typekey: '*', library: '*' } },
      'src/index.ts': `import { db, none } from 'library'; none.push(db);`,
    };
    const addon = new Project(files, { declaration: true }).link('library', library.root);
    expect(addon.compile()).toEqual([]);
    const app = new Project({ 'package.json': { name: 'app', type } }).link('library', library.root).link('addon', addon.root);
    expectMarkedErrors(app, {
      'src/main.ts': `import { createInjector } from 'typekey';
        import { type Db, all } from 'library';
        import 'addon';
        createInjector(all()).get<Db>();`,
    });
  });
});

describe.each(['commonjs', 'module'] as const)("a library's own requests, compiled as %s,", (type) => {
  const ASKING = `
    import { type Injector, type Reified, bind, inject, injectable, keyOf, provide } from 'typekey';
    export interface Db { query(): void }
    export interface Report { db: Db }
    const dbOf = (from: Injector) => from.get<Db>();
    @injectable() export class Router { constructor(private readonly injector: Injector) {} route() { return dbOf(this.injector); } }
    @injectable() export class Careful {
      private readonly cache = new Map<unknown, number>();
      constructor(private readonly injector: Injector) {}
      db() { return this.cache.get(keyOf<Db>()) ?? (this.injector.has<Db>() && this.injector.get<Db>()); }
    }
    @injectable() export class Locator { #injector = inject<Injector>(); find<T>(key?: Reified<T>) { return this.#injector.get(key); } }
    export const reports = provide((): Report => ({ db: inject<Db>() }));
    export const mount = (app: { injector: Injector }) => app.injector.call((db: Db) => db.query());
    export function resolve<T>(injector: Injector, key?: Reified<T>) { return injector.get(key); }
    export const stop = (injector: Injector) => injector.dispose();`;

  test('are tried on the injector that builds its classes, or that it is lent', () => {
    const manifest = { name: 'library', type, main: 'out/index.js', peerDependencies: { typekey: '*' } };
    const library = new Project({ 'src/index.ts': ASKING, 'package.json': manifest }, { declaration: true });
    expect(library.compile()).toEqual([]);
    const app = new Project({ 'package.json': { name: 'app', type } }, { plugins: [{ ...PLUGIN, checkGraph: 'strict' }] });
    expectMarkedErrors(app.link('library', library.root), {
      'src/main.ts': `
        import { bind, createInjector } from 'typekey';
        import { Careful, type Db, Locator, Router, mount, reports, resolve, stop } from 'library';
        const db = bind<Db>().toValue({ query() {} });
        const whole = createInjector([db, bind(Router), reports]);
        const empty = createInjector([bind(Careful)]);
        createInjector([bind(Router)]); // error: unchecked
        createInjector([]).get<Router>(); // error: unchecked
        createInjector([reports]); // error: unchecked
        createInjector([db, bind(Locator)]); // error: unchecked
        mount({ injector: whole });
        mount({ injector: empty }); // error: unchecked
        resolve<Db>(whole);
        resolve<Db>(empty); // error: unchecked
        new Router(whole);
        new Router(empty); // error: unchecked
        void stop(empty);`,
    });
  });
});
