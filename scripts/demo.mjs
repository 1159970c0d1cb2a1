// Compiles examples/repositories with ts-patch, through its own tsconfig, and runs it.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';
import linkPackage from './link-package.js';

const example = 'examples/repositories';
const tspc = createRequire(import.meta.url).resolve('ts-patch/bin/tspc.js');

linkPackage(example);
for (const script of [tspc, 'dist/main.js']) {
  const { status } = spawnSync(process.execPath, [script], {
    cwd: path.join(import.meta.dirname, '..', example),
    stdio: 'inherit',
  });
  if (status !== 0) process.exit(1);
}
