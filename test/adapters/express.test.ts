import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import express, { type NextFunction, type Request, type Response } from 'express';
import { RequestScope, createInjector, injectable } from 'typekey';
import { expressRules, handle } from 'typekey/express';
import {
  type Desk,
  Journal,
  type NeedsUnbound,
  type Served,
  type Ticket,
  type Unbound,
  type Visit,
  checkGap,
  checkServer,
  failed,
  rulesOf,
  serve,
} from './servers';

@injectable({ scope: RequestScope })
class Caller {
  constructor(
    readonly request: Request<{ name: string }>,
    readonly response: Response,
  ) {}
}

function start(): Promise<Served> {
  const journal = new Journal();
  const injector = createInjector([expressRules(), rulesOf(journal)]);
  const app = express();
  const plain = handle(injector, (visit: Visit, response: Response) => response.send(visit.note('handled')));
  const before = handle(injector, (visit: Visit, next: NextFunction) => (visit.note('before'), next()));
  const pause = (_request: Request, _response: Response, next: NextFunction): Promise<void> => journal.pause().then(next);
  app.get('/plain', plain);
  app.get(
    '/callback',
    handle(injector, (visit: Visit, response: Response) => void setTimeout(() => response.send(visit.note('handled')), 5)),
  );
  app.use('/chain', before).get('/chain', plain);
  app.get(
    '/provider',
    handle(injector, async (desk: Desk, response: Response) => response.send(await desk.greet())),
  );
  app.get(
    '/async',
    handle(injector, (ticket: Ticket, response: Response, unbound?: Unbound) => response.send(`${ticket.text}, ${unbound}`)),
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
    '/passes',
    handle(injector, (ticket: Ticket, next: NextFunction) => next(new Error(ticket.text))),
  );
  app.get(
    '/users/:name',
    handle(injector, (caller: Caller, request: Request, response: Response<string>) =>
      response.send(`${caller.request.params.name} ${caller.request === request && caller.response === response}`),
    ),
  );
  app.get(
    '/stream',
    handle(injector, (visit: Visit, response: Response) => Readable.from(visit.chunks()).pipe(response)),
  );
  app.get('/late', pause, before, plain);
  app.get('/gap', before, pause, plain);
  app.get(
    '/slow-chain',
    handle(injector, (visit: Visit, next: NextFunction) => journal.pause().then(() => (visit.note('before'), next()))),
    plain,
  );
  app.get(
    '/slow',
    handle(injector, (visit: Visit, response: Response) => journal.pause().then(() => response.send(visit.note('handled')))),
  );
  app.use(
    (error: unknown, _request: Request, response: Response, _next: NextFunction) => void response.send(failed(journal, error)),
  );
  return serve(createServer(app), journal);
}

checkServer(start);
checkGap(start);

test('middleware with an async parameter can pass an error to next', async () => {
  await using server = await start();
  expect(await server.text('/passes')).toBe('ticket 1');
  await server.journal.shows('ticket 1', 'disposed 1');
});

test('handle refuses a missing binding at any depth, and an injector without the rules', () => {
  expect(() => handle(createInjector(expressRules()), (_needs: NeedsUnbound) => {})).toThrow('nothing provides Unbound');
  expect(() => handle(createInjector(), () => {})).toThrow('nothing provides Request');
});
