import { Singleton, bind, createInjector, forAll } from 'typekey';
import { type Format, LocalStore, type Panel, type Store } from './lists.js';

interface Task {
  readonly title: string;
}

interface Expense {
  readonly amount: number;
}

const injector = createInjector([
  bind<Storage>().toValue(localStorage),
  forAll(<T>() =>
    bind<Store<T>>()
      .to(LocalStore<T>)
      .in(Singleton),
  ),
  bind<Format<Task>>().toValue({ parse: (title) => ({ title }), show: ({ title }) => title }),
  bind<Format<Expense>>().toValue({ parse: (text) => ({ amount: Number(text) }), show: ({ amount }) => amount.toFixed(2) }),
]);

injector.get<Panel<Task>>().mount(document.body);
injector.get<Panel<Expense>>().mount(document.body);
