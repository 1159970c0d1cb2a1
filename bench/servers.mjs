// Requests a second through each server adapter, and through its bare framework making the same objects by hand.
import assert from 'node:assert';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { compile } from './programs.mjs';

const CONNECTIONS = 32;

/** Each framework's type of request, how it reads a header and replies, and how it listens. */
const FRAMEWORKS = {
  fastify: {
    imports: `import Fastify, { type FastifyRequest as Request } from 'fastify';`,
    app: 'Fastify()',
    header: `request.headers['x-name']`,
    byHand: '(request: Request)',
    injected: '(greeting: Greeting)',
    reply: (body) => body,
    server: '(await app.ready(), app.server)',
  },
  express: {
    imports: `import { createServer } from 'node:http'; import express, { type Request, type Response } from 'express';`,
    app: 'express()',
    header: `request.headers['x-name']`,
    byHand: '(request: Request, response: Response)',
    injected: '(greeting: Greeting, response: Response)',
    reply: (body) => `void response.json(${body})`,
    server: 'createServer(app)',
  },
  hono: {
    imports: `import { createAdaptorServer } from '@hono/node-server'; import { type Context as Request, Hono } from 'hono';`,
    app: 'new Hono()',
    header: `request.req.header('x-name')`,
    byHand: '(request: Request)',
    injected: '(greeting: Greeting, request: Request)',
    reply: (body) => `request.json(${body})`,
    server: 'createAdaptorServer(app)',
  },
};

/** A server whose one route needs a singleton, an object of the request, and a transient. */
function sourceOf(name, isInjected) {
  const { imports, app, header, byHand, injected, reply, server } = FRAMEWORKS[name];
  const marked = (options = '') => (isInjected ? `@injectable(${options})` : '');
  const route = isInjected
    ? `import { RequestScope, Singleton, createInjector, injectable } from 'typekey';
       import { ${name}Rules, handle } from 'typekey/${name}';
       app.get('/', handle(createInjector(${name}Rules()), ${injected} => ${reply('greeting.body()')}));`
    : `const phrases = new Phrases();
       app.get('/', ${byHand} => ${reply('new Greeting(phrases, new Visitor(request)).body()')});`;
  return `${imports}
    ${marked('{ scope: Singleton }')} class Phrases { readonly hello = 'hello, '; }
    ${marked('{ scope: RequestScope }')} class Visitor {
      readonly name: unknown;
      constructor(request: Request) { this.name = ${header}; }
    }
    ${marked()} class Greeting {
      constructor(readonly phrases: Phrases, readonly visitor: Visitor) {}
      body() { return { text: this.phrases.hello + this.visitor.name }; }
    }
    const app = ${app};
    ${route}
    const server = ${server};
    server.listen(0, '127.0.0.1', () => console.log(String((server.address() as { port: number }).port)));`;
}

/** Keeps one request in flight on each connection. Bare sockets do it, so that the server is the slower side. */
async function requestsASecond(port, milliseconds) {
  const request = Buffer.from('GET / HTTP/1.1\r\nHost: 127.0.0.1\r\nx-name: ada\r\n\r\n');
  let answers = 0;
  const clients = Array.from({ length: CONNECTIONS }, () => {
    const client = connect({ port, host: '127.0.0.1', noDelay: true });
    client.write(request);
    return client.on('data', (data) => {
      if (!data.includes('"hello, ada"')) return;
      answers++;
      client.write(request);
    });
  });
  const start = performance.now();
  while (!answers || performance.now() - start < milliseconds) await setTimeout(Math.min(milliseconds, 50));
  const rate = (answers * 1000) / (performance.now() - start);
  for (const client of clients) client.destroy();
  return rate;
}

/** Runs `use` with the port of the server in `file`, which has a process to itself: AsyncLocalStorage slows all of one. */
async function withServer(file, use) {
  const child = spawn(process.execPath, [file], {
    env: { ...process.env, NODE_ENV: 'production' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    const port = Number((await Promise.race([once(child.stdout, 'data'), once(child.stdout, 'end')]))[0]);
    const response = await fetch(`http://127.0.0.1:${port}`, { headers: { 'x-name': 'ada' } });
    assert.deepEqual(await response.json(), { text: 'hello, ada' });
    return await use(port);
  } finally {
    child.kill();
  }
}

/** The two take short turns. The pair of turns with the median ratio counts, so that a slow spell of the machine does not. */
async function compare(ports, { rounds, budget }) {
  for (const port of ports) await requestsASecond(port, 2 * budget);
  const pairs = [];
  for (let turn = 0; turn < 5 * rounds; turn++)
    pairs.push({ plain: await requestsASecond(ports[0], budget / 4), typekey: await requestsASecond(ports[1], budget / 4) });
  return pairs.sort((a, b) => a.typekey / a.plain - b.typekey / b.plain)[pairs.length >> 1];
}

/** Requests a second with typekey and without, by framework. */
export async function measureServers(settings) {
  const names = Object.keys(FRAMEWORKS);
  const files = compile(
    'servers',
    names.flatMap((name) => [sourceOf(name, false), sourceOf(name, true)]),
    'typekey',
  );
  const results = {};
  for (const [index, name] of names.entries()) {
    const [plain, injected] = files.slice(2 * index);
    results[name] = await withServer(plain, (one) => withServer(injected, (other) => compare([one, other], settings)));
  }
  return results;
}
