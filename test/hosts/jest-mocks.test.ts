// However jest mocks a module, an injector builds the mock or says why it can't.
import { MAIL_AND_APP, installedLibrary, markedClass } from '../support/mocked-classes';
import { type Files, Project } from '../support/project';

const HEADER = `import { bind, createInjector } from 'typekey';
  import type { App } from './app.js';
  import type { Mail } from './mail.js';
  declare const test: any, expect: any, require: any;`;
const GLOBAL = `${HEADER} declare const jest: any;`;
const ESM = { extensionsToTreatAsEsm: ['.ts'] };

function runJest(files: Files, config: object = {}) {
  const project = new Project({
    ...MAIL_AND_APP,
    'jest.config.json': { transform: { '\\.tsx?$': 'typekey/jest' }, cacheDirectory: '<rootDir>/.cache', ...config },
    ...files,
  });
  return project.node('--experimental-vm-modules', require.resolve('jest/bin/jest'), '-i').output;
}
const passes = (count: number) => new RegExp(`Suites: \\d+ passed.*\nTests: +${count} passed`);

test('under automock', () => {
  const files = {
    'src/plain.ts': `export const plain = 1;`,
    'src/plain.test.ts': `import { plain } from './plain.js';
      declare const test: any, expect: any, jest: any;
      jest.mock('./plain.js', () => ({ plain: 2 }));
      test('a factory', () => expect(plain).toBe(2));`,
    'src/main.test.ts': `${GLOBAL}
      import { Mail as Mock } from './mail.js';
      jest.unmock('./app.js');
      test('a dependency', () => {
        const { mail } = createInjector().get<App>();
        expect(mail).toBeInstanceOf(Mock);
        expect([createInjector().get<App>().who(), mail.who()]).toEqual(['real', undefined]);
        expect(createInjector(bind<object>().to(Mock)).get<object>()).toBeInstanceOf(Mock);
      });`,
  };
  expect(runJest(files, { automock: true })).toMatch(passes(2));
});

test('after enableAutomock, doMock, and for a compiled library', () => {
  const files = {
    ...installedLibrary(),
    'src/enabled.test.ts': `${GLOBAL}
      jest.enableAutomock();
      test('enableAutomock', () => expect(createInjector().get<Mail>().who()).toBeUndefined());`,
    'src/library.test.ts': `${GLOBAL}
      import type { Post } from 'post';
      jest.mock('post');
      test('a library', () => expect(createInjector().get<Post>().who()).toBeUndefined());`,
    'src/script.test.ts': `require('./mail.js');
      jest.mock('./mail.js');
      test('a file with no imports', () => expect(new (require('./mail.js').Mail)().who()).toBeUndefined());`,
    'src/fake.ts': markedClass('Fake').replace('real', 'fake'),
    'src/marked.test.ts': `${GLOBAL}
      jest.mock('./mail.js', () => ({ ...jest.requireActual('./mail.js'), Mail: require('./fake.js').Fake }));
      test('a mock that is marked itself', () => expect(createInjector().get<App>().mail.who()).toBe('fake'));`,
    'src/later.test.ts': `${GLOBAL}
      const who = () => createInjector().get<App>().mail.who();
      test('doMock', () => {
        jest.doMock('./mail.js', () => ({ Mail: class { who = () => 'factory'; } }));
        expect(who).toThrow('jest.doMock("./mail.js") mocks Mail, but no import has given its mock since.');
        require('./mail.js');
        expect(who()).toBe('factory');
        jest.dontMock('./mail.js');
        expect(who()).toBe('real');
      });
      test('mock in a block', () => {
        require('./mail.js');
        jest.mock('./mail.js', () => ({ Mail: class { who = () => 'factory'; } }));
        expect(who()).toBe('factory');
      });`,
  };
  expect(runJest(files)).toMatch(passes(6));
});

test('in ESM mode', () => {
  const files = {
    'package.json': { name: 'app', type: 'module' },
    'src/main.test.ts': `${HEADER}
      import { jest } from '@jest/globals';
      const who = () => createInjector().get<App>().mail.who();
      test('unstable_mockModule', async () => {
        jest.unstable_mockModule('./mail.js', () => ({ Mail: class { who = () => 'factory'; } }));
        expect(who).toThrow('jest.unstable_mockModule("./mail.js") mocks Mail');
        await import('./mail.js');
        expect(who()).toBe('factory');
      });`,
  };
  expect(runJest(files, ESM)).toMatch(passes(1));
});
