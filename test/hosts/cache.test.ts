// The cache on disk that typekey/register and typekey/jest keep.
import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { promisify } from 'node:util';
import { PROGRAM, far } from '../support/far-type';
import { ENV } from '../support/processes';
import { Project, ROOT } from '../support/project';

const FILES = {
  ...PROGRAM,
  'src/main.test.ts': `import './main.js'; declare const test: any; test('runs', () => {});`,
  'jest.config.json': { transform: { '\\.tsx?$': 'typekey/jest' }, cacheDirectory: '<rootDir>/.cache' },
  // This runs on the thread of Node's hooks too, which ends without notice, so it tells of the compiler at once.
  'spy.cjs': `const Module = require('node:module');
    const { _compile } = Module.prototype;
    Module.prototype._compile = function (code, file, ...rest) {
      if (/lib.typescript\\.js$/.test(file)) require('node:fs').writeSync(1, 'compiler=loaded\\n');
      return _compile.call(this, code, file, ...rest);
    };`,
};
const REGISTER = ['--import', 'typekey/register', 'src/main.ts'];

const HOSTS = [
  ['typekey/register, for CommonJS', 'commonjs', REGISTER, 'node_modules/.cache/typekey'],
  ['typekey/register, for ES modules', 'module', REGISTER, 'node_modules/.cache/typekey'],
  ['jest', 'commonjs', [require.resolve('jest/bin/jest'), '-i'], '.cache/typekey'],
] as const;

describe.each(HOSTS)('%s', (_, type, args, folder) => {
  const create = (): Project => new Project({ ...FILES, 'package.json': { name: 'app', type } });
  /** The key that the program prints, and whether the compiler was loaded. */
  const run = (project: Project): string[] =>
    [...new Set(project.node('--require', './spy.cjs', ...args).output.match(/(key|compiler)=\w+/g))].sort();
  const WARM = ['key=Apple'];
  const COLD = ['compiler=loaded', ...WARM];

  test('a second run loads no compiler, unless the cache is damaged or half written', () => {
    const project = create();
    const damages = [
      (text: string): string => text.replaceAll('Apple', 'Grape').replace(/"\]\n/g, '!"]\n'),
      (text: string): string => text.slice(0, -10),
    ];
    expect(run(project)).toEqual(COLD);
    for (const damage of damages) {
      expect(run(project)).toEqual(WARM);
      for (const name of fs.readdirSync(project.path(folder))) {
        const file = `${folder}/${name}`;
        project.write({ [file]: damage(project.read(file)) });
      }
      expect(run(project)).toEqual(COLD);
    }
  });

  test('the cache of an earlier install of typekey is ignored', () => {
    const project = create();
    const installed = project.path('node_modules/typekey');
    fs.unlinkSync(installed);
    for (const name of ['dist', 'package.json'])
      fs.cpSync(path.join(ROOT, name), path.join(installed, name), { recursive: true });
    fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(installed, 'node_modules'), 'junction');
    expect([run(project), run(project)]).toEqual([COLD, WARM]);
    // Only the transformer is written anew, so that no file which the program has read changes.
    fs.cpSync(path.join(ROOT, 'dist/transformer'), path.join(installed, 'dist/transformer'), { recursive: true });
    expect(run(project)).toEqual(COLD);
  });

  test('two processes share the cache', async () => {
    const project = create();
    const keyOfOne = async (): Promise<string | undefined> => {
      const { stdout, stderr } = await promisify(execFile)(process.execPath, args, { cwd: project.root, env: ENV });
      return /key=\w+/.exec(stdout + stderr)?.[0];
    };
    expect(await Promise.all([keyOfOne(), keyOfOne()])).toEqual(['key=Apple', 'key=Apple']);
    project.write(far('Pear'));
    expect(await Promise.all([keyOfOne(), keyOfOne()])).toEqual(['key=Pear', 'key=Pear']);
    // Each may have replaced the other's log before that was complete.
    expect(run(project)).toContain('key=Pear');
    expect(run(project)).toEqual(['key=Pear']);
  });
});
