// Requests a second through each server adapter, and through its bare framework making the same objects by hand: as it is, and
// with the request's objects in an AsyncLocalStorage.
import assert from 'node:assert';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { compile } from './programs.mjs';

const CONNECTIONS = 32;
const KINDS = ['plain', 'stored', 'typekey', 'compiled'];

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
function sourceOf(name, kind) {
  const { imports, app, header, byHand, injected, reply, server } = FRAMEWORKS[name];
  const marked = (options = '') => (kind === 'typekey' ? `@injectable(${options})` : '');
  const route = {
    typekey: `import { RequestScope, Singleton, createInjector, injectable } from 'typekey';
      import { ${name}Rules, handle } from 'typekey/${name}';
      app.get('/', handle(createInjector(${name}Rules()), ${injected} => ${reply('greeting.body()')}));`,
    plain: `const phrases = new Phrases();
      app.get('/', ${byHand} => ${reply('new Greeting(phrases, new Visitor(request)).body()')});`,
    stored: `import { AsyncLocalStorage } from 'node:async_hooks';
      const [phrases, visitors] = [new Phrases(), new AsyncLocalStorage<Visitor>()];
      app.get('/', ${byHand} => visitors.run(new Visitor(request), () => ${reply('new Greeting(phrases, visitors.getStore()!).body()')}));`,
  }[kind];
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

/** They take short turns. For each of the others, the turn with the median ratio counts, so that a slow spell of the machine does not. */
async function compare(ports, { rounds, budget }) {
  for (const port of ports) await requestsASecond(port, 2 * budget);
  const turns = [];
  for (let turn = 0; turn < 5 * rounds; turn++) {
    const rates = {};
    for (const [index, kind] of KINDS.entries()) rates[kind] = await requestsASecond(ports[index], budget / 4);
    turns.push(rates);
  }
  const median = (own, kind) =>
    turns.map((rates) => ({ typekey: rates[own], plain: rates[kind] })).sort((a, b) => a.typekey / a.plain - b.typekey / b.plain)[
      turns.length >> 1
    ];
  return [median('typekey', 'plain'), median('typekey', 'stored'), median('compiled', 'plain')];
}

const withServers = ([file, ...others], use, ports = []) =>
  file ? withServer(file, (port) => withServers(others, use, [...ports, port])) : use(ports);

/** Requests a second with typekey and without, by framework. */
export async function measureServers(settings) {
  const names = Object.keys(FRAMEWORKS);
  const sources = names.flatMap((name) => KINDS.slice(0, -1).map((kind) => sourceOf(name, kind)));
  const files = compile('servers', sources, 'typekey');
  const results = {};
  for (const name of names) {
    const own = [...files.splice(0, KINDS.length - 1), ...compile(`servers-${name}`, [sourceOf(name, 'typekey')], 'compiled')];
    const all = await withServers(own, (ports) => compare(ports, settings));
    [results[name], results[`${name}, against one with an AsyncLocalStorage`], results[`${name}, compiled`]] = all;
  }
  return results;
}
