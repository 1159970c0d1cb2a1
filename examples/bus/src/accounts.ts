import { Singleton, bind, declareSet, forAll, injectable, intoSet, keyOf } from 'typekey';
import type { Bus, Handler, Listener } from './bus.js';
import type { Validator } from './pipeline.js';

export interface Deposit {
  readonly effect: 'write';
  readonly tries: number;
  readonly user: string;
  readonly amount: number;
}

export interface Balance {
  readonly effect: 'read';
}

export interface Deposited {
  readonly user: string;
}

export interface Closed {
  readonly day: string;
}

/** Its first write fails, as that of a real store now and then does. */
@injectable({ scope: Singleton })
export class Ledger {
  total = 0;
  private isBusy = true;

  add(amount: number): void {
    const { isBusy } = this;
    this.isBusy = false;
    if (isBusy) throw new Error('the ledger is busy');
    this.total += amount;
  }
}

class Depositing implements Handler<Deposit> {
  constructor(
    private readonly ledger: Ledger,
    private readonly bus: Bus,
  ) {}

  handle({ user, amount }: Deposit): string {
    this.ledger.add(amount);
    this.bus.publish<Deposited>({ user });
    return `deposited ${amount}`;
  }
}

export const accounts = [
  bind<Handler<Deposit>>().to(Depositing),
  bind<Handler<Balance>>().toFactory((ledger: Ledger) => ({ handle: () => `balance ${ledger.total}` })),
  forAll(<M extends { readonly amount: number }>() =>
    intoSet<Validator<M>>().toValue(({ amount }) => (amount > 0 ? undefined : 'the amount must be positive')),
  ),
  forAll(<E>() => declareSet<Listener<E>>()),
  forAll(<E extends { readonly user: string }>() =>
    intoSet<Listener<E>>().toValue({ hear: ({ user }) => console.log(`  audit: ${keyOf<E>().name} by ${user}`) }),
  ),
];
