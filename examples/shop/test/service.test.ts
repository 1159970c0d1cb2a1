// The built service, in a process of its own, on a real database file.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import Sqlite from 'better-sqlite3';

async function startShop() {
  const DATA = mkdtempSync(join(tmpdir(), 'shop-'));
  const child = spawn(process.execPath, [join(__dirname, '../dist/src/main.js')], {
    env: { DATA, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'close');
  let output = '';
  child.stdout.on('data', (data) => (output += data));
  const prints = async (pattern: RegExp) => {
    while (!pattern.test(output)) await once(child.stdout, 'data');
    return pattern.exec(output)![0];
  };
  const rows = (table: string) => {
    const database = new Sqlite(join(DATA, 'shop.db'));
    const bodies = database.prepare<[], string>(`SELECT body FROM "${table}" ORDER BY id`).pluck().all();
    database.close();
    return bodies.map((body) => JSON.parse(body));
  };
  const url = `${await prints(/http:\S+(?=\n)/)}/orders`;
  const stop = async () => (child.kill(), await exited, rmSync(DATA, { recursive: true }));
  return { DATA, child, exited, url, prints, rows, lines: () => output.trim().split('\n'), [Symbol.asyncDispose]: stop };
}

test("2,000 requests, 50 at a time: none sees another's user, and a failed order leaves no rows", async () => {
  await using shop = await startShop();
  // Every fifth is declined after it has written its order and its shipment; every eleventh of the rest is malformed.
  const statusOf = (index: number) => (index % 5 === 0 ? 402 : index % 11 === 0 ? 400 : 200);
  const pending = Array.from({ length: 2000 }, (_, index) => index);
  const sold = pending
    .filter((index) => statusOf(index) === 200)
    .map((index) => `user${index}`)
    .sort();
  const client = async () => {
    for (let index; (index = pending.pop()) !== undefined;) {
      const user = `user${index}`;
      const total = { 200: 30, 400: -1, 402: 9000 }[statusOf(index)];
      const headers = { 'x-user': user, 'content-type': 'application/json' };
      const response = await fetch(shop.url, {
        method: 'POST',
        headers,
        body: JSON.stringify({ item: `${user}'s teapot`, total }),
      });
      expect(response.status).toBe(statusOf(index));
      expect(await response.json()).toMatchObject(
        response.ok ? { user, item: `${user}'s teapot` } : { error: expect.any(String) },
      );
    }
  };
  await Promise.all(Array.from({ length: 50 }, client));

  const orders = shop.rows('Order');
  expect(orders.map(({ user }) => user).sort()).toEqual(sold);
  expect(shop.rows('Shipment')).toEqual(orders.map(({ user }, index) => ({ order: index + 1, to: user })));
  expect(shop.rows('Receipt')).toHaveLength(sold.length);
  const audit = readFileSync(join(shop.DATA, 'audit.log'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(
    audit
      .filter(({ user, action }) => action === `buys ${user}'s teapot`)
      .map(({ user }) => user)
      .sort(),
  ).toEqual(sold);
  expect(audit.filter(({ user, action }) => !action.endsWith(` ${user}'s teapot`))).toEqual([]);
  expect(await (await fetch(shop.url, { headers: { 'x-user': 'user1' } })).json()).toEqual([
    { user: 'user1', item: "user1's teapot", total: 30 },
  ]);
  expect((await fetch(shop.url)).status).toBe(400);
});

test('on SIGTERM it finishes what is in flight, and stops in order', async () => {
  await using shop = await startShop();
  // The server has seen the request once it asks for the body, which comes only after the signal.
  const headers = { 'x-user': 'ada', 'content-type': 'application/json', expect: '100-continue' };
  const slow = request(shop.url, { method: 'POST', headers, agent: false });
  await once(slow, 'continue');
  shop.child.kill('SIGTERM');
  await shop.prints(/server closing/);
  const [response] = await once(slow.end(JSON.stringify({ item: 'teapot', total: 30 })), 'response');

  expect(await json(response)).toMatchObject({ user: 'ada', method: 'card' });
  expect(await shop.exited).toEqual([0, null]);
  expect(shop.lines()).toEqual([
    'database open',
    expect.stringMatching(/^listening/),
    'server closing',
    'database closed',
    'server closed',
  ]);
  expect(shop.rows('Order')).toHaveLength(1);
});
