import { bind, createInjector, forAll } from 'typekey';

interface Out<T> {
  name: string;
  item?: T;
}

export const rules = [
  forAll(<T>() => bind<Out<T>>().toValue({ name: 'any' })),
  forAll(<T extends { a: 1 }>() => bind<Out<T>>().toValue({ name: 'a' })),
  forAll(<T extends { b: 1 }>() => bind<Out<T>>().toValue({ name: 'b' })),
  forAll(<T extends { c: 1 }>() => bind<Out<T>>().toValue({ name: 'c' })),
  forAll(<T extends { d: 1 }>() => bind<Out<T>>().toValue({ name: 'd' })),
];

export function report() {
  const injector = createInjector(rules);
  return [injector.get<Out<{ a: 1; more: 1 }>>().name, injector.get<Out<{ d: 1 }>>().name, injector.get<Out<Date>>().name];
}
