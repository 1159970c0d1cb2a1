import { PROGRAM } from '../support/far-type';
import { Project } from '../support/project';

test('esbuild gives no warnings, and reads a tag with a value', () => {
  const project = new Project({
    ...PROGRAM,
    'src/tagged.ts': `import { methodTag } from 'typekey';
      const role = methodTag<string>('role');
      export class Tagged { @role.with('admin') run() { return 'ran'; } }`,
    'src/start.ts': `import { discover } from 'typekey';
      import './main.js';
      import { Tagged } from './tagged.js';
      console.log(new Tagged().run(), discover<object>('./serv*.ts').length);`,
    'build.js': `require('esbuild').build({
      entryPoints: ['src/start.ts'], bundle: true, platform: 'node', target: 'es2022', outdir: 'out', plugins: [require('typekey/esbuild')()],
    });`,
  }).link('esbuild');
  expect(project.node('build.js')).toMatchObject({ status: 0, output: '' });
  expect(project.node('out/start.js').output).toBe('key=Apple\nran 1\n');
});

const building = (options: string, plugins = '') => ({
  'build.cjs': `require('esbuild').build({ outdir: 'out', plugins: [require('typekey/esbuild')(), ${plugins}], ${options} });`,
});

test('without bundle, an added import names the compiled file', () => {
  const project = new Project({
    'package.json': { name: 'app', type: 'module' },
    'src/mail.ts': `import { injectable } from 'typekey'; @injectable() export class Mail {}`,
    'src/types.ts': `export type { Mail } from './mail.js';`,
    'src/main.ts': `import { createInjector } from 'typekey';
      import type { Mail } from './types.js';
      console.log(createInjector().get<Mail>());`,
    ...building(`entryPoints: ['src/*.ts'], format: 'esm'`),
  }).link('esbuild');
  expect(project.node('build.cjs')).toMatchObject({ status: 0, output: '' });
  expect(project.node('out/main.js').output).toBe('Mail {}\n');
});

test('a later plugin loads the files that typekey leaves alone', () => {
  const stamp = `{ name: 'stamp', setup(build) {
    build.onResolve({ filter: /^virtual:/ }, () => ({ path: 'routes.ts', namespace: 'virtual' }));
    build.onLoad({ filter: /./, namespace: 'virtual' }, () => ({ contents: 'console.log("routes")' }));
    build.onLoad({ filter: /version\\.ts$/ }, () => ({ contents: 'import "virtual:routes"; console.log("1.2.3")' }));
  } }`;
  const project = new Project({
    'src/version.ts': `console.log('placeholder');`,
    ...building(`entryPoints: ['src/version.ts'], bundle: true`, stamp),
  }).link('esbuild');
  expect(project.node('build.cjs')).toMatchObject({ status: 0, output: '' });
  expect(project.node('out/version.js').output).toBe('routes\n1.2.3\n');
});

test('JavaScript in the project gets keys, and a source map leads to each source', () => {
  const project = new Project(
    {
      'src/mail.ts': `export class Mail {}`,
      'src/old rules.js': `import { bind } from 'typekey';\nimport { Mail } from './mail.js';\nexport const rule = bind(Mail);`,
      'src/main.ts': `import { createInjector } from 'typekey';
        import type { Mail } from './mail.js';
        import { rule } from './old rules.js';
        throw new Error(createInjector(rule).get<Mail>().constructor.name);`,
      ...building(`entryPoints: ['src/main.ts'], bundle: true, sourcemap: true`),
    },
    { allowJs: true },
  ).link('esbuild');
  expect(project.node('build.cjs')).toMatchObject({ status: 0, output: '' });
  expect(project.node('--enable-source-maps', 'out/main.js').output).toMatch(/Error: Mail\n.*src.main\.ts:4:15/);
  expect(JSON.parse(project.read('out/main.js.map')).sources.map(decodeURI)).toContain('../src/old rules.js');
});

describe('a file that needs keys, and gets into the bundle with none, fails the build', () => {
  const NEEDS_KEYS = `import { keyOf } from 'typekey'; console.log(keyOf<Date>().name);`;
  const build = (files: object, plugins = '') => {
    const script = `require('esbuild').build({ entryPoints: ['src/main.ts'], bundle: true, platform: 'node', outdir: 'out',
      plugins: [${plugins} require('typekey/esbuild')()] }).catch((error) => (console.log(error.message), process.exit(1)));`;
    return new Project({ ...files, 'build.js': script }).link('esbuild').node('build.js');
  };
  const refusal = (file: string, cure: string) => ({
    status: 1,
    output: expect.stringContaining(`typekey(not-transformed): ${file} needs keys, and went into the bundle with none. ${cure}`),
  });
  const READER = `{ name: 'reader', setup: (build) => build.onLoad({ filter: /other\\.ts$/ }, ({ path }) =>
    ({ contents: require('fs').readFileSync(path), loader: 'ts' })) },`;

  test('an earlier plugin has loaded it', () => {
    const files = { 'src/main.ts': `import './other.js';`, 'src/other.ts': NEEDS_KEYS };
    expect(build(files, READER)).toMatchObject(refusal('src/other.ts', 'Another plugin or loader has read it'));
    expect(build({ ...files, 'src/other.ts': `export { Singleton } from 'typekey';` }, READER).status).toBe(0);
  });

  test('it is JavaScript, and allowJs is off', () => {
    const files = { 'src/main.ts': `import './other.js';`, 'src/other.js': `import { bind } from 'typekey'; bind(class {});` };
    expect(build(files)).toMatchObject(refusal('src/other.js', 'It is JavaScript that no project has. Turn on "allowJs"'));
    expect(build({ ...files, 'src/other.js': `import { createInjector } from 'typekey'; createInjector();` }).status).toBe(0);
  });

  test('it is the source of an installed package', () => {
    const files = {
      'src/main.ts': `import 'raw';`,
      'node_modules/raw/package.json': { name: 'raw', main: 'index.ts' },
      'node_modules/raw/index.ts': NEEDS_KEYS,
    };
    expect(build(files)).toMatchObject(refusal('node_modules/raw/index.ts', 'typekey leaves installed packages alone.'));
  });
});

test('under allowJs, an entry in JavaScript gets keys though the tsconfig does not include it', () => {
  const route = `import { bind, createInjector } from 'typekey'; class Mail {} console.log(createInjector(bind(Mail)).get(Mail));`;
  const files = { 'routes/main.js': route, ...building(`entryPoints: ['routes/main.js'], bundle: true, platform: 'node'`) };
  const project = new Project(files, { allowJs: true }).link('esbuild');
  expect(project.node('build.cjs')).toMatchObject({ status: 0, output: '' });
  expect(project.node('out/main.js').output).toBe('Mail {}\n');
});
