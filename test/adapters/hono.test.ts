import type { Server } from 'node:http';
import { Readable } from 'node:stream';
import { createAdaptorServer } from '@hono/node-server';
import { type Context, Hono, type Next } from 'hono';
import { RequestScope, createInjector, injectable } from 'typekey';
import { handle, honoRules } from 'typekey/hono';
import {
  type Desk,
  Journal,
  type NeedsUnbound,
  type Ticket,
  type Unbound,
  type Visit,
  checkServer,
  failed,
  rulesOf,
  serve,
} from './servers';

@injectable({ scope: RequestScope })
class Caller {
  constructor(readonly context: Context<{ Variables: { role: string } }, '/users/:name'>) {}
}

function setUp(): { journal: Journal; app: Hono } {
  const journal = new Journal();
  const injector = createInjector([honoRules(), rulesOf(journal)]);
  const app = new Hono().onError((error, context) => context.text(failed(journal, error)));
  const plain = handle(injector, (visit: Visit, context: Context) => context.text(visit.note('handled')));
  const before = handle(injector, (visit: Visit, next: Next) => (visit.note('before'), next()));
  const stream = handle(
    injector,
    (visit: Visit) => new Response(Readable.toWeb(Readable.from(visit.chunks())) as ReadableStream),
  );
  const pause = (_context: Context, next: Next): Promise<void> => journal.pause().then(next);
  app.get('/plain', plain);
  app.get(
    '/callback',
    handle(
      injector,
      (visit: Visit) => new Promise<Response>((send) => setTimeout(() => send(new Response(visit.note('handled'))), 5)),
    ),
  );
  app.use('/chain', before).get('/chain', plain);
  app.get(
    '/provider',
    handle(injector, async (desk: Desk) => new Response(await desk.greet())),
  );
  app.get(
    '/async',
    handle(injector, (ticket: Ticket, unbound?: Unbound) => new Response(`${ticket.text}, ${unbound}`)),
  );
  app.get(
    '/throws',
    handle(injector, (visit: Visit) => {
      throw new Error(visit.note('thrown'));
    }),
  );
  app.get(
    '/rejects',
    handle(injector, (visit: Visit) => Promise.reject(new Error(visit.note('thrown')))),
  );
  app.get(
    '/users/:name',
    handle(injector, (caller: Caller, context: Context) =>
      context.text(`${caller.context.req.param('name')} ${caller.context === context}`),
    ),
  );
  app.get('/stream', stream);
  app.get(
    '/wrapped-stream',
    handle(injector, (next: Next) => next()),
    stream,
  );
  app.get(
    '/returns',
    handle(injector, (context: Context, next: Next) => next().then(() => context.res)),
    plain,
  );
  app.get('/replaced', async (context, next) => (await next(), void (context.res = new Response('other'))), plain);
  app.get('/nowhere', before);
  app.get('/late', pause, before, plain);
  app.get(
    '/slow-chain',
    handle(injector, (visit: Visit, next: Next) => journal.pause().then(() => (visit.note('before'), next()))),
    plain,
  );
  app.get(
    '/slow',
    handle(injector, (visit: Visit) => journal.pause().then(() => new Response(visit.note('handled')))),
  );
  return { journal, app };
}

describe('on Node', () =>
  checkServer(() => {
    const { journal, app } = setUp();
    // The tests below need the platform's own Response.
    return serve(createAdaptorServer({ fetch: app.fetch, overrideGlobalObjects: false }) as Server, journal);
  }));

describe('with no server', () => {
  test.each([
    ['/plain', 'handled 1', ['handled 1']],
    ['/chain', 'handled 1', ['before 1', 'handled 1']],
    ['/provider', 'greeted 1', ['greeted 1']],
    ['/async', 'ticket 1, undefined', ['ticket 1']],
    ['/throws', 'thrown 1', ['thrown 1']],
    ['/rejects', 'thrown 1', ['thrown 1']],
    ['/returns', 'handled 1', ['handled 1']],
    ['/replaced', 'other', ['handled 1']],
    ['/nowhere', '404 Not Found', ['before 1']],
  ])('the scope of %s is disposed once, even before its body is read', async (path, body, events) => {
    const { journal, app } = setUp();
    const response = await app.request(path);
    await journal.shows(...events, 'disposed 1');
    expect(await response.text()).toBe(body);
  });

  test('the scope is disposed after HEAD', async () => {
    const { journal, app } = setUp();
    expect((await app.request('/plain', { method: 'HEAD' })).status).toBe(200);
    await journal.shows('handled 1', 'disposed 1');
  });

  describe.each(['/stream', '/wrapped-stream'])('the scope of %s', (path) => {
    test.each(['ends', 'is cancelled', 'is aborted'])('lasts until the body %s', async (ending) => {
      const { journal, app } = setUp();
      const client = new AbortController();
      const response = await app.request(path, { signal: client.signal });
      await journal.shows('paused');
      if (ending === 'is aborted') client.abort();
      else if (ending === 'is cancelled') await response.body!.cancel();
      else expect(await (journal.open(), response.text())).toBe('first,last');
      await journal.shows('paused', 'disposed 1');
    });
  });

  test.each([
    ['before the first handler', '/late', ['before 1', 'handled 1']],
    ['during the handler', '/slow', ['handled 1']],
  ])('when the client goes %s, the handlers finish in one scope', async (_, path, events) => {
    const { journal, app } = setUp();
    const client = new AbortController();
    void app.request(path, { signal: client.signal });
    client.abort();
    await journal.shows('paused');
    journal.open();
    await journal.shows('paused', ...events, 'disposed 1');
  });
});

test('handle refuses a missing binding at any depth, and an injector without the rules', () => {
  expect(() => handle(createInjector(honoRules()), (_needs: NeedsUnbound) => {})).toThrow('nothing provides Unbound');
  expect(() => handle(createInjector(), () => {})).toThrow('nothing provides Context');
});
