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
