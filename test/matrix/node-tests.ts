// What is asked of each version of Node.
import * as path from 'node:path';
import { MAIL_AND_APP } from '../support/mocked-classes';
import { ROOT } from '../support/project';
import { Consumer, checkHost, checkWatcher } from './consumer';

const JEST = path.join(ROOT, 'node_modules/jest/bin/jest.js');

const REQUIRED_AND_IMPORTED = {
  'src/name.ts': `export const name: string = 'runs';`,
  'src/state.ts': `import { name } from './name.js'; console.log(name); export default {};`,
  'src/required.cts': `import state from './state.js'; export const required = state;`,
  'src/imports-first.ts': `import state from './state.js'; import { required } from './required.cjs'; console.log(state === required);`,
  'src/requires-first.cts': `import { required } from './required.cjs';
    void import('./state.js').then((state) => console.log(state.default === required));`,
};

export function nodeTests(version: string) {
  let installed: Consumer;
  beforeAll(() => {
    installed = Consumer.install(`typescript@5.9.3 node@${version} tsx@4`);
  });

  test.each(['commonjs', 'module'])('runs %s sources through typekey/register', (type) => {
    expect(installed.succeeds('node -v')).toMatch(`v${version}.`);
    checkHost(installed.project({}, {}, type), 'node --import typekey/register src/main.ts');
  });

  test('typekey/register prints no warning, and finds the format of a package with no type', () => {
    const project = installed.project({ 'package.json': { name: 'app' } });
    project.write({ 'src/main.ts': `${project.read('src/main.ts')}console.log(typeof import.meta.url);` });
    expect(project.succeeds('node --import typekey/register src/main.ts')).toBe('key=Apple\nstring\n');
  });

  if (version !== '22') {
    test.each(['commonjs', 'module'])('watches %s sources', (type) =>
      checkWatcher(installed.project({}, {}, type), 'node --watch --import typekey/register src/main.ts'),
    );
  }

  test.each(['commonjs', 'module'])('runs %s sources beside tsx, in either order', (type) => {
    const project = installed.project({}, {}, type);
    if (type === 'commonjs')
      project.write({ 'src/main.ts': `${project.read('src/main.ts')}if (require.main !== module) process.exit(1);` });
    const commands = [
      'node --import tsx --import typekey/register',
      'node --import typekey/register --import tsx',
      'tsx --import typekey/register',
      'NODE_OPTIONS="--import typekey/register" tsx',
    ];
    for (const command of commands) expect(project.succeeds(`${command} src/main.ts`)).toContain('key=Apple');
    expect(project.fails('tsx src/main.ts')).toMatch(/not-transformed.*npx typekey init/s);
  });

  if (version !== '20') {
    test("Node's own type stripping gives way to typekey/register, and without it the program says what to do", () => {
      const main = `import { keyOf } from 'typekey'; interface Job {} console.log('key=' + keyOf<Job>().name);`;
      const project = installed.project({ 'src/main.ts': main }, {}, 'module');
      expect(project.succeeds('node --experimental-strip-types --import typekey/register src/main.ts')).toContain('key=Job');
      expect(project.fails('node --experimental-strip-types src/main.ts')).toMatch(/not-transformed.*npx typekey init/s);
    });
  }

  test('an ES module that is both required and imported runs once', () => {
    const project = installed.project(REQUIRED_AND_IMPORTED, {}, 'module');
    for (const main of ['imports-first.ts', 'requires-first.cts'])
      expect(project.succeeds(`node --no-warnings --import typekey/register src/${main}`)).toBe('runs\ntrue\n');
  });

  // On earlier versions jest itself refuses.
  if (version === '26') {
    test("jest's automock works on ES modules, once typekey is exempt", () => {
      const config = { transform: { '\\.ts$': 'typekey/jest' }, extensionsToTreatAsEsm: ['.ts'], automock: true };
      const test = `import { createInjector } from 'typekey';
        import type { Mail } from './mail.js';
        test('a mock', () => expect(createInjector().get<Mail>().who()).toBeUndefined());`;
      const project = installed.project({ ...MAIL_AND_APP, 'jest.config.json': config, 'src/main.test.ts': test }, {}, 'module');
      const command = `node --experimental-vm-modules "${JEST}" -i --no-cache`;
      expect(project.fails(command)).toContain("Add '/node_modules/typekey/' to unmockedModulePathPatterns.");
      project.write({ 'jest.config.json': { ...config, unmockedModulePathPatterns: ['/node_modules/typekey/'] } });
      expect(project.succeeds(command)).toContain('1 passed');
    });
  }

  if (version !== '20') {
    test("passes the runtime's tests", () => {
      expect(installed.succeeds(`cd "${ROOT}" && node "${JEST}" -i test/runtime`)).toMatch(/Tests: +\d+ passed/);
    });
  }
}
