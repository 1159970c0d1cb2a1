import { createInjector } from 'typekey';
import { createServer } from './server.js';
import type { Setting } from './settings.js';
import { shop } from './shop.js';

const injector = createInjector(shop(process.env));
const server = createServer(injector);

function close(): void {
  console.log('server closing');
  void server.close().then(() => console.log('server closed'));
}

for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, close);
void server
  .listen({ host: '127.0.0.1', port: injector.get<Setting<'PORT'>>() })
  .then((url) => console.log(`listening on ${url}`));
