// A library with bundled declarations, used from a pnpm workspace and from its packed file.
import * as path from 'node:path';
import { tsconfig } from '../../support/project';
import { Consumer, NPM_INSTALL, RUNTIME_TARBALL, TARBALL } from '../consumer';

const OPTIONS = { module: 'ESNext', moduleResolution: 'Bundler', plugins: [] };

const chosen = (name: string) => ({
  'src/far.ts': `export interface Apple { apple: 1 }\nexport interface Pear { pear: 1 }\nexport type Chosen = ${name};\n`,
});

const LIBRARY = {
  ...chosen('Apple'),
  'tsconfig.json': tsconfig(OPTIONS),
  'src/db.ts': `export interface Db { name: string }`,
  'src/store.ts': `import { type Key, bind, injectable } from 'typekey';
    import type { Db } from './db.js';
    import type { Chosen } from './far.js';
    export interface Store<T> { describe(item?: T): string }
    @injectable()
    export class DbStore implements Store<Chosen> {
      constructor(readonly db: Db, readonly key: Key<Chosen>) {}
      describe(): string { return this.db.name + '=' + this.key.name; }
    }
    export const storage = [bind<Store<Chosen>>().to(DbStore)];`,
  'src/index.ts': `export type * from './db.js'; export type * from './far.js'; export * from './store.js';`,
};

const main = (rule = `bind<Db>().toValue({ name: 'key' })`) => ({
  'src/main.ts': `import { type Chosen, type Db, type Store, storage } from 'storage';
    import { bind, createInjector } from 'typekey';
    console.log(createInjector([storage, ${rule}]).get<Store<Chosen>>().describe());`,
});
const APP = { ...main(), 'tsconfig.json': tsconfig({ lib: ['ES2022', 'DOM'] }) };
const RUN = 'typekey build && node out/main.js';

const within = (folder: string, files: object) =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]));

let tools: Consumer;
beforeAll(() => {
  tools = Consumer.install('typescript@5.9.3 pnpm@10 node@24');
});

test.each([
  ['tsup', '8', 'tsup src/index.ts --format esm,cjs --dts', 'js', 'ts'],
  ['tsdown', '0.23', 'tsdown src/index.ts --format esm --format cjs --dts', 'mjs', 'mts'],
])('%s', (tool, version, build, code, types) => {
  const shared = { typekey: `file:${TARBALL}`, typescript: '5.9.3' };
  const workspace = tools.project().write({
    'pnpm-workspace.yaml': 'packages: [storage, app]\n',
    ...within('storage', {
      ...LIBRARY,
      'package.json': {
        name: 'storage',
        version: '1.0.0',
        type: 'module',
        files: ['dist'],
        exports: {
          import: { types: `./dist/index.d.${types}`, default: `./dist/index.${code}` },
          require: { types: './dist/index.d.cts', default: './dist/index.cjs' },
        },
        scripts: { build },
        peerDependencies: { typekey: '*' },
        devDependencies: { ...shared, [tool]: version },
      },
    }),
    ...within('app', {
      ...APP,
      'package.json': { name: 'app', type: 'module', dependencies: { ...shared, storage: 'workspace:*' } },
    }),
  });
  workspace.succeeds('pnpm install --prefer-offline');
  expect(workspace.succeeds('pnpm -C storage exec typekey init')).not.toContain('Left for you');
  const buildBoth = `pnpm -C storage build && pnpm -C app exec sh -c '${RUN}'`;
  expect(workspace.succeeds(buildBoth)).toContain('key=Apple');
  expect(workspace.write(within('storage', chosen('Pear'))).succeeds(buildBoth)).toContain('key=Pear');
  expect(workspace.succeeds('cd app && node --import typekey/register src/main.ts')).toContain('key=Pear');
  expect(workspace.write(within('app', main('[]'))).fails('pnpm -C app exec typekey build')).toMatch(/missing-binding.*Db/);

  workspace.succeeds('pnpm -C storage pack');
  const user = Consumer.install(`typescript@5.9.3 "${path.join(workspace.root, 'storage/storage-1.0.0.tgz')}"`);
  for (const type of ['module', 'commonjs']) {
    const app = user.project(APP, {}, type);
    expect(app.succeeds(RUN)).toContain('key=Pear');
    expect(app.write(main('[]')).fails('typekey build')).toMatch(/missing-binding.*Db/);
  }
});

test.each([
  ['tsup@8', 'tsup src/index.ts --format esm --dts', 'js'],
  ['tsdown@0.23', 'tsdown src/index.ts --format esm --dts', 'mjs'],
])('a library on typekey-runtime, bundled by %s, needs no typekey in production', (tool, build, extension) => {
  const onRuntime = (packages: string) => {
    const consumer = Consumer.install('', RUNTIME_TARBALL);
    consumer.succeeds(`${NPM_INSTALL} --save-dev ${TARBALL} typescript@5.9.3 ${packages}`);
    return consumer;
  };
  const library = onRuntime(`${tool} node@24`).write(LIBRARY);
  const { devDependencies } = JSON.parse(library.read('package.json'));
  const manifest = { name: 'storage', version: '1.0.0', type: 'module', files: ['dist'], exports: `./dist/index.${extension}` };
  library.write({ 'package.json': { ...manifest, devDependencies, peerDependencies: { 'typekey-runtime': '*' } } });
  library.init({ build }).succeeds('npm run build && npm pack');

  const app = onRuntime('').write(APP);
  app.succeeds(`npm pkg set type=module && ${NPM_INSTALL} "${path.join(library.root, 'storage-1.0.0.tgz')}" && typekey build`);
  expect(app.deployed('out').succeeds('node out/main.js')).toBe('key=Apple\n');
  expect(app.write(main('[]')).fails('typekey build')).toMatch(/missing-binding.*Db/);
});
