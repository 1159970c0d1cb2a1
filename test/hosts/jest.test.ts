import * as fs from 'node:fs';
import { PROGRAM, far } from '../support/far-type';
import { Project } from '../support/project';

test('a warm run loads no compiler, and the next edit still gives the new key', () => {
  const project = new Project({
    ...PROGRAM,
    'src/main.test.ts': `import './main.js'; declare const test: any; test('runs', () => {});`,
    'jest.config.json': { transform: { '\\.tsx?$': 'typekey/jest' }, cacheDirectory: '<rootDir>/.cache' },
    'spy.js': `process.on('exit', () => console.log('compiler=' + Object.keys(require.cache).some((file) => file.endsWith('lib/typescript.js'))));`,
  });
  const run = () =>
    project.node('--require', './spy.js', require.resolve('jest/bin/jest'), '-i').output.match(/(key|compiler)=\w+/g);
  expect(run()).toEqual(['key=Apple', 'compiler=true']);
  expect(run()).toEqual(['key=Apple', 'compiler=false']);
  project.write(far('Pear'));
  expect(run()).toEqual(['key=Pear', 'compiler=true']);
});

test('an error is printed once', () => {
  const project = new Project({
    'src/main.test.ts': `import { createInjector } from 'typekey'; createInjector().get<Date>();`,
    'jest.config.json': { transform: { '\\.tsx?$': 'typekey/jest' }, cacheDirectory: '<rootDir>/.cache' },
  });
  expect(project.node(require.resolve('jest/bin/jest'), '-i').output.match(/nothing provides Date|Add bind<Date>/g)).toEqual([
    'nothing provides Date',
    'Add bind<Date>',
  ]);
});

test('the injector builds what jest.mock has put in the place of a class', () => {
  const declare = (name: string, rest = '') =>
    `import { Singleton, injectable } from 'typekey';
    @injectable({ scope: Singleton }) export class ${name} { ${rest} who(): string | undefined { return 'real'; } }`;
  const project = new Project({
    'jest.config.json': { transform: { '\\.tsx?$': 'typekey/jest' }, cacheDirectory: '<rootDir>/.cache' },
    'src/db.ts': declare('Db'),
    'src/mail.ts': `import { Db } from './db.js';\n${declare('Mail', 'static db = Db; constructor(db: Db) {}')}`,
    'src/sms.ts': declare('Sms'),
    'src/fax.ts': declare('Fax'),
    'src/__mocks__/fax.ts': `export class Fax { who() { return 'by hand'; } }`,
    'src/main.test.ts': `import { bind, createInjector } from 'typekey';
      import { Db } from './db.js';
      import { Fax } from './fax.js';
      import { Mail } from './mail.js';
      import type { Sms } from './sms.js';
      declare const test: any, expect: any, jest: any;
      jest.mock('./mail.js').mock('./fax.js');
      jest.mock('./sms.js', () => ({ ...jest.requireActual('./sms.js'), Sms: class { who = () => 'factory' } }));
      jest.mock('nowhere', () => 1, { virtual: true });
      test('mocks', () => {
        const injector = createInjector(bind<object>().to(Mail));
        expect(injector.get<Mail>().who()).toBeUndefined();
        expect(injector.get<object>()).toBe(injector.get<Mail>());
        expect(Mail).toHaveBeenCalledWith(expect.any(Db));
        expect(injector.get<Sms>().who()).toBe('factory');
        expect(new Fax().who()).toBe('by hand');
        expect(() => injector.get<Fax>()).toThrow('missing-binding');
        expect(jest.requireMock('nowhere')).toBe(1);
      });`,
  });
  expect(project.node(require.resolve('jest/bin/jest'), '-i').output).toContain('1 passed, 1 total\nSnapshots');
});

describe('code that does not use typekey', () => {
  const GLOBALS = 'declare const test: any, expect: any, jest: any, require: any;';
  const config = (more: object = {}) => ({
    'jest.config.json': { transform: { '\\.tsx?$': 'typekey/jest' }, cacheDirectory: '<rootDir>/.cache', ...more },
  });
  const jestIn = (project: Project, ...args: string[]) => project.node(require.resolve('jest/bin/jest'), '-i', ...args);

  test("has tsc's defaults and an ES5 target, and coverage passes over declaration files", () => {
    const project = new Project(
      {
        ...config({ collectCoverageFrom: ['src/**/*.ts'] }),
        ...PROGRAM,
        'src/env.d.ts': `declare const VERSION: string; declare module 'node:assert';`,
        'src/a.ts': `export const a = 1;`,
        'src/main.test.ts': `import * as assert from 'node:assert';
          import { a } from './a';
          import './main';
          ${GLOBALS}
          const early = 2;
          jest.mock('./a', () => ({ a: early }));
          test('runs', () => assert(a === undefined));`,
      },
      { module: 'CommonJS', target: 'ES5' },
    );
    const { status, output } = jestIn(project, '--coverage');
    expect(output).not.toContain('Failed to collect coverage');
    expect(output).toContain('key=Apple');
    expect(status).toBe(0);
  });

  test("gets jest's root mock of a source that is named like a package", () => {
    const project = new Project({
      ...config({ modulePaths: ['<rootDir>/src'] }),
      'src/settings.ts': `export const from = 'real';`,
      '__mocks__/settings.js': `exports.from = 'by hand';`,
      'src/main.test.ts': `${GLOBALS} jest.mock('settings'); test('runs', () => console.log('got', require('settings').from));`,
    });
    expect(jestIn(project).output).toContain('got by hand');
  });

  test('resolves by moduleNameMapper, and follows a file that is renamed to TypeScript', () => {
    const project = new Project({
      ...config({ moduleNameMapper: { '/settings\\.js$': '<rootDir>/src/stub.ts' } }),
      'src/settings.ts': `export const from = 'real';`,
      'src/stub.ts': `export const from = 'stub';`,
      'src/old.js': `exports.language = 'js';`,
      'src/main.test.ts': `import { from } from './settings.js';
        ${GLOBALS}
        test('runs', () => {
          const name = 'node:os';
          jest.mock(name);
          console.log('got', from, require('./old.js').language);
        });`,
    });
    expect(jestIn(project).output).toContain('got stub js');
    fs.rmSync(project.path('src/old.js'));
    expect(jestIn(project.write({ 'src/old.ts': `export const language = 'ts';` })).output).toContain('got stub ts');
  });
});
