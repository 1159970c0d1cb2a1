import { Singleton, bind, createInjector, forAll, inject, injectable, type Key } from 'typekey';

interface Repo<T> {
  readonly of: Key<T>;
}
interface User {
  name: string;
}
interface Order {
  total: number;
}

class MemoryRepo<T> implements Repo<T> {
  constructor(readonly of: Key<T>) {}
}

@injectable({ scope: Singleton })
class Checkout {
  readonly users = inject<Repo<User>>();
  constructor(readonly orders: Repo<Order>) {}
}

test('each type argument gets its own repository', () => {
  const injector = createInjector([forAll(<T>() => bind<Repo<T>>().to(MemoryRepo<T>))]);
  const checkout = injector.get<Checkout>();
  expect([checkout.users.of.name, checkout.orders.of.name]).toEqual(['User', 'Order']);
  expect(injector.get<Checkout>()).toBe(checkout);
});
