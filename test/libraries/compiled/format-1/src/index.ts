import { type Module, type Named, assisted, bind, createInjector, discover, forAll, injectable, keyOf, provide } from 'typekey';
import type { Clock, Early, Reader, Service } from './classes.js';
import type { Box } from './types.js';

export * from './classes.js';
export * from './types.js';

class Plain {
  constructor(readonly box: Box<'plain'>) {}
}
class Other {
  constructor(readonly box: Box<any>) {}
}
@injectable()
class Held {
  constructor(readonly box: Box<'held'>) {}
}
class Ticket {
  constructor(readonly seat: number, readonly box: Box<'ticket'>) {}
}
type Issue = (seat: number) => Ticket;
interface Office { issue(seat: number): Ticket }

const held = () => Held;

export const rules = (other: boolean): Module => [
  forAll(<T>() => bind<Box<T>>().toValue({ label: String(keyOf<T>()) })),
  bind(Plain),
  bind<Named<Plain, 'explicit'>>(Plain),
  bind<Named<Other, 'branch'>>().toConstructor(other ? Other : Plain),
  bind<Named<Held, 'value'>>().to(held()),
  provide((box: Box<'provided'>): Named<string, 'label'> => box.label),
  assisted<Issue>().to(Ticket),
  assisted<Office>().to(Ticket),
];

function evaluate() {
  @injectable()
  class Local<T> {
    constructor(readonly box: Box<T>) {}
  }
  return { key: keyOf<Local<1>>(), label: createInjector(rules(true)).get<Local<1>>().box.label };
}

export function report(): Record<string, unknown> {
  const injector = createInjector(rules(false));
  const service = injector.get<Service<2>>();
  const [found] = discover<Box<string>>('./plugins/*.ts');
  const [first, second] = [evaluate(), evaluate()];
  let unloaded;
  try {
    injector.get<Early>();
  } catch (error) {
    unloaded = String(error).includes('src/late.ts');
  }
  return {
    service: [service.parameter.label, service.early.label, service.field.label, service.method?.label],
    singleton: service === injector.get<Service<2>>(),
    hints: [injector.get<Reader<3>>().box.label, injector.get<Clock>().now],
    classes: [injector.get<Plain>(), injector.get<Named<Plain, 'explicit'>>(), injector.get<Named<Held, 'value'>>()].map(({ box }) => box.label),
    branches: [injector, createInjector(rules(true))].map((each) => each.get<Named<Other, 'branch'>>().box.label),
    provided: injector.get<Named<string, 'label'>>(),
    assisted: [injector.get<Issue>()(4).seat, injector.get<Office>().issue(5).box.label],
    discovered: [injector.get(found.key).label, ...found.supertypes.map(String)],
    locals: [first.label, first.key === second.key],
    unloaded,
  };
}
