import * as fs from 'node:fs';
import * as path from 'node:path';
import { far, rules } from '../support/far-type';
import { MAIL_AND_APP, installedLibrary } from '../support/mocked-classes';
import { eventually } from '../support/processes';
import { ROOT, tsconfig } from '../support/project';
import { Consumer, checkHost, checkWatcher } from './consumer';

const MAIN = 'node out/main.js';
const OPTIONS = { module: 'ESNext', moduleResolution: 'Bundler', plugins: [] };

let installed: Consumer;
beforeAll(() => {
  installed = Consumer.install(
    'typescript@5.9.3 vite@8 vitest@4 vitest-mock-extended@3 esbuild@0.28 rollup@4 rollup-plugin-esbuild@6 webpack@5 webpack-cli@6 esbuild-loader@4',
  );
});

/** Each config applies the plugin twice, which must do no harm. */
const HOSTS = {
  vite: {
    build: 'vite build',
    files: {
      'vite.config.js': `import typekey from 'typekey/vite';
        export default { plugins: [typekey(), typekey()], build: { ssr: 'src/main.ts', outDir: 'out' } };`,
      // As in Vite's template.
      'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
      'tsconfig.app.json': tsconfig({ ...OPTIONS, noEmit: true }),
    },
  },
  esbuild: {
    build: 'node build.js',
    files: {
      'build.js': `import { context } from 'esbuild';
        import typekey from 'typekey/esbuild';
        const build = await context({ entryPoints: ['src/main.ts'], bundle: true, outdir: 'out', logLevel: 'info', plugins: [typekey(), typekey()] });
        if (process.argv[2]) await build.watch();
        else await build.rebuild().finally(build.dispose);`,
    },
  },
  rollup: {
    build: 'rollup -c',
    files: {
      'rollup.config.js': `import esbuild from 'rollup-plugin-esbuild';
        import typekey from 'typekey/rollup';
        export default { input: 'src/main.ts', output: { dir: 'out' }, external: /^typekey/, plugins: [typekey(), typekey(), esbuild()] };`,
    },
  },
  webpack: {
    build: 'webpack',
    files: {
      'webpack.config.cjs': `const typekey = require('typekey/webpack');
        module.exports = {
          mode: 'development', entry: './src/main.ts', output: { path: __dirname + '/out' },
          cache: { type: 'filesystem', cacheDirectory: __dirname + '/.cache' },
          resolve: { extensionAlias: { '.js': ['.ts', '.js'] } },
          module: { rules: [{ test: /\\.ts$/, loader: 'esbuild-loader' }] },
          plugins: [typekey(), typekey.default()],
        };`,
    },
  },
};

const plugin = (name: string) => ({
  [`src/plugins/${name}.ts`]: `import { injectable } from 'typekey'; @injectable() export class ${name} {}`,
});

/** Refused until there is a file `later/n.ts`, which the bundler never looks for itself. */
const AWAITS_FILE = {
  'src/main.ts': `import { keyOf } from 'typekey'; import type { N } from './later/n.js'; console.log('key=' + keyOf<N>().name);`,
};
const AWAITED_FILE = { 'src/later/n.ts': 'export interface N {}' };

describe.each(Object.entries(HOSTS))('%s', (_, { build, files }) => {
  test('builds', () => checkHost(installed.project(files, OPTIONS, 'module'), `${build} && ${MAIN}`));

  test('watches', () => checkWatcher(installed.project(files, OPTIONS, 'module'), `${build} --watch`, MAIN));

  test('discovers a file that is added while it watches', async () => {
    const main = `import { discover } from 'typekey'; console.log(discover<object>('./plugins/*.ts').map(({ key }) => key).join());`;
    const project = installed.project({ ...files, ...plugin('One'), 'src/main.ts': main }, OPTIONS, 'module');
    await using _watcher = project.start(`${build} --watch`);
    await eventually(() => project.run(MAIN).output, 'One');
    await new Promise((resolve) => setTimeout(resolve, 1500));
    project.write(plugin('Two'));
    await eventually(() => project.run(MAIN).output, 'One,Two');
  });

  test('sees a new file that cures an error', async () => {
    const project = installed.project({ ...files, ...AWAITS_FILE }, OPTIONS, 'module');
    await using watcher = project.start(`${build} --watch`);
    await watcher.prints(/unresolved-type/);
    await new Promise((resolve) => setTimeout(resolve, 1500));
    project.write(AWAITED_FILE);
    await eventually(() => project.run(MAIN).output, 'key=N');
  });
});

test("webpack's cache drops an error that a new file has cured", () => {
  const project = installed.project({ ...HOSTS.webpack.files, ...AWAITS_FILE }, OPTIONS, 'module');
  expect(project.fails('webpack')).toContain('unresolved-type');
  expect(project.write(AWAITED_FILE).succeeds(`webpack && ${MAIN}`)).toContain('key=N');
});

test("Vite's build transforms a worker", () => {
  const files = {
    'vite.config.js': `import typekey from 'typekey/vite';
      export default { plugins: [typekey()], worker: { plugins: () => [{ name: 'own', banner: 'console.log("own plugin");' }] }, build: { minify: false } };`,
    'index.html': '<script type="module" src="/src/main.ts"></script>',
    'src/main.ts': `new Worker(new URL('./work.ts', import.meta.url), { type: 'module' });`,
    'src/work.ts': `import { keyOf } from 'typekey'; interface Job {} console.log('key=' + keyOf<Job>().name);`,
  };
  expect(installed.project(files, OPTIONS, 'module').succeeds('vite build && node dist/assets/work-*.js')).toContain(
    'own plugin\nkey=Job',
  );
});

test("Vite's server serves the new key", async () => {
  const project = installed.project(HOSTS.vite.files, OPTIONS, 'module');
  await using server = project.start('vite --host 127.0.0.1 --port 0');
  const [url] = await server.prints(/http:\/\/127\.0\.0\.1:\d+\//);
  const served = (name: string) => async () => (await fetch(`${url}src/${name}.ts`)).text();
  await eventually(served('service'), 'far#Apple');
  await eventually(served('main'), 'createInjector');
  project.write(far('Pear'));
  await eventually(served('service'), 'far#Pear');
  project.write(rules(false));
  await eventually(served('main'), /main\.ts\(6,.*missing-binding/);
});

describe("Vite's server runs the new class, though the injector's file does not import it", () => {
  const greeter = (text: string) => ({
    'src/greeter.ts': `import { Singleton, injectable } from 'typekey'; import { name } from './name.js';
      @injectable({ scope: Singleton }) export class Greeter { text = '${text} ' + name; }`,
  });
  const named = (name: string) => ({ 'src/name.ts': `export const name = '${name}';` });

  test.each(['createInjector()', '((globalThis as { injector?: Injector }).injector ??= createInjector())'])(
    '%s',
    async (made) => {
      const files = {
        ...greeter('hello'),
        ...named('Ann'),
        'src/di.ts': `import { type Injector, createInjector } from 'typekey'; export const injector = ${made};`,
        'src/page.ts': `import { injector } from './di.js'; import { Greeter } from './greeter.js'; export default () => injector.get(Greeter).text;`,
        'server.js': `import { createServer } from 'vite'; import typekey from 'typekey/vite';
        const vite = await createServer({ plugins: [typekey()], server: { middlewareMode: true, ws: false } });
        setInterval(async () => console.log((await vite.ssrLoadModule('/src/page.ts')).default()), 200);`,
      };
      const project = installed.project(files, OPTIONS, 'module');
      await using server = project.start('node server.js');
      await server.prints(/hello Ann/);
      project.write(greeter('howdy'));
      await server.prints(/howdy Ann/);
      project.write(named('Bob'));
      await server.prints(/howdy Bob/);
    },
  );
});

describe('webpack', () => {
  const config = (more: string) => ({
    'webpack.config.cjs': HOSTS.webpack.files['webpack.config.cjs'].replace('plugins: [', more),
  });

  test('builds in a folder named C#', () => {
    const project = installed.project(HOSTS.webpack.files, OPTIONS, 'module');
    expect(project.succeeds(`mkdir 'C#' && mv src *.* 'C#' && cd 'C#' && webpack && ${MAIN}`)).toContain('key=Apple');
  });

  test('keeps a marked class from a hot update, after a loader whose target has no import.meta', () => {
    const project = installed.project(
      config(`plugins: [new (require('webpack').HotModuleReplacementPlugin)(), `),
      OPTIONS,
      'module',
    );
    project.succeeds('webpack');
    expect(project.read('out/main.js')).toMatch(/\.hot\??\.decline\(\)/);
  });

  test('warns of a module that an import of a type puts in a bundle for the browser', () => {
    const build = (target: string) =>
      installed.project(config(`target: '${target}', plugins: [`), OPTIONS, 'module').succeeds('webpack');
    expect(build('web')).toContain('loads-type-import');
    expect(build('node')).not.toContain('loads-type-import');
  });

  test('fails if an inline loader has passed typekey by', () => {
    const files = { ...HOSTS.webpack.files, 'src/main.ts': `import '!!esbuild-loader!./service.ts';` };
    expect(installed.project(files, OPTIONS, 'module').fails('webpack')).toContain('src/service.ts needs keys');
  });
});

test("Rollup fails if a later plugin puts the text on disk in the place of typekey's", () => {
  const reader = `{ name: 'reader', transform: (_, id) => readFileSync(id, 'utf8') }`;
  const config = HOSTS.rollup.files['rollup.config.js'].replace('esbuild()', `${reader}, esbuild()`);
  const project = installed.project(
    { 'rollup.config.js': `import { readFileSync } from 'node:fs';${config}` },
    OPTIONS,
    'module',
  );
  expect(project.fails('rollup -c')).toContain('src/main.ts needs keys, and went into the bundle with none');
});

describe('Vitest', () => {
  const files = {
    'vitest.config.js': `import typekey from 'typekey/vite'; export default { plugins: [typekey()] };`,
    'src/main.test.ts': `import { test } from 'vitest'; import './main.js'; test('runs', () => {});`,
  };
  test('runs', () => checkHost(installed.project(files, OPTIONS, 'module'), 'vitest run'));
  test('watches', () => checkWatcher(installed.project(files, OPTIONS, 'module'), 'vitest --watch'));

  test("runs the manual's automatic mocks", () => {
    const [, code] = /```ts\n\/\/ src\/mocks.test.ts\n(.*?)```/s.exec(
      fs.readFileSync(path.join(ROOT, 'docs/testing.md'), 'utf8'),
    )!;
    const text = `import { expect, test } from 'vitest';\n${code.replace("'jest-mock", "'vitest-mock")}`;
    expect(installed.project({ ...files, 'src/main.test.ts': text }, OPTIONS, 'module').succeeds('vitest run')).toContain(
      '1 passed',
    );
  });

  test('has the injector build what vi.mock has put in the place of a class', () => {
    const declare = (name: string) =>
      `import { injectable } from 'typekey'; @injectable() export class ${name} { who(): string | undefined { return 'real'; } }`;
    const mocking = {
      ...files,
      'src/mail.ts': declare('Mail'),
      'src/sms.ts': declare('Sms'),
      'src/app.ts': `import { bind, createInjector } from 'typekey';
        import { Mail } from './mail.js';
        export const injector = createInjector(bind<object>().to(Mail));`,
      'src/main.test.ts': `import { expect, test, vi } from 'vitest';
        import { injector } from './app.js';
        import type { Mail } from './mail.js';
        import type { Sms } from './sms.js';
        vi.mock('./mail.js');
        vi.mock(import('./sms.js'), async (original) => ({ ...(await original()), Sms: class { who = () => 'factory'; } }));
        test('mocks', () => expect([injector.get<Mail>().who(), injector.get<Sms>().who()]).toEqual([undefined, 'factory']));`,
    };
    expect(installed.project(mocking, OPTIONS, 'module').succeeds('vitest run')).toContain('1 passed');
  });

  test("and what vi.doMock has, or a mock of a compiled library's class", () => {
    const header = `import { createInjector } from 'typekey'; import { expect, test, vi } from 'vitest';`;
    const mocking = {
      ...files,
      ...MAIL_AND_APP,
      ...installedLibrary(),
      'src/library.test.ts': `${header}
        import type { Post } from 'post';
        vi.mock('post');
        test('a library', () => expect(createInjector().get<Post>().who()).toBeUndefined());`,
      'src/main.test.ts': `${header}
        import type { App } from './app.js';
        const who = () => createInjector().get<App>().mail.who();
        test('a factory', async () => {
          vi.doMock(import('./mail.js'), () => ({ Mail: class { who = () => 'factory'; } }));
          expect(who).toThrow('vi.doMock("./mail.js") mocks Mail, but no import has given its mock since.');
          await import('./mail.js');
          expect(who()).toBe('factory');
          vi.doUnmock('./mail.js');
          expect(who()).toBe('real');
        });`,
      'src/automatic.test.ts': `${header}
        import type { App } from './app.js';
        test('an automatic mock, which only a dependent imports', async () => {
          vi.resetModules();
          vi.doMock('./mail.js');
          await import('./app.js');
          expect(createInjector().get<App>().mail.who()).toBeUndefined();
        });`,
    };
    expect(installed.project(mocking, OPTIONS, 'module').succeeds('vitest run')).toMatch(/Tests +3 passed/);
  });
});

describe('in Rollup, after the plugin that strips types', () => {
  const after = (plugin: string) => {
    const config = HOSTS.rollup.files['rollup.config.js'].replace('typekey(), typekey(), esbuild()', `${plugin}, typekey()`);
    return installed.project({ 'rollup.config.js': config }, OPTIONS, 'module');
  };

  test('typekey still goes first', () => {
    const project = after('esbuild()');
    project.succeeds('rollup -c');
    expect(project.read('out/main.js')).toContain('typekey/emitted');
  });

  test('typekey says so if that plugin insists on going first', () => {
    const insisting = `{ ...esbuild(), transform: { order: 'pre', handler: esbuild().transform } }`;
    expect(after(insisting).fails('rollup -c')).toContain('Put typekey ahead of any plugin');
  });
});
