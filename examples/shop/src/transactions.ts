import type { Database } from 'better-sqlite3';
import { type Interceptor, type Invocation, intercept, methodTag } from 'typekey';

/** All that the method writes is kept, or none of it. The method must not be async: there is one connection. */
export const transactional = methodTag('transactional');

class Transactions implements Interceptor {
  constructor(private readonly database: Database) {}

  invoke(invocation: Invocation): unknown {
    return this.database.transaction(() => invocation.proceed())();
  }
}

export const transactions = intercept((method) => method.has(transactional)).with(Transactions);
