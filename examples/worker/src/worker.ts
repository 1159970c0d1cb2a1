import { setTimeout } from 'node:timers/promises';
import { type Injector, Singleton, bind, onStart, onStop, supply } from 'typekey';
import { Command, type Dispatcher } from './commands.js';
import type { Config } from './config.js';
import { JobScope, type Transaction } from './job-scope.js';
import type { Job, Queue } from './queue.js';

/** It holds the injector, so it stops first, while the job in hand can still get all that it needs. */
class Worker {
  private readonly stopping = new AbortController();
  private running?: Promise<void>;

  constructor(
    private readonly injector: Injector,
    private readonly queue: Queue,
    private readonly config: Config,
  ) {}

  @onStart()
  start(): void {
    this.running = this.poll();
  }

  @onStop()
  async stop(): Promise<void> {
    this.stopping.abort();
    await this.running;
  }

  private async poll(): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      const job = this.queue.next();
      if (job) await this.run(job).catch((error: Error) => this.finish(job, `failed: ${error.message}`));
      else await setTimeout(this.config.POLL_MS, undefined, { signal }).catch(() => {});
    }
  }

  private async run(job: Job): Promise<void> {
    const command = Command.parse(JSON.parse(job.command));
    await using scope = this.injector.openScope(JobScope, supply<Job>(job));
    const transaction = scope.get<Transaction>();
    await scope.start();
    await scope.run(() => scope.get<Dispatcher>().dispatch(command));
    this.finish(job, 'done');
    transaction.commit();
  }

  private finish(job: Job, outcome: string): void {
    this.queue.finish(job, outcome);
    console.log(`job ${job.id}: ${outcome}`);
  }
}

export const worker = [bind(Worker).in(Singleton), bind<Job>().suppliedBy(JobScope)];
