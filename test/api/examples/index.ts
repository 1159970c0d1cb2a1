// An example of each export of `typekey`, for docs/api. A comment after a `console.log` is what that prints.
import {
  type Binding,
  type BindingInfo,
  type Class,
  type Decoration,
  type DiscoverOptions,
  type Discovered,
  type Factory,
  type Graph,
  type ImplementedBy,
  type InjectableOptions,
  InjectionError,
  type InjectionPoint,
  type Injector,
  type InjectorOptions,
  type Interceptor,
  type Invocation,
  type Key,
  type Lifetime,
  type Method,
  type MethodTag,
  type Module,
  type Named,
  type OpenScope,
  type Problem,
  type ProvidedBy,
  type Provider,
  type Qualified,
  type Reified,
  RequestScope,
  type Rule,
  type Scope,
  SessionScope,
  Singleton,
  type Supplied,
  Transient,
  type Unbound,
  assisted,
  bind,
  collect,
  createInjector,
  customScope,
  declareMap,
  declareSet,
  decorate,
  decorateEach,
  defineScope,
  discover,
  drop,
  expose,
  forAll,
  inject,
  injectable,
  injected,
  inspect,
  intercept,
  intoMap,
  intoSet,
  keyOf,
  keyOfClass,
  matches,
  methodTag,
  mockUnbound,
  onBinding,
  onMissing,
  onProvision,
  onStart,
  onStop,
  override,
  overrideHidden,
  privateModule,
  provide,
  requestInjection,
  requires,
  supply,
  toDot,
  toMermaid,
} from 'typekey';

// Example: createInjector, InjectorOptions
{
  class Engine {}
  class Car {
    constructor(readonly engine: Engine) {}
  }

  const options: InjectorOptions = { stage: 'production' };
  const injector = createInjector([bind(Car), bind(Engine)], options);
  console.log(injector.get<Car>().engine instanceof Engine); // true
}

// Example: Injector
{
  const injector: Injector = createInjector(bind<number>().toValue(80));
  console.log(injector.get<number>(), injector.has<string>()); // 80 false
  console.log(injector.call((port: number) => port + 1)); // 81
  console.log(injector.child(bind<number>().toValue(443)).get<number>()); // 443
  await injector.dispose();
}

// Example: bind
{
  interface Clock {
    now(): number;
  }
  class FrozenClock implements Clock {
    now = () => 0;
  }

  const injector = createInjector(bind<Clock>().to(FrozenClock));
  console.log(injector.get<Clock>().now()); // 0
}

// Example: Unbound
{
  const unfinished: Unbound<string> = bind<string>();
  const injector = createInjector(unfinished.toAsyncFactory(async () => 'loaded'));
  console.log(await injector.getAsync<string>()); // loaded
}

// Example: Binding
{
  class Server {
    listening = false;
  }

  const server: Binding<Server> = bind(Server)
    .in(Singleton)
    .onStart((it) => (it.listening = true));
  const injector = createInjector(server);
  await injector.start();
  console.log(injector.get<Server>().listening); // true
}

// Example: provide
{
  const injector = createInjector([bind<number>().toValue(80), provide((port: number): string => `localhost:${port}`)]);
  console.log(injector.get<string>()); // localhost:80
}

// Example: Module, Rule
{
  const port: Rule = bind<number>().toValue(80);
  const web = (verbose: boolean): Module => [port, verbose && bind<string>().toValue('debug')];

  const injector = createInjector([web(false), port]);
  console.log(injector.get<number>(), injector.has<string>()); // 80 false
}

// Example: Class
{
  @injectable()
  class Cache {}

  const once = <T>(type: Class<T>) => bind(type).in(Singleton);
  const injector = createInjector(once(Cache));
  console.log(injector.get<Cache>() === injector.get<Cache>()); // true
}

// Example: Factory
{
  // With `satisfies`, the function keeps the types of its parameters, which are the keys to inject.
  const address = ((port: number) => `localhost:${port}`) satisfies Factory<string>;
  console.log(createInjector(bind<number>().toValue(80)).call(address)); // localhost:80
}

// Example: forAll
{
  interface Repo<T> {
    table: string;
  }
  interface User {}

  const repos = forAll(<T>() => bind<Repo<T>>().toFactory((key: Key<T>) => ({ table: key.name })));
  console.log(createInjector(repos).get<Repo<User>>().table); // User
}

// Example: injectable, InjectableOptions
{
  const options: InjectableOptions<Cache> = { scope: Singleton };
  @injectable(options)
  class Cache {}

  const injector = createInjector();
  console.log(injector.get<Cache>() === injector.get<Cache>()); // true
}

// Example: inject
{
  @injectable()
  class Server {
    port = inject<number>();
    host = inject<string | undefined>() ?? 'localhost';
  }

  const { host, port } = createInjector(bind<number>().toValue(80)).get<Server>();
  console.log(host, port); // localhost 80
}

// Example: injected, requestInjection
{
  class Widget {
    title = '';
    @injected() setTitle(title: string) {
      this.title = title;
    }
  }

  const widget = new Widget();
  createInjector([bind<string>().toValue('Shop'), requestInjection(widget)]);
  console.log(widget.title); // Shop
}

// Example: onStart, onStop
{
  const log: string[] = [];
  @injectable({ scope: Singleton })
  class Server {
    @onStart() listen() {
      log.push('listen');
    }
    @onStop() close() {
      log.push('close');
    }
  }

  const injector = createInjector(bind(Server));
  await injector.start();
  await injector.dispose();
  console.log(log.join()); // listen,close
}

// Example: Lifetime
{
  class Poller {
    constructor(readonly lifetime: Lifetime) {}
  }

  const injector = createInjector(bind(Poller).in(Singleton));
  const { signal } = injector.get<Poller>().lifetime;
  await injector.dispose();
  console.log(signal.aborted); // true
}

// Example: ImplementedBy
interface Mailer extends ImplementedBy<SmtpMailer> {
  protocol: string;
}
@injectable()
class SmtpMailer implements Mailer {
  protocol = 'smtp';
}

console.log(createInjector().get<Mailer>().protocol); // smtp

// Example: ProvidedBy
interface Database extends ProvidedBy<DatabaseProvider> {
  url: string;
}
@injectable()
class DatabaseProvider implements Provider<Database> {
  get(): Database {
    return { url: 'sqlite:memory' };
  }
}

console.log(createInjector().get<Database>().url); // sqlite:memory

// Example: Provider
{
  let count = 0;
  const tickets = createInjector(bind<number>().toFactory(() => ++count)).get<Provider<number>>();
  console.log(count, tickets.get(), tickets.get()); // 0 1 2
}

// Example: InjectionPoint
{
  interface Logger {
    prefix: string;
  }
  class Checkout {
    constructor(readonly logger: Logger) {}
  }

  const logger = bind<Logger>().toFactory(({ consumer }: InjectionPoint) => ({ prefix: consumer?.name ?? 'app' }));
  console.log(createInjector([logger, bind(Checkout)]).get<Checkout>().logger.prefix); // Checkout
}

// Example: Named, Qualified
{
  interface Admin {}
  type Port = Named<number, 'port'>;
  type AdminPort = Qualified<number, Admin>;

  const injector = createInjector([bind<Port>().toValue(80), bind<AdminPort>().toValue(9000)]);
  console.log(injector.get<Port>(), injector.get<AdminPort>()); // 80 9000
}

// Example: keyOf, Key
{
  const key: Key<Set<string>> = keyOf<Set<string>>();
  console.log(key.name, key.args[0] === keyOf<string>(), `${key}`); // Set true Set<string>
}

// Example: keyOfClass
{
  @injectable()
  class HomePage {}

  const injector = createInjector();
  const open = (page: Class<object>) => injector.get(keyOfClass(page));
  console.log(open(HomePage) instanceof HomePage); // true
}

// Example: Reified
{
  const typeName = <T>(key?: Reified<T>) => `${key}`;
  console.log(typeName<Map<string, number>>()); // Map<string, number>
}

// Example: matches
{
  const key = keyOf<Map<string, number>>();
  console.log(matches<Map<string, any>>(key), matches<Map<number, any>>(key)); // true false
}

// Example: Singleton, Transient
{
  class Pool {}
  class Query {}

  const injector = createInjector([bind(Pool).in(Singleton), bind(Query).in(Transient)]);
  console.log(injector.get<Pool>() === injector.get<Pool>()); // true
  console.log(injector.get<Query>() === injector.get<Query>()); // false
}

// Example: RequestScope, SessionScope
{
  class Cart {}
  class Transaction {}

  const session = createInjector([bind(Cart).in(SessionScope), bind(Transaction).in(RequestScope)]).openScope(SessionScope);
  const first = session.openScope(RequestScope);
  const second = session.openScope(RequestScope);
  console.log(first.get<Cart>() === second.get<Cart>()); // true
  console.log(first.get<Transaction>() === second.get<Transaction>()); // false
}

// Example: OpenScope
{
  const injector = createInjector(bind<string>().suppliedBy(RequestScope));
  const user = injector.get<Provider<string>>();

  const request: OpenScope = injector.openScope(RequestScope, supply<string>('Ada'));
  console.log(request.run(() => user.get())); // Ada
  await request.dispose();
}

// Example: supply, Supplied
{
  interface User {
    name: string;
  }

  const injector = createInjector(bind<User>().suppliedBy(RequestScope));
  const user: Supplied = supply<User>({ name: 'Ada' });
  console.log(injector.openScope(RequestScope, user).get<User>().name); // Ada
}

// Example: defineScope, Scope
{
  const JobScope: Scope = defineScope('JobScope');
  class Progress {}

  const job = createInjector(bind(Progress).in(JobScope)).openScope(JobScope);
  console.log(job.get<Progress>() === job.get<Progress>()); // true
}

// Example: customScope
{
  const cache = new Map<Key, any>();
  const Cached = customScope('Cached', (key, create) => () => cache.get(key) ?? cache.set(key, create()).get(key));

  let version = 0;
  const injector = createInjector(
    bind<number>()
      .toFactory(() => ++version)
      .in(Cached),
  );
  console.log(injector.get<number>(), injector.get<number>()); // 1 1
  cache.clear();
  console.log(injector.get<number>()); // 2
}

// Example: InjectionError, Problem
{
  const injector = createInjector(bind<number>().toFactory(() => JSON.parse('not a number')));
  try {
    injector.get<number>();
  } catch (error) {
    if (!(error instanceof InjectionError)) throw error;
    const { code, key }: Problem = error.problems[0];
    console.log(code, `${key}`, error.cause instanceof SyntaxError); // provision-failed number true
  }
}

// Example: override
{
  const app = [bind<string>().toValue('shop.example'), bind<number>().toValue(443)];
  const injector = createInjector(override(app, bind<string>().toValue('localhost')));
  console.log(injector.get<string>(), injector.get<number>()); // localhost 443
}

// Example: drop
{
  const metrics = bind<number>().toValue(443);
  const app = [metrics, intoSet<string>().toValue('captcha')];
  const injector = createInjector(override(app, [drop(metrics), drop<string[]>()]));
  console.log(injector.has<number>(), injector.get<string[]>().length); // false 0
}

// Example: overrideHidden
{
  class Client {
    constructor(readonly token: string) {}
  }

  const app = privateModule([bind<string>().toValue('secret'), bind(Client), expose<Client>()]);
  console.log(createInjector(overrideHidden(app, bind<string>().toValue('fake'))).get<Client>().token); // fake
}

// Example: mockUnbound
{
  interface Mailer {
    send(): string;
  }

  const injector = createInjector(mockUnbound((key) => ({ send: () => `mock of ${key}` })));
  console.log(injector.get<Mailer>().send()); // mock of Mailer
}

// Example: privateModule, expose
{
  class Client {
    constructor(readonly token: string) {}
  }

  const injector = createInjector(privateModule([bind<string>().toValue('secret'), bind(Client), expose<Client>()]));
  console.log(injector.get<Client>().token, injector.has<string>()); // secret false
}

// Example: requires
{
  const plugin = [requires<number>()];
  console.log(inspect(plugin).problems[0].code); // missing-binding
  console.log(inspect([plugin, bind<number>().toValue(80)]).problems.length); // 0
}

// Example: onMissing
{
  const env: Record<string, string> = { HOST: 'localhost' };
  const fromEnv = onMissing((key) => {
    const value = env[String(key.qualifier?.literal)];
    return value !== undefined && bind(key).toValue(value);
  });
  console.log(createInjector(fromEnv).get<Named<string, 'HOST'>>()); // localhost
}

// Example: intoSet
{
  const injector = createInjector([intoSet<string>().toValue('disk'), intoSet<string>().toValue('power').order(-1)]);
  console.log(injector.get<string[]>().join()); // power,disk
}

// Example: declareSet
{
  console.log(createInjector(declareSet<string>()).get<Set<string>>().size); // 0
}

// Example: intoMap
{
  const injector = createInjector([intoMap<string, number>('http').toValue(80), intoMap<string, number>('https').toValue(443)]);
  console.log(injector.get<Map<string, number>>().get('https')); // 443
}

// Example: declareMap
{
  const injector = createInjector([
    declareMap<string, number>({ permitDuplicates: true }),
    intoMap<string, number>('http').toValue(80),
    intoMap<string, number>('http').toValue(8080),
  ]);
  console.log(injector.get<Map<string, number>>().get('http')); // 8080
  console.log(injector.get<Map<string, Set<number>>>().get('http')?.size); // 2
}

// Example: collect
{
  interface Parser<T> {
    parse(text: string): T;
  }

  const injector = createInjector([
    bind<Parser<number>>().toValue({ parse: Number }),
    bind<Parser<boolean>>().toValue({ parse: Boolean }),
    collect<Parser<any>>(),
  ]);
  const parsers = injector.get<ReadonlyMap<Key, Parser<any>>>();
  console.log([...parsers.keys()].join()); // Parser<number>,Parser<boolean>
}

// Example: discover, Discovered, DiscoverOptions
export interface Loader {
  format: string;
}
@injectable()
export class YamlLoader implements Loader {
  format = 'yaml';
}

const found: readonly Discovered<Loader>[] = discover<Loader>('./*.ts', { declared: true } satisfies DiscoverOptions);
const loaders = found.map(({ key }) => intoSet<Loader>().to(key));
console.log(createInjector(loaders).get<Loader[]>()[0].format); // yaml

// Example: decorate, Decoration
{
  const loud: Decoration<string> = decorate<string>().withFactory((inner: string) => inner.toUpperCase());
  console.log(createInjector([bind<string>().toValue('hello'), loud]).get<string>()); // HELLO
}

// Example: decorateEach
{
  const loud = decorateEach<string>().withFactory((inner: string) => inner.toUpperCase());
  console.log(createInjector([intoSet<string>().toValue('hello'), loud]).get<string[]>()[0]); // HELLO
}

// Example: intercept, Interceptor, Invocation, Method
{
  class Logging implements Interceptor {
    invoke({ method, args, proceed }: Invocation) {
      return `${method.name}(${args}) = ${proceed()}`;
    }
  }
  class Prices {
    of(item: string) {
      return item.length;
    }
  }

  const logging = intercept((method: Method) => method.owner === keyOf<Prices>()).with(Logging);
  const prices = createInjector([bind(Prices), logging]).get<Prices>();
  console.log(prices.of('tea')); // of(tea) = 3
}

// Example: methodTag, MethodTag
{
  const role: MethodTag<string> = methodTag<string>('role');
  class Guard implements Interceptor {
    invoke({ method }: Invocation) {
      return `only for ${method.get(role)}`;
    }
  }
  class Orders {
    @role.with('admin') cancel() {
      return 'cancelled';
    }
  }

  const injector = createInjector([bind(Orders), intercept((method) => method.has(role)).with(Guard)]);
  console.log(injector.get<Orders>().cancel()); // only for admin
}

// Example: assisted
{
  class Invoice {
    constructor(
      readonly currency: string,
      readonly amount: number,
    ) {}
  }
  type MakeInvoice = (amount: number) => Invoice;

  const injector = createInjector([bind<string>().toValue('EUR'), assisted<MakeInvoice>().to(Invoice)]);
  const { amount, currency } = injector.get<MakeInvoice>()(50);
  console.log(amount, currency); // 50 EUR
}

// Example: onBinding, BindingInfo
{
  const heard: BindingInfo[] = [];
  createInjector([bind<number>().toValue(80), onBinding((binding) => heard.push(binding))]);
  console.log(`${heard[0].key}`, heard[0].origin, heard[0].scope.name); // number explicit Transient
}

// Example: onProvision
{
  const made: string[] = [];
  const trace = onProvision(({ key }, provision) => made.push(`${key} = ${provision()}`));
  createInjector([bind<number>().toFactory(() => 80), trace]).get<number>();
  console.log(made.join()); // number = 80
}

// Example: inspect, Graph
{
  const graph: Graph = inspect(provide((port: number): string => `localhost:${port}`));
  console.log(`${graph.bindings[0].key} needs ${graph.bindings[0].dependencies}`); // string needs number
  console.log(graph.problems[0].code); // missing-binding
}

// Example: toMermaid, toDot
{
  const graph = inspect([bind<number>().toValue(80), provide((port: number): string => `localhost:${port}`)]);
  console.log(toMermaid(graph).includes('n1 --> n0')); // true
  console.log(toDot(graph).includes('n1 -> n0;')); // true
}
