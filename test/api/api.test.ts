// What users can reach. A difference here is a new promise, or a broken one.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { CLI, Project, ROOT } from '../support/project';

const node = (...args: string[]) => spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' });
const read = (file: string) => fs.readFileSync(path.join(ROOT, file), 'utf8');

test("the runtime's entries are as their reports say", () => {
  const { status, stdout, stderr } = node('scripts/api.mjs');
  expect(status === 0 ? '' : stdout + stderr).toBe('');
});

test('the declarations of every entry compile without skipLibCheck', () => {
  const entries = Object.keys(JSON.parse(read('package.json')).exports).filter((name) => !name.endsWith('.json'));
  const imports = entries.map((name, index) => `import entry${index} = require('typekey${name.slice(1)}');`).join('\n');
  const project = new Project({ 'src/main.ts': imports, 'src/console.d.ts': '' }, { skipLibCheck: false });
  expect(project.compile()).toEqual([]);
});

test("the tools' entries", () => {
  const entries = Object.entries<any>(JSON.parse(read('package.json')).exports).map(([name, entry]) => {
    const types: string | undefined = (entry.require ?? entry).types;
    return [name, types?.includes('/transformer/') ? read(types).replace(/^ *\/\*\*.*?\*\/\n/gms, '') : types];
  });
  expect({ ...Object.fromEntries(entries), options: read('dist/transformer/hosts/host-options.d.ts') }).toMatchSnapshot();
});

test('the commands and their flags', () => {
  expect(
    ['init', 'build', 'check', 'why', 'graph'].map((command) => node(CLI, command, '--help').stdout).join('\n'),
  ).toMatchSnapshot();
});
