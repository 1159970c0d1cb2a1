import { Singleton, injectable } from 'typekey';

@injectable({ scope: Singleton })
export class Clock {
  readonly ticks: number[] = [];
}
