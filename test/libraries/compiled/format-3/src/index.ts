import { RequestScope, Singleton, createInjector, inject, injectable, onStart, onStop } from 'typekey';
import type { Clock } from './clock.js';

export const log: string[] = [];

export class Service {
  @onStart() open() {
    log.push('open');
  }
  @onStop() close() {
    log.push('close');
  }
}

@injectable({ scope: Singleton })
export class Worker extends Service {
  readonly clock = inject<Clock>();
}

@injectable()
export class Plain {
  readonly clock = inject<Clock>();
}

@injectable({ scope: RequestScope })
export class Job {
  readonly number = log.push('job');
  readonly plain = inject(Plain);
  [Symbol.dispose]() {
    log.push('done');
  }
}

export async function report() {
  const injector = createInjector();
  const { clock } = injector.get<Worker>();
  await injector.start();
  const isShared = injector.openScope(RequestScope).get<Job>().plain.clock === clock;
  await injector.dispose();
  return [isShared, ...log];
}
