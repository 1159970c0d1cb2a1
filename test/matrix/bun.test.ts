import { Consumer, checkHost } from './consumer';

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
