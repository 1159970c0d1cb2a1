// What is asked of every server adapter, and the objects that the tests of each use.
import { once } from 'node:events';
import * as http from 'node:http';
import { type AddressInfo, connect } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { type Module, type Provider, RequestScope, Singleton, bind, injectable } from 'typekey';
import { eventually } from '../support/processes';

/** What has happened in one test, and a gate at which its handlers wait. */
export class Journal {
  readonly events: string[] = [];
  visits = 0;
  open!: () => void;
  readonly gate = new Promise<void>((resolve) => (this.open = resolve));

  async pause(): Promise<void> {
    this.events.push('paused');
    await this.gate;
  }

  /** Waits for exactly these events, and then long enough to see one that should not follow. */
  async shows(...events: string[]): Promise<void> {
    for (let tries = 0; this.events.length < events.length && tries < 1000; tries++) await setTimeout(10);
    await setTimeout(30);
    expect(this.events).toEqual(events);
  }
}

@injectable({ scope: RequestScope })
export class Visit {
  readonly id: number;

  constructor(private readonly journal: Journal) {
    this.id = ++journal.visits;
  }

  note(event: string): string {
    this.journal.events.push(`${event} ${this.id}`);
    return `${event} ${this.id}`;
  }

  async *chunks(): AsyncGenerator<Buffer> {
    yield Buffer.from('first,');
    await this.journal.pause();
    yield Buffer.from('last');
  }

  [Symbol.dispose](): void {
    this.note('disposed');
  }
}

@injectable({ scope: Singleton })
export class Desk {
  constructor(private readonly visit: Provider<Visit>) {}

  async greet(): Promise<string> {
    await setTimeout(1);
    return this.visit.get().note('greeted');
  }
}

export interface Ticket {
  readonly text: string;
}

export interface Unbound {
  readonly unbound: true;
}

@injectable()
export class NeedsUnbound {
  constructor(readonly unbound: Unbound) {}
}

@injectable({ scope: RequestScope })
export class Faulty {
  [Symbol.dispose](): void {
    throw new Error('stuck');
  }
}

export const rulesOf = (journal: Journal): Module => [
  bind<Journal>().toValue(journal),
  bind<Ticket>()
    .toAsyncFactory(async (visit: Visit) => ({ text: await setTimeout(1, visit.note('ticket')) }))
    .in(RequestScope),
];

export interface Served extends AsyncDisposable {
  readonly journal: Journal;
  readonly port: number;
  readonly url: string;
  text(path: string): Promise<string>;
  /** Sends requests down one connection. The function that it gives hangs up, and waits until the server has seen that. */
  call(...paths: string[]): Promise<() => Promise<void>>;
}

export async function serve(server: http.Server, journal: Journal): Promise<Served> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  const url = `http://127.0.0.1:${port}`;
  return {
    journal,
    port,
    url,
    text: async (path) => (await fetch(url + path)).text(),
    async call(...paths) {
      const client = connect(port, '127.0.0.1').resume();
      const [socket] = await once(server, 'connection');
      client.write(paths.map((path) => `GET ${path} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n`).join(''));
      return () => new Promise((resolve) => (socket.on('close', () => resolve()), client.destroy()));
    },
    async [Symbol.asyncDispose]() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

/** The tests that every adapter passes. `start` serves the routes that they name, and answers an error with its message. */
export function checkServer(start: () => Promise<Served>): void {
  test.each([
    ['a reply', '/plain', 'handled 1', ['handled 1']],
    ['a reply that is sent from a callback', '/callback', 'handled 1', ['handled 1']],
    ['middleware and a handler, which share it', '/chain', 'handled 1', ['before 1', 'handled 1']],
    ['a provider in a singleton has found it across await', '/provider', 'greeted 1', ['greeted 1']],
    ['a handler with an async and an optional parameter', '/async', 'ticket 1, undefined', ['ticket 1']],
    ['an error', '/throws', 'thrown 1', ['thrown 1']],
    ['a rejection', '/rejects', 'thrown 1', ['thrown 1']],
  ])('the scope is disposed once after %s', async (_, path, body, events) => {
    await using server = await start();
    expect(await server.text(path)).toBe(body);
    await server.journal.shows(...events, 'disposed 1');
  });

  test('the request and the reply are injected, with type arguments too', async () => {
    await using server = await start();
    expect(await server.text('/users/ada')).toBe('ada true');
  });

  test('the scope lasts until a streamed body has ended', async () => {
    await using server = await start();
    const body = server.text('/stream');
    await server.journal.shows('paused');
    server.journal.open();
    expect(await body).toBe('first,last');
    await server.journal.shows('paused', 'disposed 1');
  });

  test('the scope is disposed after HEAD', async () => {
    await using server = await start();
    expect((await fetch(`${server.url}/plain`, { method: 'HEAD' })).status).toBe(200);
    await server.journal.shows('handled 1', 'disposed 1');
  });

  test.each([
    ['before the first handler', '/late', ['before 1', 'handled 1']],
    ['during middleware', '/slow-chain', ['before 1', 'handled 1']],
    ['during the handler', '/slow', ['handled 1']],
  ])('when the client goes %s, the handlers finish in one scope', async (_, path, events) => {
    await using server = await start();
    const hangUp = await server.call(path);
    await server.journal.shows('paused');
    await hangUp();
    await server.journal.shows('paused');
    server.journal.open();
    await server.journal.shows('paused', ...events, 'disposed 1');
  });

  test('when the client goes during a streamed body, the scope is disposed', async () => {
    await using server = await start();
    const hangUp = await server.call('/stream');
    await server.journal.shows('paused');
    await hangUp();
    await server.journal.shows('paused', 'disposed 1');
  });

  test('when the client goes, the scopes of its pipelined requests are disposed too', async () => {
    await using server = await start();
    const hangUp = await server.call('/stream', '/plain');
    await eventually(() => [...server.journal.events].sort().join(), 'handled 2,paused');
    server.journal.events.length = 0;
    await hangUp();
    await eventually(() => [...server.journal.events].sort().join(), /^disposed 1,disposed 2$/);
  });
}

/** The test for frameworks whose middleware returns before the next one has finished, as Hono's does not. */
export function checkGap(start: () => Promise<Served>): void {
  test('a handler that begins after the scope was disposed fails, and gets no second scope', async () => {
    await using server = await start();
    const hangUp = await server.call('/gap');
    await server.journal.shows('before 1', 'paused');
    await hangUp();
    server.journal.open();
    await server.journal.shows('before 1', 'paused', 'disposed 1', 'error disposed');
  });
}

/** Notes an error of typekey's in the journal, and gives the body of the answer to any error. */
export function failed(journal: Journal, error: unknown): string {
  const { problems, message } = error as Error & { problems?: { code: string }[] };
  if (problems) journal.events.push(`error ${problems[0].code}`);
  return message;
}
