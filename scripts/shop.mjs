// Installs what examples/shop needs, the first time, and starts it.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const cwd = path.join(import.meta.dirname, '../examples/shop');
const npm = (...args) => execFileSync('npm', args, { cwd, stdio: 'inherit' });

if (!fs.existsSync(path.join(cwd, 'node_modules/better-sqlite3'))) npm('install', '--no-package-lock');
npm('run', 'build');
process.chdir(cwd);
await import('../examples/shop/dist/src/main.js');
