import { PROGRAM, far } from '../../support/far-type';
import { Consumer, checkHost, checkWatcher } from '../consumer';
import { GREETER } from '../greeter';

const MAIN = 'node out/main.js';
const OPTIONS = { plugins: [], skipLibCheck: true };
const CONFIG = {
  'babel.config.json': {
    presets: [['@babel/preset-env', { targets: { node: 'current' }, modules: 'commonjs' }], '@babel/preset-typescript'],
  },
};

const THROWS = {
  'src/greeter.ts': GREETER,
  'src/main.ts': `import { createInjector } from 'typekey';
import type { Greeter } from './greeter';
createInjector().get<Greeter>().greet();`,
};

describe.each([
  ['7', ''],
  ['8', 'node@24'],
])('Babel %s', (version, node) => {
  let installed: Consumer;
  beforeAll(() => {
    const babel = ['core', 'cli', 'preset-env', 'preset-typescript'].map((name) => `@babel/${name}@${version}`).join(' ');
    const hosts =
      version === '7'
        ? 'jest@30 babel-loader@10 webpack@5 webpack-cli@6 eslint@9 @babel/eslint-parser@7 metro-babel-transformer@0.83 metro-source-map@0.83'
        : '';
    installed = Consumer.install(`typescript@5.9.3 ${babel} ${node} ${hosts}`);
  });
  const BUILD = 'babel src -d out -x .ts --source-maps';
  const projectWith = (script: string, files = {}): Consumer =>
    installed.project({ ...CONFIG, ...files }, OPTIONS).init({ build: script });

  test('its command', () => checkHost(projectWith(BUILD), `${BUILD} && ${MAIN}`));

  test('its command names the compiled file of a class that is reached through a re-export', () => {
    const files = {
      'src/types.ts': `export type { Service } from './service.js';`,
      'src/main.ts': PROGRAM['src/main.ts'].replace('./service.js', './types.js'),
    };
    expect(projectWith(BUILD, files).succeeds(`${BUILD} && ${MAIN}`)).toContain('key=Apple');
  });

  test('stack traces are those of the source', () => {
    expect(projectWith(BUILD, THROWS).fails(`${BUILD} && node --enable-source-maps out/main.js`)).toMatch(
      /greet \(.*greeter\.ts:8:11\)\n.*main\.ts:3:33/,
    );
  });

  if (version === '7') {
    test('its command, watching', () => checkWatcher(projectWith(BUILD), `${BUILD} --watch`, MAIN));

    const jest = {
      'jest.config.json': { cacheDirectory: '<rootDir>/.cache', moduleNameMapper: { '^(\\..*)\\.js$': '$1' } },
      'src/main.test.ts': `import './main.js'; test('runs', () => {});`,
    };

    test('babel-jest, with its cache', () => {
      const project = projectWith('jest', jest);
      expect(project.read('jest.config.json')).not.toContain('transform');
      checkHost(project, 'jest');
    });

    test("babel-jest's coverage and stack traces are those of the source", () => {
      const test = `test('throws', () => require('./main.js'));`;
      const project = projectWith('jest', { ...jest, ...THROWS, 'src/main.test.ts': test });
      expect(project.fails('jest --coverage --coverageReporters lcovonly')).toMatch(/greeter\.ts:8:11\)\n.*main\.ts:3:33/);
      expect(project.read('coverage/lcov.info').match(/^DA:\d+,0$/gm)).toEqual(['DA:11,0']);
    });

    // `init` would add the webpack plugin too, and then Babel's would have nothing left to do.
    const withLoader = (): Consumer =>
      projectWith(BUILD).write({
        'webpack.config.js': `module.exports = {
          mode: 'development', target: 'node', entry: './src/main.ts', output: { path: __dirname + '/out' },
          resolve: { extensionAlias: { '.js': ['.ts', '.js'] } },
          module: { rules: [{ test: /\\.ts$/, loader: 'babel-loader', options: { cacheDirectory: __dirname + '/.cache' } }] },
        };`,
      });

    test('babel-loader, with its cache', () => checkHost(withLoader(), `webpack && ${MAIN}`));
    test("babel-loader's cache sees a new file for discover", () => {
      const plugin = (name: string) => ({
        [`src/plugins/${name}.ts`]: `import { injectable } from 'typekey'; @injectable() export class ${name} {}`,
      });
      const main = `import { discover } from 'typekey'; console.log(discover<object>('./plugins/*.ts').map(({ key }) => key).join());`;
      const project = withLoader().write({ ...plugin('One'), 'src/main.ts': main });
      expect(project.succeeds(`webpack && ${MAIN}`)).toMatch(/^One$/m);
      expect(project.write(plugin('Two')).succeeds(`webpack && ${MAIN}`)).toMatch(/^One,Two$/m);
    });

    test("babel-loader's cache is fresh with a tsconfig below the working directory", () => {
      const project = withLoader().write({
        'src/tsconfig.json': { compilerOptions: { module: 'Node16', strict: true, types: [] } },
      });
      const main = `import { keyOf } from 'typekey'; import type { Item } from './near.js'; console.log('key=' + keyOf<Item>().name);`;
      project.write({ 'src/main.ts': main }).succeeds('rm tsconfig.json');
      for (const key of ['Apple', 'Pear', 'Apple'] as const)
        expect(project.write(far(key)).succeeds(`webpack && ${MAIN}`)).toContain(`key=${key}`);
    });

    test('babel-jest refuses the plugin within a preset, where its cache would not see it', () => {
      const preset = { 'preset.js': `module.exports = () => ({ plugins: ['module:typekey/babel'] });` };
      const config = { presets: [...CONFIG['babel.config.json'].presets, './preset.js'] };
      const project = installed.project({ ...jest, ...preset, 'babel.config.json': config }, OPTIONS);
      expect(project.fails('jest')).toContain("List module:typekey/babel in the plugins of Babel's config itself.");
    });

    test("ESLint's parser and Metro's transformer read the same config", () => {
      const project = projectWith(BUILD, {
        'eslint.config.js': `module.exports = [{ files: ['src/main.ts'], languageOptions: { parser: require('@babel/eslint-parser') }, rules: { 'no-console': 2 } }];`,
        'metro.js': `const filename = require('node:path').resolve('src/service.ts');
          const { ast, metadata } = require('metro-babel-transformer').transform({
            filename, src: require('node:fs').readFileSync(filename, 'utf8'), options: { projectRoot: __dirname, enableBabelRCLookup: true },
            plugins: [require('metro-source-map').functionMapBabelPlugin],
          });
          console.log(metadata.metro.functionMap.names.join(), JSON.stringify(ast).includes('__tkTable'));`,
      });
      expect(project.fails('eslint src/main.ts')).toMatch(/7:1 +error +Unexpected console statement.*1 problem/s);
      expect(project.succeeds('node metro.js')).toMatch(/Service#constructor true.*--reset-cache/s);
    });

    test('it looks at the disk about as often for each file, however many there are', () => {
      const spy = `const fs = require('node:fs'), { statSync } = fs; let count = 0;
        fs.statSync = (...args) => (count++, statSync(...args));
        process.on('exit', () => console.log('stats=' + count));`;
      const statsFor = (length: number) => {
        const files = Array.from({ length }, (_, index) => [`src/file${index}.ts`, PROGRAM['src/rules.ts']]);
        const project = projectWith(BUILD, { ...Object.fromEntries(files), 'spy.js': spy });
        return Number(/stats=(\d+)/.exec(project.succeeds(`NODE_OPTIONS='-r ./spy.js' ${BUILD}`))![1]);
      };
      expect(statsFor(400) / statsFor(100)).toBeLessThan(6);
    });

    test('babel-loader, watching, beside the webpack plugin', () =>
      checkWatcher(withLoader().init({ build: 'webpack' }), 'webpack --watch', MAIN));
  }
});
