// npm run bench -- [speed] [scaling] [servers] [building] [checking] [editing] [size] [--only <libraries>] [--rounds <n>] [--quick] [--save]
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import linkPackage from '../scripts/link-package.js';
import { measureBuilding } from './building.mjs';
import { measureChecking } from './checking.mjs';
import { measureEditing } from './editing.mjs';
import { chartOf, tablesOf, withFigures } from './report.mjs';
import { measureScaling } from './scaling.mjs';
import { measureServers } from './servers.mjs';
import { measureSize } from './size.mjs';
import { measureSpeed } from './speed.mjs';

const PARTS = {
  speed: measureSpeed,
  scaling: measureScaling,
  servers: measureServers,
  building: measureBuilding,
  checking: measureChecking,
  editing: measureEditing,
  size: measureSize,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string' },
    rounds: { type: 'string', default: '5' },
    quick: { type: 'boolean' },
    save: { type: 'boolean' },
  },
});
const unknown = positionals.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`There is no part "${unknown}". There are: ${Object.keys(PARTS).join(', ')}.`);
if (values.save && (positionals.length || values.only || values.quick)) throw new Error('Only a whole run can be saved.');

const page = path.join(import.meta.dirname, '../docs/performance.md');
// A whole run takes many minutes, so find out now if the page has no place for its figures.
if (values.save) withFigures(fs.readFileSync(page, 'utf8'), '');

// `--quick` only shows that everything still runs, and builds the right objects.
const settings = {
  ...(values.quick ? { rounds: 1, budget: 5, files: 20 } : { rounds: Number(values.rounds), budget: 1000, files: 1000 }),
  only: new RegExp(values.only ? `hand-written|^typekey$|${values.only}` : ''),
};

for (const folder of [import.meta.dirname, path.join(import.meta.dirname, 'deepkit')]) {
  if (fs.existsSync(path.join(folder, 'node_modules/.package-lock.json'))) continue;
  execFileSync('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund'], { cwd: folder, stdio: 'inherit' });
}
linkPackage('bench');

const results = {};
for (const name of positionals.length ? positionals : Object.keys(PARTS)) results[name] = await PARTS[name](settings);
const tables = tablesOf(results);
console.log(tables);

if (values.save) {
  fs.writeFileSync(page, withFigures(fs.readFileSync(page, 'utf8'), tables));
  fs.writeFileSync(page.replace(/md$/, 'svg'), chartOf(results.speed));
}
