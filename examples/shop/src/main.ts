import { createInjector } from 'typekey';
import { shop } from './shop.js';

const injector = createInjector(shop(process.env));

for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, () => void injector.dispose());
void injector.start();
