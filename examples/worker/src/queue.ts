import type { Database } from 'better-sqlite3';
import { injectable } from 'typekey';

export interface Job {
  readonly id: number;
  /** JSON, which nobody has checked yet. */
  readonly command: string;
}

@injectable()
export class Queue {
  constructor(private readonly database: Database) {}

  next(): Job | undefined {
    return this.database.prepare<[], Job>('SELECT id, command FROM jobs WHERE outcome IS NULL ORDER BY id').get();
  }

  finish({ id }: Job, outcome: string): void {
    this.database.prepare('UPDATE jobs SET outcome = ? WHERE id = ?').run(outcome, id);
  }
}
