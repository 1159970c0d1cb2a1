import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Module, RequestScope, bind, createInjector, override, supply } from 'typekey';
import type { Order, Receipt, Shipment, User } from '../src/entities.js';
import type { Checkout } from '../src/orders.js';
import { shop } from '../src/shop.js';
import type { Repo } from '../src/storage.js';

const DATA = mkdtempSync(join(tmpdir(), 'shop-'));
afterAll(() => rmSync(DATA, { recursive: true }));

const ada = supply<User>({ name: 'ada' });

test('the lowest rank that accepts an order pays for it', async () => {
  await using injector = createInjector(shop({ DATA: join(DATA, 'ranks') }));
  const checkout = await injector.openScope(RequestScope, ada).getAsync<Checkout>();
  expect([checkout.place('pin', 2).method, checkout.place('teapot', 30).method]).toEqual(['voucher', 'card']);
});

test('an order whose receipt fails leaves no rows', async () => {
  const full: Module = bind<Repo<Receipt>>().toValue({
    all: () => [],
    add() {
      throw new Error('no room');
    },
  });
  await using injector = createInjector(override(shop({ DATA: join(DATA, 'full') }), full));
  const checkout = await injector.openScope(RequestScope, ada).getAsync<Checkout>();
  expect(() => checkout.place('teapot', 30)).toThrow('no room');
  expect([injector.get<Repo<Order>>().all(), injector.get<Repo<Shipment>>().all()]).toEqual([[], []]);
});
