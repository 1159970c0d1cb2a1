import { Project, tsconfig } from '../../support/project';
import { MAIN, init, initIn, leftFor, leftIn, manifest, npmRun } from './run-init';

const TESTS = {
  'tsconfig.json': tsconfig({ module: 'CommonJS' }),
  'src/main.ts': MAIN,
  'src/main.test.ts': `import './main'; declare const test: (name: string, run: () => void) => void; test('loads', () => {});`,
  'a.js': 'exports.a = 1;',
  'a.test.js': `const { a } = require('./a'); jest.mock('./a', () => ({ a: 2 })); test('is hoisted', () => expect(a).toBe(2));`,
};

test.each([
  ['a config that has no transform', { 'jest.config.js': 'module.exports = {};\n' }],
  ['no config', { 'out/main.test.js': 'throw new Error("A compiled test has run.");' }],
])('JavaScript tests still run under babel-jest, with %s', (_, files) => {
  const project = new Project({ ...manifest({ scripts: { test: 'jest -i --cacheDirectory .cache' } }), ...TESTS, ...files });
  expect(leftFor(initIn(project), 'test')).toEqual([]);
  expect(npmRun(project, 'test')).toContain('Test Suites: 2 passed, 2 total');
});

test('each config that a script names is set up, or the script is named', () => {
  const scripts = {
    e2e: 'node --experimental-vm-modules node_modules/jest/bin/jest.js --config=./test/jest-e2e.json',
    unit: 'jest',
    many: 'jest -c many.js',
    inline: `jest --config '{"roots":["src"]}'`,
    test: 'echo "Error: no test specified" && exit 1',
  };
  const files = init({
    ...manifest({ scripts }),
    'test/jest-e2e.json': { transform: { '^.+\\.(t|j)s$': 'ts-jest' } },
    'many.js': `// Not yet typekey/jest.\nmodule.exports = { projects: ['a'] };`,
  });
  expect(Object.values(JSON.parse(files['test/jest-e2e.json']).transform)).toEqual(['typekey/jest', 'ts-jest']);
  expect(Object.keys(scripts).filter((name) => leftFor(files, name).length)).toEqual(['many', 'inline']);
});

test.each([
  ['ts-jest', false],
  ['@shelf/jest-mongodb', true],
])('the preset %s keeps its say over JavaScript files', (preset, warns) => {
  const files = init({ 'jest.config.json': { preset } });
  expect(JSON.parse(files['jest.config.json']).transform).toEqual({ '\\.tsx?$': 'typekey/jest' });
  expect(leftIn(files).some((line) => line.includes('babel-jest'))).toBe(warns);
});

test('a config gets the extractor, unless it has its own', () => {
  const files = init({
    ...manifest({ scripts: { plain: 'jest -c plain.js', own: 'jest -c own.json', half: 'jest -c half.js' } }),
    'plain.js': 'module.exports = {};',
    'own.json': { dependencyExtractor: './own.js' },
    'half.js': `module.exports = { dependencyExtractor: 'typekey/jest' };`,
  });
  expect(files['plain.js']).toContain(`dependencyExtractor: 'typekey/jest'`);
  expect(JSON.parse(files['own.json']).dependencyExtractor).toBe('./own.js');
  expect(files['half.js']).toContain('transform');
});

test('a jest that is too old keeps its config', () => {
  const config = `module.exports = { preset: 'ts-jest' };`;
  const files = init({
    ...manifest({ scripts: { test: 'jest' }, devDependencies: { jest: '^26.6.3' } }),
    'jest.config.js': config,
  });
  expect(files['jest.config.js']).toBe(config);
  expect(leftFor(files, 'test')).toEqual([
    'Script "test": typekey/jest needs jest 27 or later. Upgrade jest, and run init again.',
  ]);
});

test("a script is named unless each of jest's projects has the transform", () => {
  const done = { transform: { '\\.tsx?$': 'typekey/jest' } };
  const configs = {
    'all.json': { projects: [done, done] },
    'some.json': { projects: [done, {}] },
    'all.js': `module.exports = ${JSON.stringify({ projects: [done, done] })};`,
    'some.js': `module.exports = ${JSON.stringify({ projects: [done, {}] })};`,
  };
  const names = Object.keys(configs);
  const files = init({
    ...manifest({ scripts: Object.fromEntries(names.map((name) => [name, `jest -c ${name}`])) }),
    ...configs,
  });
  expect(names.filter((name) => leftFor(files, name).length)).toEqual(['some.json', 'some.js']);
});
