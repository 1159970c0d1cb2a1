import { Subject } from 'rxjs';
import { type Named, Singleton, bind, createInjector, forAll } from 'typekey';
import { Greeter, type Order, type Shop, type User, Warehouse } from './shop.js';
import { MemoryRepo, type Repo, type Report } from './storage.js';

const injector = createInjector([
  forAll(<T>() =>
    bind<Repo<T>>()
      .to(MemoryRepo<T>)
      .in(Singleton),
  ),
  forAll(<Event>() => bind(Subject<Event>).in(Singleton)),
  bind<Named<string, 'schema'>>().toValue('shop'),
  bind(Greeter).eager(),
  bind(Warehouse).eager(),
]);

const shop = injector.get<Shop>();
shop.signUp({ name: 'ada' });
shop.place({ item: 'teapot' });

injector.get<Report<User>>().print();
injector.get<Report<Order>>().print();
