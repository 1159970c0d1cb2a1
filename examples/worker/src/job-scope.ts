import type { Database } from 'better-sqlite3';
import { defineScope, injectable, onStart, onStop } from 'typekey';

export const JobScope = defineScope('Job');

/** All that a job writes is kept, or none of it. There is one connection, so jobs run one at a time. */
@injectable({ scope: JobScope })
export class Transaction {
  constructor(private readonly database: Database) {}

  @onStart()
  begin(): void {
    this.database.exec('BEGIN IMMEDIATE');
  }

  /** Gives the number of rows that changed. */
  run(sql: string, ...values: unknown[]): number {
    return this.database.prepare(sql).run(...values).changes;
  }

  commit(): void {
    this.database.exec('COMMIT');
  }

  @onStop()
  rollBackUnlessCommitted(): void {
    if (this.database.inTransaction) this.database.exec('ROLLBACK');
  }
}
