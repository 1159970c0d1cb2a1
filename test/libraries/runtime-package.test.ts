// In a package that depends on typekey-runtime, the compiled code imports that in the place of typekey.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { PROGRAM } from '../support/far-type';
import { type Files, Project, ROOT } from '../support/project';

const unpacked = new Project();
beforeAll(() => {
  execFileSync(process.execPath, [path.join(ROOT, 'scripts/pack-runtime.mjs'), '--pack-destination', unpacked.root]);
  execFileSync('tar', ['xzf', fs.readdirSync(unpacked.root).find((name) => name.endsWith('.tgz'))!], { cwd: unpacked.root });
});

const DEPENDS = { dependencies: { 'typekey-runtime': '*' }, devDependencies: { typekey: '*' } };

function depending(files: Files, manifest: object = {}, options: object = {}) {
  const project = new Project({ 'package.json': { name: 'app', ...DEPENDS, ...manifest }, ...files }, options);
  fs.cpSync(unpacked.path('package'), project.path('node_modules/typekey-runtime'), { recursive: true });
  return project;
}

/** What the compiled program prints once typekey itself is gone. */
function inProduction(project: Project) {
  fs.unlinkSync(project.path('node_modules/typekey'));
  return project.node('out/main.js').output;
}

const WAYS = {
  ...PROGRAM,
  'src/main.ts': `${PROGRAM['src/main.ts']}import './ways.js';`,
  'src/again.ts': `export { InjectionError, type Key } from 'typekey'; export * as extension from "typekey/extension";`,
  'src/required.cts': `import typekey = require('typekey'); export const { Singleton } = typekey;`,
  'src/ways.ts': `import { Injector, Singleton } from 'typekey';
    import { InjectionError, extension } from './again.js';
    import * as required from './required.cjs';
    export type Unused = Injector;
    void import('typekey').then((late) =>
      console.log(late.InjectionError === InjectionError || 'copy', required.Singleton === Singleton, typeof extension.fail, 'typekey'));`,
};

test.each([
  ['commonjs', 'key=Apple\ncopy true function typekey\n'],
  ['module', 'true true function typekey\nkey=Apple\n'],
])('each way of importing it is redirected, in %s', (type, printed) => {
  const project = depending(WAYS, { type }, { declaration: true });
  expect(project.compile()).toEqual([]);
  expect(project.read('out/again.d.ts')).not.toContain('typekey-runtime');
  expect(inProduction(project).split('\n').sort()).toEqual(printed.split('\n').sort());
});

test('a dev dependency on it changes nothing', () => {
  const project = depending(PROGRAM, { dependencies: {}, devDependencies: { 'typekey-runtime': '*' } });
  expect(project.run()).toEqual(['key=Apple']);
  expect(project.read('out/main.js')).not.toContain('typekey-runtime');
});

test('a bundle that leaves packages out imports it', () => {
  const build = `require('esbuild').build({
    entryPoints: ['src/main.ts'], bundle: true, platform: 'node', packages: 'external', outdir: 'out', plugins: [require('typekey/esbuild')()],
  });`;
  const project = depending({ ...PROGRAM, 'build.js': build }).link('esbuild');
  expect(project.node('build.js')).toMatchObject({ status: 0, output: '' });
  expect(inProduction(project)).toBe('key=Apple\n');
});

test('typekey/register and jest run on it, under automock too', () => {
  const project = depending({
    ...PROGRAM,
    'src/main.test.ts': `import { keyOf } from 'typekey'; declare const test: any, expect: any;
      test('runs', () => expect(keyOf<Date>().name).toBe('Date'));`,
    'jest.config.json': { transform: { '\\.ts$': 'typekey/jest' }, automock: true, cacheDirectory: '<rootDir>/.cache' },
  });
  expect(project.node('--import', 'typekey/register', 'src/main.ts').output).toBe('key=Apple\n');
  expect(project.node(require.resolve('jest/bin/jest'), '-i').output).toContain('1 passed');
});

test("a library on it shares keys with an application on typekey, whose check reads the library's rules", () => {
  const library = depending(
    {
      'src/index.ts': `import { bind, injectable } from 'typekey';
        export interface Db { name: string }
        @injectable() export class Store { constructor(readonly db: Db) {} }
        export const storage = [bind<object>().to(Store)];`,
    },
    { name: 'storage', main: 'out/index.js', devDependencies: {} },
    { declaration: true },
  );
  expect(library.compile()).toEqual([]);
  const main = (rule: string) => ({
    'src/main.ts': `import { type Db, type Store, storage } from 'storage'; import { bind, createInjector } from 'typekey';
      console.log(createInjector([storage, ${rule}]).get<Store>().db.name);`,
  });
  const app = depending(main(`bind<Db>().toValue({ name: 'shared' })`), { dependencies: {} });
  for (const name of ['package.json', 'out'])
    fs.cpSync(library.path(name), app.path(`node_modules/storage/${name}`), { recursive: true });
  expect(app.run()).toEqual(['shared']);
  expect(app.write(main('[]')).compile()).toEqual([expect.stringContaining('nothing provides Db')]);
});

test("an import of its own name has typekey's types and ids", () => {
  const main = `import { type Provider, keyOf } from 'typekey-runtime'; console.log(keyOf<Provider<Date>>().id);`;
  expect(depending({ 'src/main.ts': main }).run()).toEqual(['typekey#Provider<Date>']);
});

test('a version that is older than typekey is refused', () => {
  const project = depending({ 'src/main.ts': `import { keyOf } from 'typekey'; keyOf<Date>();` });
  const manifest = 'node_modules/typekey-runtime/package.json';
  project.write({ [manifest]: { ...JSON.parse(project.read(manifest)), version: '0.0.9' } });
  expect(project.compile()).toEqual([expect.stringMatching(/typekey-runtime 0\.0\.9, which is older than typekey \d/)]);
});
