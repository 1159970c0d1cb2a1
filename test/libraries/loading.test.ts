// How a file loads a class of another package that it names only as a type: through an import that works, and only once.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { project } from '../support/compiling';
import { CLI, type Files, PLUGIN, type Project, ROOT, tsconfig } from '../support/project';

const MAIL = `import { injectable } from 'typekey'; @injectable() export class Mail {}`;
const asks = (from: string) => `
  import { createInjector, keyOf } from 'typekey';
  import type { Mail } from '${from}';
  console.log(createInjector().get<Mail>().constructor.name, keyOf<Mail>().id);`;

/** An application that has the library `lib` installed under the name `installedAs`, and names `Mail` in another file. */
function application(fields: object, sources: Files, specifier: string, installedAs = 'lib', options: object = {}) {
  const manifest = { name: 'lib', peerDependencies: { typekey: '*' }, ...fields };
  const library = project({ ...sources, 'package.json': manifest }, { declaration: true, outDir: 'dist' });
  expect(library.compile()).toEqual([]);
  const app = project(
    { 'src/types.ts': `export type { Mail } from '${specifier}';`, 'src/main.ts': asks('./types.js') },
    options,
  );
  for (const name of ['package.json', 'dist'])
    fs.cpSync(library.path(name), app.path(`node_modules/${installedAs}/${name}`), { recursive: true });
  return app;
}

/** The last line of the error that a project's request ends in. */
function adviceIn(app: Project) {
  expect(app.compile()).toEqual([]);
  return adviceOf(app.node('out/main.js').output);
}
const adviceOf = (output: string) => /^ +(.*)\n +at /m.exec(output.slice(output.indexOf('nothing provides Mail')))?.[1];

describe('exports', () => {
  const INTERNAL = { 'src/internal/mail.ts': MAIL, 'src/mail.ts': `export { Mail } from './internal/mail.js';` };
  const NESTED = { 'src/mail/mail.ts': MAIL };

  // Each id is what compiled libraries already hold, even where it names a subpath that Node refuses.
  test.each<[string, object, Files, string, string]>([
    ['a null target', { './*': './dist/*.js', './internal/*': null }, INTERNAL, 'lib/mail', 'lib/internal/mail#Mail'],
    [
      'a more specific pattern that leads elsewhere',
      { './*': './dist/*.js', './internal/*': './dist/other/*.js' },
      { ...INTERNAL, 'src/other/mail.ts': 'export const other = 1;' },
      'lib/mail',
      'lib/internal/mail#Mail',
    ],
    [
      'an entry that has only types',
      { './all': { types: './dist/internal/mail.d.ts' }, './mail': './dist/mail.js' },
      INTERNAL,
      'lib/all',
      'lib/all#Mail',
    ],
    [
      'an entry that exports only the type',
      { '.': './dist/index.js', './mail': './dist/mail.js' },
      { 'src/index.ts': `export type { Mail } from './mail.js';`, 'src/mail.ts': MAIL },
      'lib',
      'lib#Mail',
    ],
    ['a pattern without an extension', { './*': './dist/*' }, { 'src/mail.ts': MAIL }, 'lib/mail.js', 'lib/mail#Mail'],
    ['a target with two stars', { './*': './dist/*/*.js' }, NESTED, 'lib/mail', 'lib:mail/mail#Mail'],
    ['the whole folder', { './*': './*' }, NESTED, 'lib/dist/mail/mail.js', 'lib:mail/mail#Mail'],
    [
      'a folder of assets',
      { './mail': './dist/mail.js', './assets/*': './dist/assets/*' },
      { 'src/mail.ts': MAIL, 'src/assets/logo.svg': '' },
      'lib/mail',
      'lib/mail#Mail',
    ],
  ])('%s', (_name, exports, sources, specifier, id) => {
    expect(application({ exports }, sources, specifier).run()).toEqual([`Mail ${id}`]);
  });

  test('they count under moduleResolution node10, where the compiler does not read them', () => {
    const fields = { exports: { './*': './dist/*.js', './internal/*': null }, typesVersions: { '*': { '*': ['dist/*'] } } };
    const app = application(fields, INTERNAL, 'lib/mail', 'lib', { module: 'CommonJS', moduleResolution: 'node10' });
    expect(app.run()).toEqual(['Mail lib/internal/mail#Mail']);
  });

  test('with no entry that runs, the reason says so', () => {
    const app = application({ exports: { './mail': { types: './dist/mail.d.ts' } } }, { 'src/mail.ts': MAIL }, 'lib/mail');
    expect(adviceIn(app)).toBe(
      'typekey could not load Mail: the "exports" of lib have no entry for it under "require". Add one, or bind Mail with a factory.',
    );
  });

  test('if no entry exports the value, the reason says so', () => {
    const sources = { 'src/index.ts': `export type { Mail } from './mail.js';`, 'src/mail.ts': MAIL };
    expect(adviceIn(application({ exports: './dist/index.js' }, sources, 'lib'))).toMatch(
      /^No entry of lib exports Mail as a value/,
    );
  });

  test('CommonJS is told that it cannot load an ES module', () => {
    const app = application({ type: 'module', exports: './dist/index.js' }, { 'src/index.ts': MAIL }, 'lib');
    app.compile();
    expect(adviceOf(app.node('out/main.js').output)).toMatch(
      /^Mail is in an ES module, which typekey could not load from CommonJS/,
    );
  });

  test('a library with no entries, compiled in place in lib, keeps that folder in its ids', () => {
    const manifest = { name: 'lib', peerDependencies: { typekey: '*' } };
    const config = tsconfig({ declaration: true, rootDir: undefined, outDir: undefined }, { include: ['lib'] });
    const library = project({ 'package.json': manifest, 'tsconfig.json': config, 'lib/mail.ts': MAIL });
    fs.rmSync(library.path('src'), { recursive: true });
    expect(library.compile()).toEqual([]);
    const app = project({ 'src/main.ts': asks('lib/lib/mail').replace('import type', 'import') + 'void Mail;' });
    for (const name of ['package.json', 'lib/mail.js', 'lib/mail.d.ts'])
      app.write({ [`node_modules/lib/${name}`]: library.read(name) });
    expect(app.run()).toEqual(['Mail lib:lib/mail#Mail']);
  });
});

describe('a library that does not list typekey', () => {
  const unlisted = (source: string, options?: object) =>
    application({ main: 'dist/index.js', peerDependencies: {} }, { 'src/index.ts': source }, 'lib', 'lib', options);

  test('is named as the reason, if its code uses typekey: at run time, and by the graph check', () => {
    const advice = 'typekey did not load Mail: the package.json of lib does not list typekey';
    expect(adviceIn(unlisted(MAIL))).toContain(advice);
    expect(unlisted(MAIL, { plugins: [PLUGIN] }).compile()).toEqual([expect.stringContaining(advice)]);
  });

  test('is no reason otherwise', () => {
    expect(adviceIn(unlisted('export class Mail {}'))).toBe('Mark Mail with @injectable(), or add bind(Mail).');
  });
});

describe('a package that is installed under another name', () => {
  const aliased = () => application({ main: 'dist/index.js' }, { 'src/index.ts': MAIL }, 'post', 'post');

  test('by npm', () => expect(aliased().run()).toEqual(['Mail lib#Mail']));

  test('by pnpm, and named only in an import type', () => {
    const app = aliased().write({
      'package.json': { name: 'app', dependencies: { post: 'npm:lib@1' } },
      'src/types.ts': `export type Mail = import('post').Mail;`,
    });
    const stored = app.path('node_modules/.pnpm/lib@1.0.0/node_modules/lib');
    fs.mkdirSync(path.dirname(stored), { recursive: true });
    fs.renameSync(app.path('node_modules/post'), stored);
    expect(app.link('post', stored).run()).toEqual(['Mail lib#Mail']);
  });
});

/** A workspace as pnpm links it: `app` depends on `api`, and that on `core`. Each finds only its own dependencies. */
function workspace(sources: { core: string; api: string; app: string }, withTypekey = ['core', 'api', 'app']) {
  const root = project({});
  fs.rmSync(root.path('node_modules/typekey'));
  const link = (from: string, name: string, target: string) => {
    fs.mkdirSync(root.path(`${from}/node_modules`), { recursive: true });
    fs.symlinkSync(target, root.path(`${from}/node_modules/${name}`), 'junction');
  };
  for (const [name, needs] of [['core'], ['api', 'core'], ['app', 'api']] as const) {
    const options = { composite: true, outDir: 'dist', lib: ['ES2022', 'ESNext.Disposable'] };
    root.write({
      [`${name}/package.json`]: { name, type: 'module', exports: './dist/index.js' },
      [`${name}/tsconfig.json`]: tsconfig(options, { references: needs ? [{ path: `../${needs}` }] : [] }),
      [`${name}/src/${name === 'app' ? 'main' : 'index'}.ts`]: sources[name],
      [`${name}/src/console.d.ts`]: root.read('src/console.d.ts'),
    });
    if (needs) link(name, needs, root.path(needs));
    if (withTypekey.includes(name)) link(name, 'typekey', ROOT);
  }
  return root;
}

describe('a class of an indirect dependency, in a pnpm workspace', () => {
  const core = `${MAIL} console.log('core runs');`;
  const build = (root: Project) => expect(root.node(CLI, 'build', '-p', 'app')).toMatchObject({ status: 0, output: '' });
  const fromSource = (root: Project) =>
    root.node('--require', path.join(ROOT, 'dist/transformer/hosts/register.js'), 'app/src/main.ts').output;

  test('is loaded once, through the package that exports it', () => {
    const app = `
      import { createInjector } from 'typekey';
      import { Mail } from 'api';
      console.log(createInjector().get<Mail>() instanceof Mail);`;
    const root = workspace({ core, api: `export { Mail } from 'core';`, app });
    build(root);
    expect(fromSource(root)).toBe('core runs\ntrue\n');

    root.write({ 'app/src/types.ts': `export type { Mail } from 'api';`, 'app/src/main.ts': asks('./types.js') });
    build(root);
    expect(root.node('app/dist/main.js').output).toBe('core runs\nMail core#Mail\n');
  });

  test('is left out, with the reason, if no package passes its value on', () => {
    const root = workspace({ core, api: `export type { Mail } from 'core';`, app: asks('api') });
    build(root);
    expect(fromSource(root)).not.toContain('core runs');
    expect(adviceOf(root.node('app/dist/main.js').output)).toMatch(/^typekey could not load Mail: app does not depend on core/);
  });
});

describe('a package that gets keys, and does not depend on typekey', () => {
  const sources = {
    core: `
      import type { Reified } from 'typekey';
      export const idOf = <T>(key?: Reified<T>) => key!.id;`,
    api: `import { idOf } from 'core';\nexport interface Job { n: 1 }\nexport const id = idOf<Job>();`,
    app: `import { id } from 'api'; console.log(id);`,
  };

  test('is told to add it', () => {
    const { status, output } = workspace(sources, ['core', 'app']).node(CLI, 'build', '-p', 'app');
    expect(output).toBe(
      'api/src/index.ts(3,19): error TS990000: typekey(unresolved-type): Once compiled, this file imports typekey/emitted, and typekey is not installed for it. Add typekey to the dependencies of api.\n',
    );
    expect(status).toBe(1);
  });

  test('builds if it finds typekey all the same', () => {
    const root = workspace(sources, ['core']).link('typekey', ROOT);
    expect(root.node(CLI, 'build', '-p', 'app').output + root.node('app/dist/main.js').output).toBe('api#Job\n');
  });
});
