import * as path from 'node:path';
import { ROOT } from '../support/project';
import { Consumer, TARBALL } from './consumer';

const checkout = new Consumer(ROOT, path.join(ROOT, 'node_modules/.bin'));

test('publint finds nothing', () => expect(checkout.succeeds(`publint --strict ${TARBALL}`)).toContain('All good!'));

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
