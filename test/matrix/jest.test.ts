import { far } from '../support/far-type';
import { Consumer, checkHost, checkWatcher } from './consumer';
import { GREETER } from './greeter';

let installed: Consumer;
beforeAll(() => {
  installed = Consumer.install('typescript@5.9.3 jest@30 @types/jest@30');
});

const files = (config: object = {}) => ({
  'jest.config.json': { transform: { '\\.tsx?$': 'typekey/jest' }, cacheDirectory: '<rootDir>/.cache', ...config },
  'src/main.test.ts': `import './main.js'; test('runs', () => {});`,
});

test('as CommonJS', () => checkHost(installed.project(files()), 'jest'));

test('as ESM', () => {
  const project = installed.project(files({ extensionsToTreatAsEsm: ['.ts'] }), {}, 'module');
  project.write({ 'src/esm.test.ts': `test('is a module', () => expect(import.meta.url).toContain('esm.test'));` });
  checkHost(project, 'NODE_OPTIONS=--experimental-vm-modules jest');
});

test('version 27, which reads no `exports`, with an ES5 target', () => {
  const mocking = `import { rules } from './rules.js'; jest.mock('./rules.js', () => ({ rules: 1 })); test('mocks', () => expect(rules).toBe(1));`;
  const old = Consumer.install('typescript@4.9.5 jest@27');
  const project = old.project(
    { ...files(), 'src/mock.test.ts': mocking },
    { target: 'ES5', module: 'CommonJS', experimentalDecorators: true },
  );
  expect(project.succeeds('jest -i')).toMatch(/key=Apple.*2 passed/s);
});

test('watching', () => checkWatcher(installed.project(files()), 'jest --watchAll'));

test('--watch follows imports of types, once init has added the extractor', () => {
  const project = installed.project({ ...files(), '.gitignore': '.cache' });
  expect(project.fails('jest --findRelatedTests src/far.ts')).toContain('No tests found');
  project
    .init({ build: 'typekey build', test: 'jest' })
    .succeeds('git init && git add . && git -c user.name=a -c user.email=a@example.com commit -m a');
  project.write(far('Pear'));
  expect(project.succeeds('jest --onlyChanged')).toContain('key=Pear');
});

test('watching in one process is refused, once it would be stale', async () => {
  const project = installed.project(files());
  await using watcher = project.start('jest --watchAll --runInBand');
  await watcher.prints(/key=Apple.*Ran all/s);
  project.write(far('Pear'));
  await watcher.prints(/drop --runInBand/);
});

test('mocks are hoisted', () => {
  const body = `
    import { rules } from './rules.js';
    jest.mock('./rules.js', () => ({ rules: 'mocked' }));
    test('is mocked', () => expect(rules).toBe('mocked'));`;
  const project = installed.project({
    ...files(),
    'src/main.test.ts': body,
    'src/globals.test.ts': `import { jest } from '@jest/globals';${body}`,
  });
  expect(project.succeeds('jest')).toContain('2 passed');
});

test.each(['babel', 'v8'])('coverage by %s and stack traces are those of the source', (coverageProvider) => {
  const project = installed.project({
    ...files({ coverageProvider, coverageReporters: ['lcovonly'] }),
    'src/greeter.ts': GREETER,
    // It gets the code that tracks mocks.
    'src/user.ts': `import { Greeter } from './greeter.js';\nexport const used = Greeter.name;\n`,
    'src/main.test.ts': `import { createInjector } from 'typekey'; import './user.js';
import type { Greeter } from './greeter.js';
test('throws', () => createInjector().get<Greeter>().greet());`,
  });
  const output = project.fails('jest --coverage');
  expect(output).toMatch(/Greeter\.greet \(src\/greeter\.ts:8:11\)\n.*src\/main\.test\.ts:3:54/);
  const report = project.read('coverage/lcov.info');
  expect(report.match(/^DA:\d+,0$/gm)).toEqual(coverageProvider === 'v8' ? ['DA:11,0', 'DA:12,0'] : ['DA:11,0']);
  expect(report.match(/^FNDA:0,.*/gm)).toHaveLength(1);
  expect(report).not.toContain('__tk');
});

test('without the transform, the error names it', () => {
  const project = installed.project({
    'plain.test.js': `test('asks', () => require('typekey').keyOf());`,
    'jest.config.json': {},
  });
  expect(project.fails('jest')).toContain("Set jest's transform to typekey/jest.");
});
