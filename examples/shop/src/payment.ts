import { discover, injectable, intoSet } from 'typekey';
import type { Order } from './entities.js';

/** Each class in payments/ that implements this is a way to pay. The lowest rank is asked first. */
export interface PaymentMethod<Rank extends number = number> {
  readonly rank: Rank;
  readonly name: string;
  accepts(order: Order): boolean;
}

export class Declined extends Error {}

@injectable()
export class Payments {
  constructor(private readonly methods: readonly PaymentMethod[]) {}

  /** Gives the name of the method that took the payment. */
  charge(order: Order): string {
    const method = this.methods.find((each) => each.accepts(order));
    if (!method) throw new Declined(`No way to pay ${order.total}.`);
    return method.name;
  }
}

export const payments = discover<PaymentMethod>('./payments/*.ts').map(({ key, supertypes: [method] }) =>
  intoSet<PaymentMethod>().to(key).order(Number(method.args[0].literal)),
);
