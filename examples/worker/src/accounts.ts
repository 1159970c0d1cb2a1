import { setTimeout } from 'node:timers/promises';
import { bind } from 'typekey';
import type { Handler, Open, Transfer } from './commands.js';
import type { Transaction } from './job-scope.js';
import type { Job } from './queue.js';

class Opening implements Handler<Open> {
  constructor(private readonly transaction: Transaction) {}

  async handle({ name, balance }: Open): Promise<void> {
    this.transaction.run('INSERT INTO accounts VALUES (?, ?)', name, balance);
  }
}

class Transferring implements Handler<Transfer> {
  constructor(
    private readonly transaction: Transaction,
    private readonly job: Job,
  ) {}

  async handle({ from, to, amount }: Transfer): Promise<void> {
    this.add(to, amount);
    console.log(`job ${this.job.id}: asking the bank`);
    // A real worker would call another service here.
    await setTimeout(500);
    this.add(from, -amount);
  }

  private add(name: string, amount: number): void {
    if (!this.transaction.run('UPDATE accounts SET balance = balance + ? WHERE name = ?', amount, name))
      throw new Error(`${name} has no account`);
  }
}

export const accounts = [bind<Handler<Open>>().to(Opening), bind<Handler<Transfer>>().to(Transferring)];
