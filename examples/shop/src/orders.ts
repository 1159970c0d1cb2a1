import { RequestScope, injectable, intoSet } from 'typekey';
import type { Order, Receipt, Shipment, User } from './entities.js';
import type { Handler, Publisher } from './events.js';
import type { Payments } from './payment.js';
import type { Repo } from './storage.js';
import { transactional } from './transactions.js';

export interface OrderPlaced {
  readonly id: number;
  readonly order: Order;
}

export interface OrderPaid {
  readonly id: number;
  readonly method: string;
}

@injectable({ scope: RequestScope })
export class Checkout {
  constructor(
    private readonly user: User,
    private readonly orders: Repo<Order>,
    private readonly payments: Payments,
    private readonly placed: Publisher<OrderPlaced>,
    private readonly paid: Publisher<OrderPaid>,
  ) {}

  @transactional
  place(item: string, total: number): Order & OrderPaid {
    const order = { user: this.user.name, item, total };
    const id = this.orders.add(order);
    this.placed.publish({ id, order });
    const method = this.payments.charge(order);
    this.paid.publish({ id, method });
    return { ...order, id, method };
  }

  history(): Order[] {
    return this.orders.all().filter(({ user }) => user === this.user.name);
  }
}

class Shipping implements Handler<OrderPlaced> {
  constructor(
    private readonly shipments: Repo<Shipment>,
    private readonly user: User,
  ) {}

  handle({ id }: OrderPlaced): void {
    this.shipments.add({ order: id, to: this.user.name });
  }
}

class Receipts implements Handler<OrderPaid> {
  constructor(private readonly receipts: Repo<Receipt>) {}

  handle({ id, method }: OrderPaid): void {
    this.receipts.add({ order: id, text: `Paid by ${method}` });
  }
}

export const orders = [intoSet<Handler<OrderPlaced>>().to(Shipping), intoSet<Handler<OrderPaid>>().to(Receipts)];
