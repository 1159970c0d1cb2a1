import { bind, createInjector, discover, forAll } from 'typekey';

export interface Out<T> {
  name: string;
  item?: T;
}
export interface Titled {
  title: string;
}

export const rules = [
  forAll(<T>() => bind<Out<T>>().toValue({ name: 'any' })),
  forAll(<T extends Titled>() => bind<Out<T>>().toValue({ name: 'titled' })),
  forAll(<L extends E[], E>() => bind<Map<L, E>>().toValue(new Map())),
];

class Disk {}
class Cloud {
  constructor(readonly out: Out<Date>) {}
}
const drivers = { disk: Disk, cloud: Cloud };

export function report(name: keyof typeof drivers) {
  const injector = createInjector([rules, bind<object>().to(drivers[name])]);
  return {
    chosen: [injector.get<Out<{ title: 'a' }>>().name, injector.get<Out<1>>().name],
    dependent: [injector.has<Map<1[], 1>>(), injector.has<Map<1[], 2>>()],
    picked: injector.get<object>(),
    discovered: discover<Out<1>>('./plugin.ts', { declared: true }).map(({ key }) => String(key)),
  };
}
