import { injectable } from 'typekey';
import type { Order } from '../entities.js';
import type { PaymentMethod } from '../payment.js';

@injectable()
export class Voucher implements PaymentMethod<10> {
  readonly rank = 10;
  readonly name = 'voucher';

  accepts({ total }: Order): boolean {
    return total <= 5;
  }
}
