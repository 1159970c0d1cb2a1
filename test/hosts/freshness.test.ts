// ts-patch under TypeScript's builders, which do not expect a file's output to depend on types in other files.
import * as fs from 'node:fs';
import { MISSING, PROGRAM, REFUSAL, far, rules, service } from '../support/far-type';
import { start } from '../support/processes';
import { PLUGIN, Project, tsconfig } from '../support/project';

const TSPC = require.resolve('ts-patch/bin/tspc.js');
const create = (options: object = {}) => new Project(PROGRAM, options).link('ts-patch');
const printed = (project: Project) => project.node('out/main.js').output.trim();
const passes = { status: 0, output: '' };

test.each([
  ['--incremental', { incremental: true, isolatedModules: true }, []],
  ['-b', { composite: true }, ['-b']],
])('%s gives fresh keys and errors, and rewrites nothing else', (_, options, args) => {
  const project = create(options);
  const build = () => project.node(TSPC, ...args);
  const written = () => ['main', 'service'].map((name) => fs.statSync(project.path(`out/${name}.js`)).mtimeMs);
  expect(build()).toMatchObject(passes);
  const first = written();
  expect(build()).toMatchObject(passes);
  expect(written()).toEqual(first);

  project.write(far('Pear'));
  expect(build()).toMatchObject(passes);
  expect(printed(project)).toBe('key=Pear');

  project.write(rules(false));
  expect(build().output).toMatch(MISSING);
  project.write(rules());
  expect(build()).toMatchObject(passes);
});

test('--watch gives fresh keys and errors', async () => {
  const project = create();
  await using watcher = start(process.execPath, [TSPC, '--watch', '--pretty', 'false'], { cwd: project.root });
  await watcher.prints(/Found 0 errors/);
  project.write(far('Pear'));
  await watcher.prints(/Found 0 errors/);
  expect(printed(project)).toBe('key=Pear');
  project.write(rules(false));
  await watcher.prints(MISSING);
  project.write(rules());
  await watcher.prints(/Found 0 errors/);
});

test.each([
  ['--noEmit', { noEmit: true }],
  ['--noEmitOnError', { noEmitOnError: true }],
  ['--noCheck --incremental', { noCheck: true, incremental: true }],
])('errors fail the build under %s', (name, options) => {
  const project = create(options).write(service('any'));
  const { status, output } = project.node(TSPC);
  expect(output).toMatch(REFUSAL);
  expect(status).not.toBe(0);
  expect(fs.existsSync(project.path('out/main.js'))).toBe(name.includes('noCheck'));
});

describe('the entry without transformProgram', () => {
  const plugins = [{ transform: 'typekey/transformer' }];

  test('serves a single build, with its errors', () => {
    const project = create({ plugins });
    expect(project.node(TSPC)).toMatchObject(passes);
    expect(printed(project)).toBe('key=Apple');
    const { status, output } = project.write(service('any')).node(TSPC, '--noEmit');
    expect(output.match(new RegExp(REFUSAL, 'g'))).toHaveLength(1);
    expect(status).not.toBe(0);
  });

  test('refuses a builder', () => {
    const { status, output } = create({ plugins, incremental: true }).node(TSPC);
    expect(output).toContain('Add "transformProgram": true');
    expect(status).not.toBe(0);
  });
});

test('an entry that is there twice does no harm', () => {
  const project = create({ plugins: [PLUGIN, PLUGIN, { transform: 'typekey/transformer' }], incremental: true });
  expect(project.node(TSPC)).toMatchObject(passes);
  expect(printed(project)).toBe('key=Apple');
});

test.each([
  [{ checkGrpah: false }, 'typekey has no option "checkGrpah". Did you mean "checkGraph"?'],
  [{ checkGraph: 'no' }, 'The option "checkGraph" must be true, false or "strict", not "no".'],
  [{ after: true }, 'typekey must run while the types are still there. Remove "after".'],
])('the option %j is an error', (option, message) => {
  expect(create({ plugins: [{ ...PLUGIN, ...option }] }).compile()).toEqual([`typekey(invalid-option): ${message}`]);
});

test('-b warns of a project that keys draw on, and that is referenced only indirectly', () => {
  const part = (references: string[]) =>
    tsconfig({ composite: true }, { references: references.map((name) => ({ path: `../${name}` })) });
  const project = create().write({
    'base/tsconfig.json': part([]),
    'base/src/index.ts': 'export interface Deep {}',
    'middle/tsconfig.json': part(['base']),
    'middle/src/index.ts': `export type { Deep } from '../../base/src/index.js';`,
    'top/tsconfig.json': part(['middle']),
    'top/src/index.ts': `import { keyOf } from 'typekey'; import type { Deep } from '../../middle/src/index.js'; keyOf<Deep>();`,
  });
  expect(project.node(TSPC, '-b', 'top')).toMatchObject({
    status: 0,
    output:
      'typekey: warning: keys in top/tsconfig.json draw on base/tsconfig.json. Add it to "references" there, or an edit to it can leave them stale.\n',
  });
});
