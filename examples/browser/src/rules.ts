import { Singleton, bind, forAll } from 'typekey';
import { type Format, LocalStore, type Store } from './lists.js';

export interface Task {
  readonly title: string;
}

export interface Expense {
  readonly amount: number;
}

export const rules = [
  bind<Storage>().toValue(localStorage),
  forAll(<T>() =>
    bind<Store<T>>()
      .to(LocalStore<T>)
      .in(Singleton),
  ),
  bind<Format<Task>>().toValue({ parse: (title) => ({ title }), show: ({ title }) => title }),
  bind<Format<Expense>>().toValue({ parse: (text) => ({ amount: Number(text) }), show: ({ amount }) => amount.toFixed(2) }),
];
