// To give it work: sqlite3 worker.db "INSERT INTO jobs (command) VALUES (json_object('type', 'open', 'name', 'ada', 'balance', 9))"
import { bind, createInjector } from 'typekey';
import { accounts } from './accounts.js';
import { Config } from './config.js';
import { database } from './database.js';
import { worker } from './worker.js';

const injector = createInjector([bind<Config>().toValue(Config.parse(process.env)), database, accounts, worker]);
for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, () => void injector.dispose());
await injector.start();
console.log('worker started');
