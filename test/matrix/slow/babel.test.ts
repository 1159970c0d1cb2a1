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
    const hosts = version === '7' ? 'jest@30 babel-loader@10 webpack@5 webpack-cli@6' : '';
    installed = Consumer.install(`typescript@5.9.3 ${babel} ${node} ${hosts}`);
  });
  const BUILD = 'babel src -d out -x .ts --source-maps';
  const projectWith = (script: string, files = {}): Consumer =>
    installed.project({ ...CONFIG, ...files }, OPTIONS).init({ build: script });

  test('its command', () => checkHost(projectWith(BUILD), `${BUILD} && ${MAIN}`));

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
    test('babel-loader, watching, beside the webpack plugin', () =>
      checkWatcher(withLoader().init({ build: 'webpack' }), 'webpack --watch', MAIN));
  }
});
