import * as fs from 'node:fs';
import * as path from 'node:path';
import { PROGRAM } from '../support/far-type';
import { ROOT, tsconfig } from '../support/project';
import { Consumer, NPM_INSTALL, RUNTIME_TARBALL, TARBALL } from './consumer';

const checkout = new Consumer(ROOT, path.join(ROOT, 'node_modules/.bin'));

test('publint finds nothing', () => {
  for (const each of [TARBALL, RUNTIME_TARBALL]) expect(checkout.succeeds(`publint --strict ${each}`)).toContain('All good!');
});

test('the types are right for every way of resolving them', () =>
  expect(checkout.succeeds(`attw ${TARBALL}`)).toContain('No problems found'));

test('installed from git, it builds and runs a program', () => {
  const project = Consumer.install('typescript@5.9.3 ts-patch@3.3.0', `"git+file://${ROOT}"`).project();
  expect(project.succeeds('tspc && node out/main.js')).toBe('key=Apple\n');
});

test('importing typekey loads nothing but its runtime', () => {
  const script = `require('typekey'); require('typekey/emitted'); require('typekey/extension'); console.log(Object.keys(require.cache).join('\\n'))`;
  const loaded = Consumer.install('').write({ 'load.js': script }).succeeds('node load.js').trim().split('\n');
  expect(loaded.filter((file) => !file.includes('/typekey/dist/runtime/')).map((file) => path.basename(file))).toEqual([
    'load.js',
  ]);
});

test('with typekey-runtime, a production install is one package, under 1 MB', () => {
  const app = Consumer.install('', RUNTIME_TARBALL).write({ ...PROGRAM, 'tsconfig.json': tsconfig({ lib: ['ES2022', 'DOM'] }) });
  app.succeeds(`${NPM_INSTALL} --save-dev ${TARBALL} typescript@5.0.4 ts-patch@3.3.0 && tspc`);
  const production = app.deployed('out');
  expect(production.succeeds('node out/main.js')).toBe('key=Apple\n');
  const installed = fs
    .readdirSync(path.join(production.root, 'node_modules'), { recursive: true, withFileTypes: true })
    .filter((each) => each.isFile() && each.name !== '.package-lock.json')
    .map((each) => path.join(each.parentPath, each.name));
  expect(installed.filter((file) => !file.includes('/node_modules/typekey-runtime/'))).toEqual([]);
  expect(installed.reduce((sum, file) => sum + fs.statSync(file).size, 0)).toBeLessThan(1_000_000);
});
