// Only the object that the injector is constructing can read its class's type arguments.
import { type Key, type Provider, bind, createInjector, inject, injectable, keyOf } from 'typekey';
import { problems, thrown } from '../outcomes';
import { type A, type Order, type User } from '../shop';

class Typed<T> {
  readonly of: Key = keyOf<T>();
}

/** What happens within a constructor, the first time only. */
let once: (() => unknown) | undefined;
function interrupt(): unknown {
  const action = once;
  once = undefined;
  return action?.();
}

@injectable()
class Host<T> {
  readonly before = interrupt();
  readonly of = keyOf<T>();
}
@injectable()
class Late<T> {
  readonly of = keyOf<T>();
  readonly after = interrupt();
}

test('an object of another class, made by hand meanwhile, cannot', () => {
  class Other<T> extends Host<T> {}
  once = () => problems(() => new Other<Order>());
  expect(createInjector().get<Host<User>>()).toMatchObject({ before: ['no-injection-context'], of: keyOf<User>() });
  expect(problems(() => createInjector().call(() => new Typed<Order>()))).toEqual(['no-injection-context']);
});

test('nor can one of the same class, whether it asks after the real one or before', () => {
  once = () => problems(() => new Late<Order>());
  expect(createInjector().get<Late<User>>().after).toEqual(['no-injection-context']);
  once = () => new Host<Order>();
  expect(problems(() => createInjector().get<Host<User>>())).toEqual(['no-injection-context']);
});

test('a constructor may return a wrapper, but not an object of its class that has taken its arguments', () => {
  @injectable()
  class Wrapped<T> {
    constructor() {
      return { of: keyOf<T>() };
    }
  }
  expect(createInjector().get<Wrapped<User>>()).toEqual({ of: keyOf<User>() });

  @injectable()
  class Shy<T> {
    of?: Key;
    constructor(eager?: A) {
      if (eager) this.of = keyOf<T>();
      else new Shy<Order>('yes');
    }
  }
  expect(problems(() => createInjector().get<Shy<User>>())).toEqual(['no-injection-context: Shy<User>']);
});

test('an object that the injector builds within another of its kind has its own turn', () => {
  const injector = createInjector();
  once = () => injector.get<Host<User>>().of;
  expect(injector.get<Host<User>>()).toMatchObject({ before: keyOf<User>(), of: keyOf<User>() });
});

test('each base class has its own arguments, though only one of the classes reads any', () => {
  class Middle<X, Y> extends Typed<Y[]> {}
  @injectable()
  class Leaf extends Middle<User, Order> {
    readonly self = inject<Provider<Leaf>>();
  }
  expect(createInjector().get<Leaf>().of).toBe(keyOf<Order[]>());
});

test('an argument that only the compiler could compute is an error that names the class', () => {
  class Keys<T> extends Typed<keyof T> {}
  expect(thrown(() => createInjector(bind(Keys<User>)).get<Keys<User>>()).message).toMatch(
    /^free-type-parameter: Keys<User> passes its base class a type argument that can't be computed/,
  );
});
