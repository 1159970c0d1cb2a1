// The snapshots hold line numbers of this file and of shop.ts: add cases at the end.
import {
  type Class,
  type ImplementedBy,
  type InjectionPoint,
  type Injector,
  type Named,
  type Provider,
  type Reified,
  RequestScope,
  Singleton,
  assisted,
  bind,
  createInjector,
  declareMap,
  declareSet,
  decorate,
  expose,
  forAll,
  inject,
  injectable,
  intoMap,
  intoSet,
  keyOf,
  keyOfClass,
  methodTag,
  onMissing,
  onProvision,
  privateModule,
  provide,
  requires,
  supply,
} from 'typekey';
import { raise, rejected } from './outcomes';
import {
  type A,
  Clock,
  type Dsn,
  Fake,
  Keeps,
  type Mailer,
  Needs,
  type Order,
  type Pair,
  Plain,
  type Repo,
  Smtp,
  SqlRepo,
} from './shop';
import type { User as ShopUser } from './shop';

interface User {
  id: number;
}
@injectable()
class Checkout {
  constructor(readonly orders: Repo<Order>) {}
}
@injectable()
class Shop {
  readonly checkout = inject<Checkout>();
}
class Letter {
  constructor(
    readonly from: string,
    readonly to: string,
  ) {}
}
@injectable()
class Grows<T> {
  constructor(list: Grows<T[]>) {}
}
const boom = () => raise(new Error('boom\nand a second line'));
const smtp = bind<Mailer>().to(Smtp);
const supplied = bind<User>().suppliedBy(RequestScope);
const partial = <T>(of?: Reified<T>) => keyOf<Partial<T>>();
const numbered = (count: number) => Array.from({ length: count }, (_, index) => keyOf<string>().named(`${index}`));

const cases: Record<string, () => unknown> = {
  'missing: other type arguments': () => createInjector([bind(Shop), bind<Repo<User>>().to(SqlRepo<User>)]),
  'missing: many requesters': () => createInjector(numbered(8).map((key) => bind(key).toFactory((order: Order) => ''))),
  'missing: other qualifiers': () => createInjector(numbered(7).map((key) => bind(key).toValue(''))).get<Dsn>(),
  'missing: the same qualifier': () => createInjector(bind<Named<number, 'dsn'>>().toValue(1)).get<Dsn>(),
  'missing: the same name': () => createInjector(bind<Repo<ShopUser>>().to(SqlRepo<ShopUser>)).get<Repo<User>>(),
  'missing: bound as optional': () => createInjector(bind<Order | undefined>().toValue(undefined)).get<Order>(),
  'missing: bound for a consumer': () => createInjector(smtp.for<Shop>()).get<Mailer>(),
  'missing: hidden': () => createInjector(privateModule(privateModule(smtp))).get<Mailer>(),
  'missing: sealed out': () => createInjector([smtp, privateModule(bind(Needs<Mailer>), { sealed: true })]),
  'missing: exposed': () => createInjector(privateModule(expose<Mailer>())),
  'missing: required': () => createInjector(requires<Mailer>()),
  'missing: decorated': () => createInjector(decorate<Mailer>().withFactory((inner: Mailer) => inner)),
  'missing: unmarked': () => createInjector().call((smtp: Smtp) => smtp),
  'missing: explicitBindings': () => createInjector([], { explicitBindings: true }).get<Plain>(),
  'missing: a qualified set': () => createInjector(intoSet<Dsn>().toValue('')).get<Named<Set<string>, 'dsn'>>(),
  'missing: a set': () => createInjector(declareSet<User>()).get<Mailer[]>(),
  'missing: an element': () => createInjector(intoSet<Mailer>().to(Smtp)).get<Mailer>(),
  'missing: a map': () => createInjector([declareMap<string, User>(), declareMap<number, Order>()]).get<Map<string, Mailer>>(),
  'duplicate: bindings': () => createInjector([smtp, bind<Mailer>().to(Fake)]),
  'duplicate: for a consumer': () => createInjector([smtp.for<Shop>(), smtp.for<Shop>()]),
  'duplicate: templates': () => createInjector([1, 2].map(() => forAll(<T>() => bind<Repo<T>>().to(SqlRepo<T>)))),
  'duplicate: a collection': () => createInjector([declareSet<User>(), bind<User[]>().toValue([])]),
  'duplicate: entries': () =>
    createInjector(
      ['a', 1, boom].flatMap((entry) =>
        [1, 2].map((total) => intoMap<unknown[] | string, number>(entry as never).toValue(total)),
      ),
    ),
  'duplicate: elements': () => createInjector([1, 1].map((total) => intoSet<number>().toValue(total))).get<Needs<number[]>>(),
  'ambiguous: templates': () =>
    createInjector([
      forAll(<T>() => bind<Pair<User, T>>().toValue({ label: '' })),
      forAll(<T>() => bind<Pair<T, User>>().toValue({ label: '' })),
    ]).get<Pair<User, User>>(),
  'ambiguous: two parameters': () => createInjector(assisted<(name: string) => Letter>().to(Letter)),
  'ambiguous: no parameter': () => createInjector(assisted<(count: number) => Letter>().to(Letter)),
  cycle: () => createInjector(bind<Repo<Order>>().toFactory((shop: Shop) => boom())),
  captive: () => createInjector([supplied, bind(Keeps<Needs<User>>)]),
  'too-deep: a key': () => createInjector().get<Grows<User>>(),
  'too-deep: the stack': () => createInjector(provide((self: Provider<User>): User => self.get())).get<User>(),
  'free: in a template': () => createInjector(forAll(<T>() => bind<object>().to(SqlRepo<T>))),
  'free: reduced': () => partial<string>(),
  'invalid: many': () =>
    createInjector(
      [
        bind(Smtp).order(1),
        bind<Mailer>() as never,
        [Smtp as never, 5 as never],
        expose<User>(),
        bind<Injector>().toValue(createInjector()),
        bind(Fake).onStart(boom),
        bind(undefined as unknown as Class<Smtp>),
        provide((point: InjectionPoint): A => '').in(Singleton),
        [bind<object>().to(Plain), smtp.for<object>()],
        decorate<Plain>().withFactory(() => new Plain()),
        assisted<() => Clock>().to(Clock),
      ],
      { stage: 'test' as never },
    ),
  'invalid: not a key': () => createInjector().get('smtp' as never),
  'invalid: not a key, in inject': () => createInjector().call(() => inject('name' as never)),
  'invalid: an unmarked value': () => keyOfClass(Smtp),
  'invalid: a generic value': () => keyOfClass(Needs),
  'invalid: a late InjectionPoint': () => createInjector(provide((): A => `${inject<InjectionPoint>()}`)).get<A>(),
  'invalid: opening': () => createInjector().openScope(Singleton),
  'invalid: not supplied': () => createInjector().openScope(RequestScope, 1 as never),
  'invalid: supplied in vain': () => createInjector().openScope(RequestScope, supply<User>({ id: 1 })),
  'invalid: supplied twice': () =>
    createInjector(supplied).openScope(RequestScope, supply<User>({ id: 1 }), supply<User>({ id: 2 })),
  'invalid: a tag': () => methodTag('traced')(Smtp, 'create'),
  'failed: a factory': () => createInjector(bind<Repo<Order>>().toFactory(boom)).get<Shop>(),
  'failed: a provider class': () =>
    createInjector(
      bind<User>().toProvider(
        class {
          get = boom;
        },
      ),
    ).get<User>(),
  'failed: a handler': () => createInjector(onMissing(boom)).get<Checkout>(),
  'failed: a null element': () => createInjector(intoSet<User>().toValue(null as never)).get<User[]>(),
  'failed: a then method': () => createInjector(bind<object>().toValue({ then: boom })).getAsync<object>(),
  'failed: a listener': () => createInjector(onProvision((binding, provision) => [provision(), provision()])).get<Plain>(),
  'async: a singleton': () => createInjector(bind<Repo<Order>>().toAsyncFactory(boom).in(Singleton)).get<Checkout>(),
  'async: a transient': () => createInjector(bind<User>().toAsyncFactory(boom)).get<User>(),
  'cycle: while built': () => createInjector(provide((self: Provider<User>): User => self.get()).in(Singleton)).get<User>(),
  'out of scope': () => createInjector(supplied).get<Needs<User>>(),
  'not supplied': () => createInjector(supplied).openScope(RequestScope).get<Needs<User>>(),
  'no context': () => new Shop(),
  'no context: by hand': () =>
    new (class<T> {
      of = keyOf<T>();
    })(),
  disposed: () => [createInjector()].map((injector) => [injector.dispose(), injector.get<Plain>()]),
  'hook: start': () => createInjector(smtp.in(Singleton).onStart(boom)).start(),
  'hook: stop': () => createInjector([smtp.eager().onStop(boom), bind(Fake).eager().onStop(boom)]).dispose(),
  'missing: an array, with no collection about': () => createInjector(smtp).get<Mailer[]>(),
  'missing: six requesters': () => createInjector(numbered(6).map((key) => bind(key).toFactory((order: Order) => ''))),
  'missing: five similar': () =>
    createInjector([numbered(5).map((key) => bind(key).toValue('')), bind<Named<number, 'port'>>().toValue(1)]).get<Dsn>(),
  'missing: the same name in a later argument': () =>
    createInjector(bind<Pair<Order, ShopUser>>().toValue({ label: '' })).get<Pair<Order, User>>(),
  'missing: the same generic name': () => {
    interface Pair<X, Y> {}
    return createInjector(bind<Pair<User, Order>>().toValue({})).get<import('./shop').Pair<User, Order>>();
  },
  'missing: a weak map': () => createInjector(declareMap<string, User>()).get<WeakMap<User, Order>>(),
  'missing: an iterator': () => createInjector(declareSet<User>()).get<SetIterator<User>>(),
  'missing: a readonly map': () =>
    createInjector([declareMap<string, User>(), bind<Pair<string, 1>>().toValue({ label: '' })]).get<
      ReadonlyMap<string, Order>
    >(),
  'missing: a set with another qualifier': () =>
    createInjector([declareSet<A>(), declareSet<Named<number, 'dsn'>>(), requires<Dsn | undefined>()]).get<
      Named<Set<string>, 'dsn'>
    >(),
  'missing: not an element': () =>
    createInjector([declareSet<User>(), smtp.for<Shop>(), decorate<Mailer>().withFactory((inner: Mailer) => inner)]),
  'missing: explicitBindings, unmarked': () => createInjector([], { explicitBindings: true }).get<Smtp>(),
  'missing: explicitBindings, a default': () => {
    interface Hinted extends ImplementedBy<Plain> {}
    return createInjector([], { explicitBindings: true }).get<Hinted>();
  },
  'missing: hidden among others': () =>
    createInjector([
      privateModule([bind(Plain), smtp]),
      privateModule([bind(Fake), requires<Mailer | undefined>()]),
    ]).get<Mailer>(),
  'duplicate: templates for a consumer': () =>
    createInjector(
      [1, 2].map(() =>
        forAll(<T>() =>
          bind<Repo<T>>()
            .to(SqlRepo<T>)
            .for<Shop>(),
        ),
      ),
    ),
  'invalid: a handler': () => createInjector(onMissing(() => smtp)).get<User>(),
  'invalid: a fixed key of a template': () =>
    createInjector(forAll(<T>() => privateModule([bind(SqlRepo<T>), smtp, expose<Mailer>()]))),
  'invalid: a template that varies': () =>
    createInjector(forAll(<T>() => (keyOf<T>() === keyOf<User>() ? smtp : bind(SqlRepo<T>)))).get<SqlRepo<User>>(),
  'invalid: no factory': () => createInjector(bind<User>().toFactory(undefined as unknown as () => User)),
  'invalid: a nameless class': () => keyOfClass([class {}][0]),
  'invalid: no scope': () => createInjector(bind(Smtp).in({} as never)),
  'invalid: nothing supplied': () => createInjector().openScope(RequestScope, undefined as never),
  'failed: a chain of 17': () =>
    createInjector(
      numbered(17).map((key, index, all) => (index < 16 ? bind(key).to(all[index + 1]) : bind(key).toFactory(boom))),
    ).get(numbered(1)[0]),
};

test.each(Object.keys(cases))('%s', async (name) => {
  expect((await rejected(Promise.resolve().then(cases[name]))).message).toMatchSnapshot();
});
