// Requests a second through each server adapter, and through its bare framework making the same objects by hand: as it is, and
// with the request's objects in an AsyncLocalStorage.
import assert from 'node:assert';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { buildSync } from 'esbuild';
import { compile } from './programs.mjs';

const CONNECTIONS = 32;
const WARMING_TURNS = 20;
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

/**
 * One file, but for the framework. A bare server that has loaded a hundred empty modules is slower than one that has not, so
 * each kind loads as many as the others.
 */
function bundled(file) {
  const outfile = file.replace(/js$/, 'bundle.js');
  const external = ['fastify', 'express', 'hono', '@hono/node-server'];
  buildSync({ entryPoints: [file], outfile, bundle: true, external, format: 'esm', platform: 'node', logLevel: 'error' });
  return outfile;
}

const REQUEST = Buffer.from('GET / HTTP/1.1\r\nHost: 127.0.0.1\r\nx-name: ada\r\n\r\n');

/** Keeps one request in flight on each connection for a while. Bare sockets do it, so that the server is the slower side. */
async function requestsASecond(connections, milliseconds) {
  let answers = 0;
  const start = performance.now();
  const load = (connection) =>
    new Promise((resolve, reject) => {
      const closed = () => reject(new Error('A server has closed a connection.'));
      connection.on('close', closed).on('data', function answered(data) {
        if (!data.includes('"hello, ada"')) return;
        answers++;
        if (performance.now() - start < milliseconds) connection.write(REQUEST);
        else resolve(connection.off('data', answered).off('close', closed));
      });
      connection.write(REQUEST);
    });
  await Promise.all(connections.map(load));
  return (answers * 1000) / (performance.now() - start);
}

/**
 * Runs `use` with connections to the server in `file`, which has a process to itself: AsyncLocalStorage slows all of one.
 * V8 tidies the heap of a process that has been idle for some seconds, and a server is slower for good after that. It would happen
 * to whichever waits longest for its turn, so it is turned off for all.
 */
async function withServer(file, use) {
  const child = spawn(process.execPath, ['--no-memory-reducer', file], {
    env: { ...process.env, NODE_ENV: 'production' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const connections = [];
  try {
    const port = Number((await Promise.race([once(child.stdout, 'data'), once(child.stdout, 'end')]))[0]);
    const response = await fetch(`http://127.0.0.1:${port}`, { headers: { 'x-name': 'ada' } });
    assert.deepEqual(await response.json(), { text: 'hello, ada' });
    while (connections.length < CONNECTIONS) connections.push(connect({ port, host: '127.0.0.1', noDelay: true }));
    return await use(connections);
  } finally {
    for (const connection of connections) connection.destroy();
    child.kill();
  }
}

const withServers = ([file, ...others], use, servers = []) =>
  file ? withServer(file, (server) => withServers(others, use, [...servers, server])) : use(servers);

/** The rate of each kind of server, in each of `count` short turns. In one fixed order, each rests as long as the others. */
async function takeTurns(servers, count, milliseconds) {
  const turns = [];
  while (turns.length < count) {
    const rates = {};
    for (const [index, kind] of KINDS.entries()) rates[kind] = await requestsASecond(servers[index], milliseconds);
    turns.push(rates);
  }
  return turns;
}

/**
 * Two processes of one server differ by a few percent, so there are several sets of them. For each comparison, the turn with the median
 * ratio counts, so that a slow spell of the machine does not.
 */
async function compare(files, { rounds, budget }) {
  const turns = [];
  for (let set = 0; set < 3 * rounds - 2; set++) {
    const all = await withServers(files, (servers) => takeTurns(servers, 2 * WARMING_TURNS, budget / 10));
    turns.push(...all.slice(WARMING_TURNS));
  }
  const median = (own, kind) =>
    turns.map((rates) => ({ typekey: rates[own], plain: rates[kind] })).sort((a, b) => a.typekey / a.plain - b.typekey / b.plain)[
      turns.length >> 1
    ];
  return [median('typekey', 'plain'), median('typekey', 'stored'), median('compiled', 'plain')];
}

/** Requests a second with typekey and without, by framework. */
export async function measureServers(settings) {
  const names = Object.keys(FRAMEWORKS);
  const sources = names.flatMap((name) => KINDS.slice(0, -1).map((kind) => sourceOf(name, kind)));
  const files = compile('servers', sources, 'typekey');
  const results = {};
  for (const name of names) {
    const own = [...files.splice(0, KINDS.length - 1), ...compile(`servers-${name}`, [sourceOf(name, 'typekey')], 'compiled')];
    const all = await compare(own.map(bundled), settings);
    [results[name], results[`${name}, against one with an AsyncLocalStorage`], results[`${name}, compiled`]] = all;
  }
  return results;
}
