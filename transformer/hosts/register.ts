// `node --import typekey/register src/main.ts`, and Bun's `preload`.
import { createRequire } from 'node:module';

const load = createRequire(__filename);
const { Bun } = globalThis as { Bun?: { plugin(plugin: unknown): unknown } };

if (Bun) Bun.plugin((load('./bundlers/bun.js') as typeof import('./bundlers/bun.js'))());
else load('./node/install.js');
