import { injectable } from 'typekey';
import type { Order } from '../entities.js';
import type { PaymentMethod } from '../payment.js';
import type { Setting } from '../settings.js';

@injectable()
export class Card implements PaymentMethod<20> {
  readonly rank = 20;
  readonly name = 'card';

  constructor(private readonly limit: Setting<'CARD_LIMIT'>) {}

  accepts({ total }: Order): boolean {
    return total <= this.limit;
  }
}
