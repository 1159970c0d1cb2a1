// typekey/register loads what the compiled program would, and each module once.
import * as fs from 'node:fs';
import { Project, tsconfig } from '../support/project';

const run = (project: Project, ...args: string[]) => project.node('--import', 'typekey/register', ...args).output;
const ESM = { 'package.json': { name: 'app', type: 'module' } };

test.each([true, false])('JavaScript imports TypeScript, with allowJs %s', (allowJs) => {
  const project = new Project(
    {
      ...ESM,
      'src/lib/x.ts': `export const x: object = {};`,
      'src/old.js': `export { x } from './lib/x.js';`,
      'src/lib/y.cts': `export const y: number = 2;`,
      'src/older.cjs': `exports.y = require('./lib/y.cjs').y;`,
      'src/main.ts': `import { x } from './old.js';
        import { y } from './older.cjs';
        import { x as direct } from './lib/x.js';
        console.log(x === direct, y);`,
    },
    { allowJs },
  );
  expect(run(project, 'src/main.ts')).toBe('true 2\n');
});

test('JavaScript in the project gets keys', () => {
  const project = new Project(
    {
      ...ESM,
      'src/main.js': `import { bind, createInjector } from 'typekey';
        class Mail {}
        console.log(createInjector(bind(Mail)) !== undefined);`,
    },
    { allowJs: true },
  );
  expect(run(project, 'src/main.js')).toBe('true\n');
});

test('a worker is started by the name of its compiled file', () => {
  const project = new Project({
    ...ESM,
    'src/work.ts': `import { keyOf } from 'typekey'; interface Job {} console.log(keyOf<Job>().name);`,
    'src/main.ts': `import { Worker } from 'node:worker_threads'; new Worker(new URL('./work.js', import.meta.url));`,
  });
  expect(run(project, 'src/main.ts')).toBe('Job\n');
});

test('a query gives a separate instance, and links are followed as Node follows them', () => {
  const project = new Project({
    ...ESM,
    'src/real/state.js': `export const state = {};`,
    'src/plain.js': `export { state } from './link/state.js';`,
    'src/fresh.ts': `export const fresh: object = {};`,
    'src/main.ts': `import { fresh } from './fresh.js';
      import { state } from './link/state.js';
      import { state as other } from './plain.js';
      console.log(state === other, fresh === (await import('./fresh.js?again')).fresh);`,
  });
  fs.symlinkSync(project.path('src/real'), project.path('src/link'), 'junction');
  expect(run(project, 'src/main.ts')).toBe('true false\n');
  expect(run(project, '--preserve-symlinks', 'src/main.ts')).toBe('true false\n');
});

test("a CommonJS project has tsc's default for esModuleInterop", () => {
  const main = `import * as assert from 'node:assert'; assert(true); console.log('ran');`;
  expect(run(new Project({ 'src/main.ts': main }, { module: 'CommonJS' }), 'src/main.ts')).toBe('ran\n');
});

test('a file that "include" names, and that is made after a run, changes the key', () => {
  const project = new Project({
    'tsconfig.json': tsconfig({ rootDir: '.' }, { include: ['src', 'env.d.ts'] }),
    'src/globals.d.ts': 'interface Settings { [name: string]: Date }',
    'src/main.ts': `import { keyOf } from 'typekey'; console.log(keyOf<Settings['store']>().name);`,
  });
  const run = () => project.node('--import', 'typekey/register', 'src/main.ts').output;
  expect(run()).toBe('Date\n');
  project.write({ 'env.d.ts': 'interface Later extends Date {} interface Settings { store: Later }' });
  expect(run()).toBe('Later\n');
});

test.each([
  ['console.log(typeof import.meta.url);', 'string'],
  ['console.log(await name);', 'Date'],
  ['async function later() { await 1; } console.log(typeof __dirname);', 'string'],
])('with no "type" in package.json, the format is the one in which this runs: %s', (code, printed) => {
  const project = new Project({
    'src/name.ts': `import { keyOf } from 'typekey'; export const name = keyOf<Date>().name;`,
    'src/main.ts': `import { name } from './name.js'; void name; ${code}`,
  });
  expect(project.node('--import', 'typekey/register', 'src/main.ts').output).toBe(`${printed}\n`);
});
