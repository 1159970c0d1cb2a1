// node vite.mjs <rounds>: serves every file, then prints the time from each save that Vite hears of until the module is transformed.
import fs from 'node:fs';
import typekey from 'typekey/vite';
import { createServer } from 'vite';
import { EDITS } from './edits.mjs';

const [file, edit] = EDITS.body;
const server = await createServer({ logLevel: 'error', plugins: [typekey()], server: { middlewareMode: true, ws: false } });
const transform = (name) => server.environments.ssr.transformRequest(`/${name}`);
for (const name of fs.readdirSync('src')) await transform(`src/${name}`);

const times = [];
for (let round = 0; round <= Number(process.argv[2]); round++) {
  await new Promise((resolve) => setTimeout(resolve, 300));
  const heard = new Promise((resolve) => server.watcher.prependOnceListener('change', () => resolve(performance.now())));
  const text = edit(fs.readFileSync(file, 'utf8'));
  fs.writeFileSync(file, text);
  const start = await heard;
  const [mark] = /C0_\d+/.exec(text);
  while (!(await transform(file)).code.includes(mark)) await new Promise(setImmediate);
  times.push(performance.now() - start);
}
await server.close();
console.log(JSON.stringify(times.slice(1)));
