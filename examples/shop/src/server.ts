import Fastify, { type FastifyRequest } from 'fastify';
import { InjectionError, type Injector, RequestScope, Singleton, bind } from 'typekey';
import { fastifyRules, handle } from 'typekey/fastify';
import { ZodError, z } from 'zod';
import type { Audit } from './audit.js';
import type { Order, User } from './entities.js';
import type { Checkout } from './orders.js';
import { Declined } from './payment.js';
import type { Setting } from './settings.js';

/** An example has no passwords: the caller says who it is. */
const Headers = z.object({ 'x-user': z.string().min(1) });
const NewOrder = z.object({ item: z.string().min(1), total: z.number().positive() });

async function placeOrder(request: FastifyRequest, checkout: Checkout, audit: Audit): Promise<Order> {
  const { item, total } = NewOrder.parse(request.body);
  await audit.record(`asks for ${item}`);
  const order = checkout.place(item, total);
  await audit.record(`buys ${item}`);
  return order;
}

export class Server {
  readonly app = Fastify();

  constructor(
    injector: Injector,
    private readonly port: Setting<'PORT'>,
  ) {
    this.app.get(
      '/orders',
      handle(injector, (checkout: Checkout) => checkout.history()),
    );
    this.app.post('/orders', handle(injector, placeOrder));
    this.app.setErrorHandler((thrown, _request, reply) => {
      // What a factory throws, as that of `User` may, arrives as a cause.
      const error = thrown instanceof InjectionError ? (thrown.cause ?? thrown) : thrown;
      if (error instanceof ZodError) return reply.code(400).send({ error: z.prettifyError(error) });
      return error instanceof Declined ? reply.code(402).send({ error: error.message }) : reply.send(thrown);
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
}

export const server = [
  bind(Server)
    .in(Singleton)
    .onStart((each) => each.listen())
    .onStop((each) => each.close()),
  fastifyRules(),
  bind<User>()
    .toFactory((request: FastifyRequest) => ({ name: Headers.parse(request.headers)['x-user'] }))
    .in(RequestScope),
];
