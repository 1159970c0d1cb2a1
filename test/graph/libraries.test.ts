import { buildSync } from 'esbuild';
import { expectMarkedErrors } from '../support/marked-errors';
import { Project } from '../support/project';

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
  import { bind, createInjector, requires } from 'typekey';
  import { type Db, type Pool, type Repo, registered, repos, shared, storage } from 'library';
  const db = bind<Db>().toValue({ query() {} });
  createInjector([repos, db]).get<Repo<string>>();
  createInjector(repos); // error: missing-binding
  createInjector(storage({ memory: true })).get<Repo<string>>();
  createInjector(storage({ memory: false })); // error: missing-binding
  createInjector([storage({ memory: true }), db]); // error: duplicate-binding
  createInjector([shared, db]); // error: captive-dependency
  createInjector([repos, registered]);
  createInjector(requires<Pool>());`;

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
