// Rspack, Rolldown, and the bundlers for libraries.
import { Consumer, checkHost, checkWatcher } from './consumer';

const MAIN = 'node out/main.js';
const OPTIONS = { module: 'ESNext', moduleResolution: 'Bundler', plugins: [] };

let installed: Consumer;
beforeAll(() => {
  installed = Consumer.install('typescript@5.9.3 node@24 @rspack/core@2 @rspack/cli@2 rolldown@1 tsup@8 tsdown@0.23');
});

const HOSTS = {
  rspack: {
    build: 'rspack build',
    files: {
      'rspack.config.js': `export default {
        mode: 'development', target: 'node', entry: './src/main.ts', output: { path: import.meta.dirname + '/out', module: true, filename: 'main.js' },
        cache: { type: 'persistent', storage: { type: 'filesystem', directory: import.meta.dirname + '/.cache' } },
        resolve: { extensionAlias: { '.js': ['.ts', '.js'] } },
        module: { rules: [{ test: /\\.ts$/, loader: 'builtin:swc-loader', options: { jsc: { parser: { syntax: 'typescript' } } } }] },
      };`,
    },
  },
  rolldown: {
    build: 'rolldown -c',
    files: { 'rolldown.config.js': `export default { input: 'src/main.ts', platform: 'node', output: { dir: 'out' } };` },
  },
  tsup: { build: 'tsup src/main.ts --format esm -d out', files: {} },
  tsdown: { build: 'tsdown src/main.ts -d out --no-fixedExtension', files: {} },
};

describe.each(Object.entries(HOSTS))('%s', (_, { build, files }) => {
  const project = (): Consumer => installed.project(files, OPTIONS, 'module').init({ build });
  test('builds', () => checkHost(project(), `${build} && ${MAIN}`));
  test('watches', () => checkWatcher(project(), `${build} --watch`, MAIN));
});
