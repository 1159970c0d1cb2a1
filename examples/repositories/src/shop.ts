import type { Subject } from 'rxjs';
import { inject, injectable } from 'typekey';
import type { Repo } from './storage.js';

export interface User {
  readonly name: string;
}
export interface Order {
  readonly item: string;
}
export interface SignedUp {
  readonly user: User;
}
export interface OrderPlaced {
  readonly order: Order;
}

@injectable()
export class Shop {
  private readonly signUps = inject<Subject<SignedUp>>();
  private readonly sales = inject<Subject<OrderPlaced>>();

  constructor(
    private readonly users: Repo<User>,
    private readonly orders: Repo<Order>,
  ) {}

  signUp(user: User): void {
    this.users.add(user);
    this.signUps.next({ user });
  }

  place(order: Order): void {
    this.orders.add(order);
    this.sales.next({ order });
  }
}

export class Greeter {
  constructor(signUps: Subject<SignedUp>) {
    signUps.subscribe(({ user }) => console.log(`Greeter welcomes ${user.name}`));
  }
}

export class Warehouse {
  constructor(sales: Subject<OrderPlaced>) {
    sales.subscribe(({ order }) => console.log(`Warehouse ships a ${order.item}`));
  }
}
