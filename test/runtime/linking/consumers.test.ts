import {
  type InjectionPoint,
  type Module,
  type Named,
  type Provider,
  type Reified,
  Singleton,
  bind,
  createInjector,
  decorate,
  inject,
  injectable,
  keyOf,
  provide,
} from 'typekey';
import { problems } from '../outcomes';
import { type A, Asks, type B, Fake, Keeps, type Mailer, Needs, Smtp, type User } from '../shop';

class Log {
  constructor(readonly point: InjectionPoint) {}
}
interface Logger {
  readonly point: InjectionPoint;
}
@injectable()
class Worker {
  readonly field = inject<Logger>();
  constructor(
    readonly direct: Logger,
    readonly lazy: Provider<Logger>,
    readonly promised: Promise<Logger>,
    readonly maybe?: Logger,
  ) {}
}
const show = ({ point }: Logger) => `${point.key} ${point.consumer} ${point.parameter}`;
const mailers = [bind<Mailer>().to(Smtp), bind<Mailer>().to(Fake).for<Needs<Mailer>>()];

test('a binding for a consumer serves only its own dependencies', () => {
  const injector = createInjector([mailers, bind<Mailer>().to(Fake).for<Needs<Keeps<Mailer>>>()]);
  const found = [injector.get<Needs<Mailer>>().value, injector.get<Needs<Keeps<Mailer>>>().value.value, injector.get<Mailer>()];
  expect(found.map((each) => each.send())).toEqual(['fake', 'smtp', 'smtp']);
});

test('it reaches providers, optionals, factories, and a class under either key', () => {
  const fakeFor = <T>(consumer?: Reified<T>) => bind<Mailer>().to(Fake).for<T>();
  const injector = createInjector([
    [
      fakeFor<Asks<Mailer>>(),
      fakeFor<Keeps<Mailer | undefined>>(),
      fakeFor<A>(),
      fakeFor<B>(),
      fakeFor<Named<Needs<Mailer>, 'x'>>(),
    ],
    provide((mailer: Mailer): A => mailer.send()),
    provide((): B => inject<Mailer>().send()),
    bind<Named<Needs<Mailer>, 'x'>>().toConstructor(Needs<Mailer>),
  ]);
  expect(injector.get<Asks<Mailer>>().provider.get().send()).toBe('fake');
  expect(injector.get<Keeps<Mailer | undefined>>().value!.send()).toBe('fake');
  expect(injector.get<Named<Needs<Mailer>, 'x'>>().value.send()).toBe('fake');
  expect([injector.get<A>(), injector.get<B>(), injector.has<Mailer>()]).toEqual(['fake', 'fake', false]);
});

test('it may link to the general binding, and a nearer injector beats it', () => {
  expect(createInjector([bind(Smtp), bind(Smtp).for<Needs<Smtp>>().in(Singleton)]).get<Needs<Smtp>>().value).toBeInstanceOf(Smtp);
  expect(createInjector(mailers).child(bind<Mailer>().to(Smtp)).get<Needs<Mailer>>().value.send()).toBe('smtp');
  expect(createInjector(mailers[0]).child(mailers[1]).get<Needs<Mailer>>().value.send()).toBe('fake');
});

test('creation checks it, and finds two of them', () => {
  expect(problems(() => createInjector(bind<Mailer>().to<Smtp>().for<User>()))).toEqual(['missing-binding: Mailer > Smtp']);
  expect(problems(() => createInjector([mailers, bind<Mailer>().to(Smtp).for<Needs<Mailer>>()]))).toEqual([
    'duplicate-binding: Mailer',
  ]);
});

test.each<[string, Module]>([
  ['a factory', provide((point: InjectionPoint): Logger => ({ point }))],
  ['a link', bind<Logger>().to(Log)],
  ['a decoration', [bind<Logger>().to(Log), decorate<Logger>().withFactory((inner: Logger) => inner)]],
  ['an async factory', bind<Logger>().toAsyncFactory(async (point: InjectionPoint) => ({ point }))],
])('InjectionPoint tells who asked, through %s', async (kind, module) => {
  const injector = createInjector(module);
  const worker = await injector.getAsync<Worker>();
  expect(
    [worker.field, worker.direct, await worker.promised, worker.maybe!, await injector.getAsync<Logger>()].map(show),
  ).toEqual([
    'Logger Worker field',
    'Logger Worker direct',
    'Logger Worker promised',
    'Logger Worker maybe',
    'Logger undefined undefined',
  ]);
});

test('InjectionPoint is told through a provider, and where nobody asks', () => {
  const injector = createInjector(bind<Logger>().to(Log));
  expect(show(injector.get<Worker>().lazy.get())).toBe('Logger Worker lazy');
  expect(injector.get<InjectionPoint>()).toStrictEqual({
    key: keyOf<InjectionPoint>(),
    consumer: undefined,
    parameter: undefined,
  });
});
