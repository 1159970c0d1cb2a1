import { PROGRAM, far } from '../support/far-type';
import { Consumer, NPM_INSTALL, TARBALL, checkHost, checkWatcher } from './consumer';
import { GREETER } from './greeter';

const MAIN = 'node out/main.js';

test.each(['typescript@5.0.4 ts-patch@3.3.0', 'typescript@6.0.3 ts-patch@3.3.0', 'typescript@6.0.3 ts-patch@4.0.1'])(
  'tspc on %s',
  (tools) => {
    checkHost(Consumer.install(tools).project({}, { incremental: true }, 'module'), `tspc && ${MAIN}`);
  },
);

describe('TypeScript 5.9', () => {
  let installed: Consumer;
  beforeAll(() => {
    installed = Consumer.install('typescript@5.9.3 ts-patch@3.3.0 ts-node@10 ts-loader@9 webpack@5 webpack-cli@6 @types/node@20');
  });

  test("typekey's own copy of TypeScript leaves tsc alone", () => expect(installed.succeeds('tsc -v')).toBe('Version 5.9.3\n'));

  test('tspc', () => checkHost(installed.project({}, { incremental: true }), `tspc && ${MAIN}`));

  test('without the plugin, the program says what to add', () => {
    expect(installed.project({}, { plugins: [] }).fails(`tspc && ${MAIN}`)).toMatch(
      /not-transformed.*\n.*Add \{ "transform": "typekey\/transformer"/,
    );
  });

  const bare = Object.fromEntries(Object.entries(PROGRAM).map(([name, text]) => [name, text.replace(/\.js'/g, "'")]));
  const TS_NODE = 'ts-node -C ts-patch/compiler src/main.ts';

  test('ts-node', () => {
    const errors = { refusal: /service\.ts\(6,\d+\).*unresolved-type/, missing: /main\.ts\(6,\d+\).*missing-binding/ };
    const project = installed.project(bare, { module: 'CommonJS' });
    checkHost(project, TS_NODE, errors);
  });

  test('ts-node in transpile-only mode is refused', () => {
    expect(installed.project(bare, { module: 'CommonJS' }).fails(TS_NODE.replace(' ', ' -T '))).toMatch(/transpile-only/);
  });

  const webpack = (options: object) => ({
    'webpack.config.js': `module.exports = {
      mode: 'development', target: 'node', entry: './src/main.ts', output: { path: __dirname + '/out' },
      resolve: { extensionAlias: { '.js': ['.ts', '.js'] } },
      module: { rules: [{ test: /\\.ts$/, loader: 'ts-loader', options: ${JSON.stringify({ compiler: 'ts-patch/compiler', ...options })} }] },
    };`,
  });

  test('ts-loader', () => {
    const errors = { refusal: /service\.ts\(6,\d+\)\s+.*unresolved-type/, missing: /main\.ts\(6,\d+\)\s+.*missing-binding/ };
    checkHost(installed.project(webpack({})), `webpack && ${MAIN}`, errors);
  });

  test("ts-loader's watch mode is refused, until init has added the plugin", async () => {
    const project = installed.project(webpack({}));
    {
      await using watcher = project.start('webpack --watch');
      await watcher.prints(/Add the plugin from 'typekey\/webpack'/);
    }
    await checkWatcher(project.init({ build: 'webpack' }), 'webpack --watch', MAIN, /main\.ts\(6,\d+\)\s+.*missing-binding/);
  });

  test('ts-loader in transpile-only mode is refused', () => {
    expect(installed.project(webpack({ transpileOnly: true })).fails(`webpack && ${MAIN}`)).toMatch(/transpile-only/);
  });

  test('tsc, after ts-patch install', () => {
    installed.succeeds('ts-patch install');
    checkHost(installed.project({}, { composite: true }), `tsc -b && ${MAIN}`);
    expect(installed.project().succeeds(`typekey build && ${MAIN} && node --import typekey/register src/main.ts`)).toBe(
      'key=Apple\nkey=Apple\n',
    );
  });
});

test('ttypescript on TypeScript 4.9', async () => {
  const project = Consumer.install('typescript@4.9.5 ttypescript@1.5.15').project(
    {},
    { experimentalDecorators: true, plugins: [] },
  );
  project.succeeds('typekey init');
  expect(project.read('package.json')).toContain('"build":"ttsc"');
  checkHost(project, `ttsc && ${MAIN}`);
  expect(project.write(far('Apple')).succeeds('node --import typekey/register src/main.ts')).toBe('key=Apple\n');
  await using watcher = project.start('ttsc --watch');
  await watcher.prints(/would leave stale keys behind.*typekey build/);
});

test('init names the TypeScript that installing typekey has raised', () => {
  const project = Consumer.install('', 'typescript@4.3.5');
  project.succeeds(`${NPM_INSTALL} ${TARBALL}`);
  expect(project.succeeds('typekey init')).toMatch(/asks for TypeScript \^4\.3\.5, and 4\.9\.5 is installed.*ts-node/);
});

test('where typescript is an alias of version 6, init uses typekey build', () => {
  const installed = Consumer.install('typescript@npm:@typescript/typescript6@6 @typescript/native@npm:typescript@7');
  expect(installed.project().init({ build: 'tsc' }).succeeds(`npm run -s build && ${MAIN}`)).toBe('key=Apple\n');
});

test('an older TypeScript is refused', () => {
  const project = Consumer.install('typescript@4.7.4 ttypescript@1.5.15 --legacy-peer-deps').project(
    {},
    { plugins: [{ transform: 'typekey/transformer' }] },
  );
  for (const command of ['ttsc', 'typekey build'])
    expect(project.fails(command)).toContain("can't run in TypeScript 4.7.4. Upgrade to TypeScript 4.9.5 or later.");
});

describe('TypeScript 7', () => {
  let installed: Consumer;
  beforeAll(() => {
    installed = Consumer.install('typescript@7 jest@30 vitest@4');
  });

  test("typekey's own copy of TypeScript leaves tsc alone", () => expect(installed.succeeds('tsc -v')).toMatch(/^Version 7\./));

  test('typekey build', () => {
    const project = installed.project({}, { declaration: true, plugins: [], lib: ['ES2026', 'DOM'] }, 'module');
    checkHost(project, `typekey build -p tsconfig.json && ${MAIN}`);
    expect(project.read('out/service.d.ts')).toContain('export declare class Service');
    expect(project.write({ 'src/wrong.ts': 'export const text: string = 1;' }).fails('typekey build')).toContain(
      'src/wrong.ts(1,14): error TS2322',
    );
  });

  test('typekey build writes what tsc would, where only TypeScript 7 knows how', () => {
    const files = {
      'src/source.ts': `// @ts-ignore\nimport source compiled from './add.wasm';\nexport default compiled;`,
      'src/decorated.ts': `import { keyOf } from 'typekey';
        export class Job { @((method: () => void) => method) run() { keyOf<Job>(); } }`,
      'src/late.ts': `export const load = (name: string) => import(name);`,
    };
    const options = { target: 'ES2026', lib: ['ESNext', 'DOM'], module: 'ESNext', moduleResolution: 'Bundler', plugins: [] };
    const rewriting = { rewriteRelativeImportExtensions: true, disableDynamicImportExtensionRewriting: true };
    const project = installed.project(files, { ...options, ...rewriting }, 'module');
    project.succeeds('tsc --outDir plain && typekey build');
    for (const name of ['source.js', 'late.js']) expect(project.read(`out/${name}`)).toBe(project.read(`plain/${name}`));
    expect(project.succeeds(`node out/decorated.js && ${MAIN}`)).toBe('key=Apple\n');

    project.write({ 'src/source.ts': `${files['src/source.ts']}\n${files['src/decorated.ts']}` });
    expect(project.fails('typekey build')).toMatch(/source\.ts\(2,\d+\).*can't parse this/);
  });

  test.each(['sourceMap', 'inlineSourceMap'])("typekey build's %s leads to the text as it was written", (option) => {
    const main = `import { createInjector } from 'typekey';\nimport type { Greeter } from './greeter.js';\ncreateInjector().get<Greeter>().greet();`;
    const project = installed.project({ 'src/greeter.ts': GREETER, 'src/main.ts': main }, { [option]: true });
    expect(project.fails('typekey build && node --enable-source-maps out/main.js')).toMatch(
      /greet \(.*greeter\.ts:8:11\)\n.*main\.ts:3:33/,
    );
  });

  test('typekey build --watch', () => checkWatcher(installed.project(), 'typekey build --watch', MAIN));

  test('what tsc itself builds says what to use', () => {
    expect(installed.project().fails(`tsc && ${MAIN}`)).toMatch(/not-transformed.*typekey build/s);
  });

  test('the other hosts, after typekey init', () => {
    const project = installed.project({
      'package.json': { name: 'app', scripts: { build: 'tsc' }, devDependencies: { jest: '30', vitest: '4' } },
      'src/main.test.ts': `import './main.js'; declare const test: (name: string, run: () => void) => void; test('runs', () => {});`,
    });
    project.succeeds('typekey init');
    for (const command of [
      `npm run build && ${MAIN}`,
      'jest',
      'vitest run --globals src',
      'node --import typekey/register src/main.ts',
    ])
      expect(project.succeeds(command)).toContain('key=Apple');
  });
});
