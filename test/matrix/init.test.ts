// Projects that `typekey init` has set up, run by the real tools. Where it leaves an instruction, the test follows it.
import { tsconfig } from '../support/project';
import { Consumer } from './consumer';

const MAIN = 'node out/main.js';
const OPTIONS = { plugins: undefined, skipLibCheck: true };
const TEST = `import './main.js'; declare const test: (name: string, run: () => void) => void; test('runs', () => {});`;

test('jest 27 and ts-jest, with an ES5 target', () => {
  const project = Consumer.install('typescript@4.9.5 jest@27 ts-jest@27 @types/jest@27').write({
    'package.json': { name: 'app', scripts: { test: 'jest' }, devDependencies: { jest: '27' } },
    'jest.config.js': `module.exports = { preset: 'ts-jest' };`,
    'tsconfig.json': tsconfig({ ...OPTIONS, target: 'es5', module: 'CommonJS', lib: ['ES2022'], types: ['jest'] }),
    'src/a.ts': 'export const a: unknown = 1;',
    'src/early.test.ts': `import { a } from './a';
      const early = 2;
      jest.mock('./a', () => ({ a: early }));
      test('reads a const early', () => expect(a).toBeUndefined());`,
  });
  expect(project.succeeds('npm test')).toContain('1 passed, 1 total');
  project.succeeds('typekey init');
  project.write({
    'src/key.test.ts': `import { keyOf } from 'typekey';
      interface Job { id: number }
      test('has keys', () => expect(keyOf<Job>().name).toBe('Job'));`,
  });
  expect(project.succeeds('npm test')).toContain('2 passed, 2 total');
});

test.each([
  ['4.9.5', 'ttsc'],
  ['7', 'typekey build'],
])('scripts for TypeScript %s', (version, compiler) => {
  const scripts = { once: 'tsc -p .', build: 'tsc -b tsconfig.json', watch: 'tsc -b -w', odd: 'tsc -b --force' };
  const project = Consumer.install(`typescript@${version}`).project(
    { 'package.json': { name: 'app', scripts } },
    { ...OPTIONS, experimentalDecorators: true },
  );
  expect(project.succeeds('typekey init')).toContain('Script "odd": Use typekey build, which takes only -p and --watch,');
  expect(JSON.parse(project.read('package.json')).scripts).toEqual({
    ...scripts,
    once: `${compiler} -p .`,
    build: 'typekey build -p tsconfig.json',
    watch: 'typekey build -w',
  });
  expect(project.succeeds(`npm run build && ${MAIN}`)).toContain('key=Apple');
});

describe('the cure works', () => {
  let installed: Consumer;
  beforeAll(() => {
    installed = Consumer.install(
      'typescript@5.9.3 ts-patch@3.3.0 vitest@3.2 vite@7 webpack@5 webpack-cli@6 ts-loader@9 mocha@11 ' +
        'rollup@4 @rollup/plugin-typescript@12 tslib@2 rollup-plugin-esbuild@6',
    );
  });
  const projectWith = (script: string, files: Record<string, string>): Consumer =>
    installed.project({ 'package.json': { name: 'app', scripts: { build: script } }, ...files }, OPTIONS);

  test("for Vitest's projects", () => {
    const project = projectWith('vitest run', {
      'vitest.config.mjs': `export default { test: { projects: [{ test: { name: 'unit', globals: true } }] } };`,
      'src/main.test.ts': TEST,
    });
    expect(project.succeeds('typekey init')).toMatch(/Script "build": .* extends: true/);
    project.write({ 'vitest.config.mjs': project.read('vitest.config.mjs').replace('[{ test', '[{ extends: true, test') });
    expect(project.succeeds('typekey init')).not.toContain('Left for you');
    expect(project.succeeds('npm run build')).toContain('key=Apple');
  });

  test('for ts-loader', () => {
    const config = (options: string): string => `module.exports = {
      mode: 'none', target: 'node', entry: './src/main.ts', output: { path: __dirname + '/out' },
      resolve: { extensionAlias: { '.js': ['.ts', '.js'] } },
      module: { rules: [{ test: /\\.tsx?$/, loader: 'ts-loader', options: { ${options} } }] },
    };`;
    const project = projectWith('webpack', { 'webpack.config.js': config('') });
    expect(project.succeeds('typekey init')).toMatch(/Script "build": .* compiler: 'ts-patch\/compiler'/);
    project.write({ 'webpack.config.js': config(`compiler: 'ts-patch/compiler'`) });
    expect(project.succeeds(`npm run build && ${MAIN}`)).toContain('key=Apple');
  });

  test('for @rollup/plugin-typescript', () => {
    const config = (plugin: string): string => `import compile from '${plugin}';
      export default { input: 'src/main.ts', output: { dir: 'out', format: 'cjs' }, plugins: [compile()] };`;
    const project = projectWith('rollup -c', { 'rollup.config.mjs': config('@rollup/plugin-typescript') });
    expect(project.succeeds('typekey init')).toMatch(/Script "build": .* Use rollup-plugin-esbuild/);
    project.write({ 'rollup.config.mjs': config('rollup-plugin-esbuild') });
    expect(project.succeeds(`typekey init && npm run build && ${MAIN}`)).toContain('key=Apple');
  });

  test('for mocha', () => {
    const project = projectWith('mocha -u tdd src/main.test.ts', { 'src/main.test.ts': TEST });
    expect(project.succeeds('typekey init')).toMatch(/Script "build": .* NODE_OPTIONS="--import typekey\/register"/);
    expect(project.succeeds('NODE_OPTIONS="--import typekey/register" mocha -u tdd src/main.test.ts')).toContain('key=Apple');
  });
});
