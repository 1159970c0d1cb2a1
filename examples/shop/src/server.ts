import Fastify, { type FastifyInstance, type FastifyRequest } from 'fastify';
import { type Injector, RequestScope, bind, supply } from 'typekey';
import { fastifyLifecycle, fastifyRules, handle, scopeOf } from 'typekey/fastify';
import { ZodError, z } from 'zod';
import type { Audit } from './audit.js';
import type { Order, User } from './entities.js';
import type { Checkout } from './orders.js';
import { Declined } from './payment.js';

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

export const requests = [fastifyRules(), bind<User>().suppliedBy(RequestScope)];

/** The injector starts before the server listens, and stops once the requests in flight have finished. */
export function createServer(injector: Injector): FastifyInstance {
  const app = Fastify();
  app.register(fastifyLifecycle(injector));
  app.addHook('onRequest', async (request) => {
    const name = Headers.parse(request.headers)['x-user'];
    scopeOf(injector, request).supply(supply<User>({ name }));
  });
  app.get(
    '/orders',
    handle(injector, (checkout: Checkout) => checkout.history()),
  );
  app.post('/orders', handle(injector, placeOrder));
  app.setErrorHandler((error, _request, reply) => {
    if (error instanceof ZodError) return reply.code(400).send({ error: z.prettifyError(error) });
    return error instanceof Declined ? reply.code(402).send({ error: error.message }) : reply.send(error);
  });
  return app;
}
