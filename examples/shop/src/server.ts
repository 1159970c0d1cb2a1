import Fastify, { type FastifyRequest } from 'fastify';
import { type Injector, type OpenScope, RequestScope, Singleton, bind, requires, supply } from 'typekey';
import { ZodError, z } from 'zod';
import type { Audit } from './audit.js';
import type { User } from './entities.js';
import type { Checkout } from './orders.js';
import { Declined } from './payment.js';
import type { Setting } from './settings.js';

/** An example has no passwords: the caller says who it is. */
const Headers = z.object({ 'x-user': z.string().min(1) });
const NewOrder = z.object({ item: z.string().min(1), total: z.number().positive() });

export class Server {
  readonly app = Fastify();

  constructor(
    private readonly injector: Injector,
    private readonly port: Setting<'PORT'>,
    audit: Audit,
  ) {
    this.app.get('/orders', (request) => this.inScope(request, (scope) => scope.get<Checkout>().history()));
    this.app.post('/orders', (request) =>
      this.inScope(request, async (scope) => {
        const { item, total } = NewOrder.parse(request.body);
        await audit.record(`asks for ${item}`);
        const order = scope.get<Checkout>().place(item, total);
        await audit.record(`buys ${item}`);
        return order;
      }),
    );
    this.app.setErrorHandler((error, _request, reply) => {
      if (error instanceof ZodError) return reply.code(400).send({ error: z.prettifyError(error) });
      return error instanceof Declined ? reply.code(402).send({ error: error.message }) : reply.send(error);
    });
  }

  async listen(): Promise<void> {
    console.log(`listening on ${await this.app.listen({ host: '127.0.0.1', port: this.port })}`);
  }

  /** Waits for the requests in flight. */
  async close(): Promise<void> {
    console.log('server closing');
    await this.app.close();
    console.log('server closed');
  }

  private async inScope<R>(request: FastifyRequest, handle: (scope: OpenScope) => R): Promise<Awaited<R>> {
    const name = Headers.parse(request.headers)['x-user'];
    await using scope = this.injector.openScope(RequestScope, supply<User>({ name }));
    return await scope.run(() => handle(scope));
  }
}

export const server = [
  bind(Server)
    .in(Singleton)
    .onStart((each) => each.listen())
    .onStop((each) => each.close()),
  bind<User>().suppliedBy(RequestScope),
  // The routes ask for it at run time. This has the build check it, and all that it needs.
  requires<Checkout>(),
];
