import { createInjector } from 'typekey';
import { type Balance, type Closed, type Deposit, accounts } from './accounts.js';
import { Bus } from './bus.js';
import { pipeline } from './pipeline.js';

const bus = createInjector([accounts, pipeline]).get(Bus);

console.log(bus.send<Deposit>({ effect: 'write', tries: 3, user: 'ada', amount: -5 }));
console.log(bus.send<Deposit>({ effect: 'write', tries: 3, user: 'ada', amount: 20 }));
console.log(bus.send<Balance>({ effect: 'read' }));
bus.publish<Closed>({ day: 'Friday' });
