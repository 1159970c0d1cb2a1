import { eventually } from '../support/processes';
import { Consumer, checkHost, checkWatcher } from './consumer';

const OPTIONS = { module: 'ESNext', moduleResolution: 'Bundler', plugins: [] };

let installed: Consumer;
beforeAll(() => {
  installed = Consumer.install('typescript@5.9.3 bun@1');
});

test.each(['module', 'commonjs'])('bun run, in a package of type %s', (type) => {
  checkHost(installed.project({}, OPTIONS, type).init({ start: 'bun src/main.ts' }), 'bun src/main.ts');
});

test('bun test', () => {
  const files = { 'src/main.test.ts': `import { test } from 'bun:test'; import './main.js'; test('runs', () => {});` };
  checkHost(installed.project(files, OPTIONS, 'module').init({ test: 'bun test' }), 'bun test');
});

test('Bun.build', () => {
  const script = (plugins: string): string =>
    `await Bun.build({ entrypoints: ['src/main.ts'], outdir: 'out', target: 'node', plugins: [${plugins}] });`;
  const manifest = { name: 'app', type: 'module', scripts: { build: 'bun build.js' } };
  const project = installed.project({ 'package.json': manifest, 'build.js': script('') }, OPTIONS);
  expect(project.succeeds('typekey init')).toContain("In build.js, import typekey from 'typekey/bun'");
  project.write({ 'build.js': `import typekey from 'typekey/bun';\n${script('typekey()')}` }).init(manifest.scripts);
  checkHost(project, 'bun build.js && node out/main.js');
});

test('stack traces have the lines of the source', () => {
  const main = `import { Singleton, createInjector, injectable } from 'typekey';
    @injectable({ scope: Singleton })
    class Greeter {
      greet(): never { throw new Error('Hello'); }
    }
    createInjector().get<Greeter>().greet();`;
  const project = installed.project({ 'src/main.ts': main }, OPTIONS, 'module').init({ start: 'bun src/main.ts' });
  expect(project.fails('bun src/main.ts')).toMatch(/main\.ts:4:\d+\)?\n.*main\.ts:6:/);
});

test.each(['--watch src/main.ts', '--hot src/main.ts', 'test --watch'])('bun %s sees an edit, to a type too', (args) => {
  const files = { 'src/main.test.ts': `import { test } from 'bun:test'; import './main.js'; test('runs', () => {});` };
  return checkWatcher(installed.project(files, OPTIONS, 'module').init({ start: 'bun src/main.ts' }), `bun ${args}`);
});

const PRINTS_KEY = `import { keyOf } from 'typekey';\nconsole.log('key=' + keyOf<Date>().name);\n`;
const running = (files: object, options = {}) =>
  installed
    .project({ 'src/key.ts': PRINTS_KEY, ...files }, { ...OPTIONS, ...options }, 'module')
    .init({ start: 'bun src/main.ts' });

test('JavaScript under allowJs and an import with a query get keys, and an import as text gets none', () => {
  const files = {
    'src/old.js': `import { bind, createInjector } from 'typekey'; class Mail {} console.log(createInjector(bind(Mail)).has(Mail));`,
    'src/main.ts': `import './old.js';
      import text from './key.ts' with { type: 'text' };
      await import('./key.ts?v=1');
      console.log(text);`,
  };
  expect(running(files, { allowJs: true }).succeeds('bun src/main.ts')).toBe(`true\nkey=Date\n${PRINTS_KEY}\n`);
});

test("a Worker has keys with the manual's line, and without it says what to add", () => {
  const main = (options: string) => ({
    'src/main.ts': `new Worker(new URL('./key.ts', import.meta.url)${options}).onerror = ({ message }) => console.log(message);`,
  });
  expect(running(main(`, { preload: ['typekey/register'] }`)).succeeds('bun src/main.ts')).toBe('key=Date\n');
  expect(running(main('')).run('bun src/main.ts').output).toContain('in that of each Worker');
});

test("an HTML route's scripts have keys with the manual's line", async () => {
  const project = running({
    'src/index.html': '<script type="module" src="./key.ts"></script>',
    'src/main.ts': `import page from './index.html'; console.log(Bun.serve({ hostname: '127.0.0.1', port: 0, routes: { '/': page } }).url.href);`,
  });
  project.write({ 'bunfig.toml': `${project.read('bunfig.toml')}\n[serve.static]\nplugins = ["typekey/bun"]\n` });
  await using server = project.start('bun src/main.ts');
  const [url] = await server.prints(/http:\/\/127\.0\.0\.1:\d+/);
  const script = async () => {
    const [, src] = /src="(.*?)"/.exec(await (await fetch(url)).text()) ?? [];
    return (await fetch(new URL(src, url))).text();
  };
  await eventually(script, /"type", ?"Date", ?"Date"/);
});

test("an executable that is built with the manual's line starts beside bunfig.toml", () => {
  const build = `import typekey from 'typekey/bun';
    await Bun.build({ entrypoints: ['src/key.ts'], compile: { outfile: 'app', autoloadBunfig: false }, plugins: [typekey()] });`;
  expect(running({ 'build.js': build }).succeeds('bun build.js && ./app')).toBe('key=Date\n');
});

test('Bun.build fails if an earlier plugin has loaded a file that needs keys', () => {
  const build = `import typekey from 'typekey/bun';
    const reader = { name: 'reader', setup: (build) =>
      build.onLoad({ filter: /key\\.ts$/ }, async ({ path }) => ({ contents: await Bun.file(path).text(), loader: 'ts' })) };
    await Bun.build({ entrypoints: ['src/key.ts'], target: 'bun', plugins: [reader, typekey()] });`;
  expect(running({ 'build.js': build }).fails('bun build.js')).toContain(
    'src/key.ts needs keys, and went into the bundle with none',
  );
});
