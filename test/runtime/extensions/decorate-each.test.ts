import {
  type Provider,
  RequestScope,
  Singleton,
  bind,
  createInjector,
  decorate,
  decorateEach,
  injectable,
  intoMap,
  intoSet,
} from 'typekey';

interface Step {
  name(): string;
}
const step = (name: string): Step => ({ name: () => name });
const tagged = (tag: string) => decorateEach<Step>().withFactory((inner: Step) => step(`${tag}(${inner.name()})`));
const names = (steps: Iterable<Step>) => [...steps].map((each) => each.name());

test('elements are wrapped in the order written, in every form, and a binding is not', () => {
  const injector = createInjector([
    intoSet<Step>().toValue(step('a')),
    intoMap<string, Step>('k').toValue(step('b')),
    bind<Step>().toValue(step('c')),
    tagged('x'),
    tagged('y'),
  ]);
  expect(names(injector.get<Step[]>())).toEqual(['y(x(a))']);
  expect(injector.get<Provider<Step>[]>()[0].get().name()).toBe('y(x(a))');
  expect(names(injector.get<Map<string, Set<Step>>>().get('k')!)).toEqual(['y(x(b))']);
  expect(injector.get<Step>().name()).toBe('c');
});

test("a child wraps its parent's elements for itself alone, and shares the parent's wrappers", () => {
  const parent = createInjector([
    intoSet<Step>()
      .toFactory(() => step('a'))
      .in(Singleton),
    tagged('x'),
  ]);
  expect(names(parent.child(tagged('y')).get<Step[]>())).toEqual(['y(x(a))']);
  const [shared, added] = parent.child(intoSet<Step>().toValue(step('b'))).get<Step[]>();
  expect([shared === [...parent.get<Set<Step>>()][0], shared.name(), added.name()]).toEqual([true, 'x(a)', 'x(b)']);
});

test('each of the two names the other where that is meant', () => {
  expect(() =>
    createInjector([intoSet<Step>().toValue(step('a')), decorate<Step>().withFactory((inner: Step) => inner)]),
  ).toThrow('write decorateEach<Step>()');
  expect(() => createInjector([bind<Step>().toValue(step('a')), tagged('x')])).toThrow('write decorate<Step>()');
});

@injectable({ scope: Singleton })
class Shared implements Step {
  name = () => 'shared';
}

test('a wrapper lives as long as what it wraps behind a link, also if it takes a provider', () => {
  for (const wrapper of [
    decorate<Step>().withFactory((inner: Step) => ({ ...inner })),
    decorate<Step>().withFactory((inner: Provider<Step>) => ({ ...inner.get() })),
  ]) {
    const injector = createInjector([bind<Step>().to(Shared), wrapper]);
    expect(injector.get<Step>()).toBe(injector.get<Step>());
  }
});

test('unless it holds something shorter-lived', () => {
  const injector = createInjector([
    bind<Step>().to(Shared),
    bind<Date>()
      .toFactory(() => new Date())
      .in(RequestScope),
    decorate<Step>().withFactory((inner: Step, _: Date) => ({ ...inner })),
  ]);
  expect(injector.openScope(RequestScope).get<Step>()).not.toBe(injector.openScope(RequestScope).get<Step>());
});
