// Each program prints the same with the linker and compiled.
import { IMPORTS, STRICT, bothWays, combinations, projectOf } from './programs';

const TYPES = `interface Db { name: string } interface Repo<T> { of?: T } interface User { user: 1 } interface Order { order: 1 }
type A = Named<string, 'a'>; type B = Named<string, 'b'>;
class Sql { name = 'sql'; } class Memory { name = 'memory'; }
class Shop { constructor(readonly db: Db) {} }
const log: unknown[] = [];
`;

const PROGRAMS: Record<string, [form: string, flags: string[], main: string]> = {
  'classes, values, factories, providers and defaults': [
    'plain',
    [],
    `interface Clock extends ImplementedBy<System> { now: number } class System { now = 1; }
    interface Id extends ProvidedBy<Ids> { id: number } class Ids { get(): Id { return { id: 7 }; } }
    @injectable({ scope: Singleton }) class Cache { constructor(readonly clock: Clock, readonly id: Id, readonly user?: User) {} }
    @injectable() class Page { readonly cache = inject<Cache>(); readonly order = inject<Order | null>(); constructor(readonly shop: Shop, readonly key: Key<Repo<User>>) {} }
    @injectable() class Broken { constructor() { throw new RangeError('no'); } }
    const injector = createInjector([bind<Db>().to(Sql).in(Singleton), bind(Shop), bind<A>().toValue('a').asDefault(), provide((a: A): B => a + 'b'),
      bind<Named<Cache, 'own'>>().toConstructor(Cache), bind<Named<number | undefined, 'none'>>().toFactory(() => void log.push('once') as never).in(Singleton)]);
    await show(() => [injector.get<Page>(), injector.get(Page), injector.get<B>(), injector.get<Named<Cache, 'own'>>(), injector.get(keyOf<Db>())]);
    await show(() => [injector.get<Named<number | undefined, 'none'>>(), injector.get<Named<number | undefined, 'none'>>(), log]);
    await show(() => injector.get<Broken>());`,
  ],
  'conditions among bindings, classes and scopes': [
    'plain',
    ['a', 'b', 'c'],
    `const [a, b, c] = [flag('a'), flag('b'), flag('c')];
    @injectable({ scope: c ? Singleton : Transient }) class Page { constructor(readonly shop: Shop, readonly a?: A) {} }
    const drivers = { sql: Sql, memory: Memory };
    const injector = createInjector([bind<Db>().to(a ? Sql : Memory), bind(Shop).in(b ? Singleton : Transient), c && bind<A>().toValue('a'),
      bind<Named<Db, 'picked'>>().to(drivers[b ? 'sql' : 'memory'])]);
    await show(() => [injector.get<Page>(), injector.get<Page>(), injector.get<Shop>(), injector.get<Named<Db, 'picked'>>()]);`,
  ],
  'templates, with constraints, closures and targets that differ by type': [
    'plain',
    ['a'],
    `class Table<T> { of?: T; constructor(readonly key: Key<T>) {} } class Short<T> { of?: T }
    const make = () => ({ inferred: 1 }); type Row = ReturnType<typeof make>;
    interface Name<T> { text: string } interface Pair<X, Y> { text: string }
    const injector = createInjector([
      forAll(<T,>() => (keyOf<T>().name === 'Order' ? bind<Repo<T>>().to(Short<T>) : bind<Repo<T>>().to(Table<T>).in(Singleton))),
      forAll(<T,>() => bind<Name<T>>().toValue({ text: keyOf<T>().name })),
      flag('a') && forAll(<T extends string>() => bind<Name<T>>().toValue({ text: 'text' })),
      forAll(<X,>() => forAll(<Y,>() => bind<Pair<X, Y>>().toValue({ text: keyOf<X>().name + keyOf<Y>().name })))]);
    await show(() => [injector.get<Repo<User>>(), injector.get<Repo<User>>(), injector.get<Repo<Order>>(), injector.get<Name<Row>>(), injector.get<Name<'x'>>(), injector.get<Pair<User, Order>>()]);`,
  ],
  'scopes, supplied values and disposal': [
    'plainScopes',
    ['a'],
    `class Pool { [Symbol.dispose]() { log.push('pool'); } }
    @injectable({ scope: SessionScope, onStop: () => log.push('session') }) class Session { constructor(readonly pool: Pool) {} }
    @injectable({ scope: RequestScope }) class Tx { readonly a = inject<A>(); constructor(readonly session: Session) {} async [Symbol.asyncDispose]() { log.push('tx ' + this.a); if (flag('a')) throw 'stuck'; } }
    const injector = createInjector([bind(Pool).in(Singleton), bind<A>().suppliedBy(RequestScope), provide((pool: Pool): Named<Pool, 'same'> => pool).in(RequestScope)]);
    const session = injector.openScope(SessionScope);
    const one = session.openScope(RequestScope, supply<A>('1')), two = session.openScope(RequestScope), bare = injector.openScope(RequestScope);
    // typekey-ignore
    await show(() => two.get<Tx>());
    two.supply(supply<A>('2'));
    await show(() => [two.get<Tx>(), one.get<Tx>(), one.get<Tx>(), one.get<Named<Pool, 'same'>>()]);
    // typekey-ignore
    await show(() => bare.get<Tx>());
    await show(() => void two.supply(supply<A>('3')));
    await show(() => void injector.openScope(RequestScope, supply<B>('b')));
    await show(() => one.dispose());
    await show(() => one.get<Tx>());
    await show(() => injector.dispose());
    await show(() => two.get<Tx>());
    await show(() => log);`,
  ],
  'collections, with an order and entries that only run time knows': [
    'injector',
    ['a', 'b'],
    `const word = (text: string) => intoSet<A>().toValue(text);
    const shared = word('shared');
    const injector = createInjector([word('one'), intoSet<A>().toFactory(() => 'two').order(flag('a') ? -1 : 1), flag('b') && word('three'), shared, word('four'),
      flag('a') && intoSet<Db>().to(Sql).in(Singleton), flag('b') && intoSet<Db>().to(Memory),
      intoMap<string, number>(String(flag('a'))).toValue(1), intoMap<string, number>('true').toValue(2), declareMap<string, number>({ permitDuplicates: true }),
      bind<Repo<User>>().toValue({}), flag('a') && bind<Repo<Order>>().toValue({}), collect<Repo<any>>(), forAll(<T,>() => intoSet<Repo<T>>().toValue({ of: keyOf<T>().name as T }))]);
    await show(() => [injector.get<A[]>(), injector.get<Set<Provider<A>>>().size, injector.get<Db[] | undefined>(), injector.get<ReadonlySet<Db> | undefined>(), injector.has<Db[]>()]);
    await show(() => [injector.get<Map<string, number>>(), injector.get<Map<string, Set<number>>>(), injector.get<ReadonlyMap<Key, Repo<any>>>(), injector.get<Repo<User>[]>()]);
    await show(() => injector.child([word('child').order(-5), shared]).get<A[]>());`,
  ],
  'wrappers, of bindings and of elements': [
    'injector',
    ['a', 'b'],
    `class Timed { name = 'timed'; constructor(readonly inner: Db) {} } class Late { name = 'late'; inner; constructor(inner: Provider<Db>) { this.inner = inner.get(); } }
    const suffix = (text: string) => decorate<A>().withFactory((a: A) => a + text);
    const injector = createInjector([flag('a') ? bind<Db>().to(Sql).in(Singleton) : bind<Db>().to(Memory), flag('b') && decorate<Db>().with(Timed), decorate<Db>().with(Late),
      bind<A>().toValue('a'), flag('a') && suffix('1'), decorate<A>().withFactory((a: A, db: Db) => a + db.name), suffix('2'),
      intoSet<B>().toValue('b'), decorateEach<B>().withFactory((b: B) => b + '!')]);
    const child = injector.child([suffix('3'), decorate<Db>().with(Timed), decorateEach<B>().withFactory((b: B) => b + '?')]);
    await show(() => [injector.get<Db>(), injector.get<Db>(), child.get<Db>(), child.get<Db>(), injector.get<A>(), child.get<A>(), injector.get<B[]>(), child.get<Set<B>>()]);`,
  ],
  'overrides, drops and private modules': [
    'injector',
    ['a', 'b'],
    `const leg = <N extends string>(db: Module, name?: Reified<N>) => privateModule([db, bind<Named<Shop, N>>().to(Shop), expose<Named<Shop, N>>()]);
    const first = intoSet<A>().toValue('first');
    const base = [flag('a') && leg<'left'>(bind<Db>().to(Sql)), leg<'right'>(bind<Db>().to(Memory)), first, intoSet<A>().toValue('second'), intoSet<B>().toValue('b'),
      intoMap<string, number>('x').toValue(1).order(2), intoMap<string, number>('y').toValue(2), intoMap<string, number>('z').toValue(3),
      privateModule([requires<A[]>(), provide((all: A[], b?: B[]): User => [all, b] as never), expose<User>()], { sealed: true })];
    const changes = [flag('b') && drop(first), drop<B[]>(), intoMap<string, number>(flag('b') ? 'x' : 'y').toValue(9), flag('b') && bind<Db>().toValue({ name: 'fake' })];
    const injector = createInjector(overrideHidden(base, changes));
    await show(() => [injector.get<Named<Shop, 'left'> | undefined>(), injector.get<Named<Shop, 'right'>>(), injector.get<A[]>(), injector.get<B[]>(), injector.get<Map<string, number>>(), injector.get<User>(), injector.has<Db>()]);`,
  ],
  'a private module for each type': [
    'injector',
    [],
    `const injector = createInjector(forAll(<T,>() => privateModule([bind<A>().toValue(keyOf<T>().name), provide((a: A): Repo<T> => ({ of: a as T })).in(Singleton), expose<Repo<T>>()])));
    await show(() => [injector.get<Repo<User>>(), injector.get<Repo<Order>>(), injector.get<Repo<User>>(), injector.has<A>()]);`,
  ],
  'who asks: for, injection points, type arguments, helpers, methods and calls': [
    'injector',
    [],
    `interface Log { text: string }
    const helper = () => inject<Db>();
    class Base<T> { readonly repo = inject<Repo<T>>(); }
    @injectable() class Report<T> extends Base<T[]> { readonly db = helper(); logged?: Log; constructor(readonly log: Provider<Log>) { super(); } @injected() use(log: Log) { this.logged = log; } }
    class Widget { db?: Db; @injected() use(db: Db) { this.db = db; } }
    const injector = createInjector([bind<Db>().to(Sql), bind<Db>().to(Memory).for<Shop>(), bind(Shop), bind<Db>().toValue({ name: 'own' }).for<Report<User>>(),
      provide(({ key, consumer, parameter }: InjectionPoint): Log => ({ text: [key, consumer, parameter].join() })), forAll(<T,>() => bind<Repo<T>>().toValue({ of: String(keyOf<T>()) as T })),
      bind<Order | undefined>().toValue(undefined)]);
    await show(() => [injector.get<Shop>(), injector.get<Report<User>>(), injector.get<Report<Order>>().db, injector.get<Report<User>>().log.get(), injector.get<Log>(), injector.get<Order | null>()]);
    await show(() => [injector.call((shop: Shop) => [shop, inject<Db>()]), injector.injectMembers(new Widget())]);`,
  ],
  'assisted factories and interceptors': [
    'injector',
    ['a'],
    `class Invoice { constructor(readonly db: Db, readonly total: number) {} sum() { return this.total; } }
    class Twice implements Interceptor { invoke(call: Invocation) { log.push(call.method.owner); return 2 * (call.proceed() as number); } }
    @injectable() class More implements Interceptor { invoke(call: Invocation) { return 1 + (call.proceed() as number); } }
    const injector = createInjector([bind<Db>().to(Sql), assisted<(total: number) => Invoice>().to(Invoice), assisted<{ make(total: number): Invoice }>().to(Invoice),
      flag('a') && intercept(({ name }) => name === 'sum').with(More), intercept(({ name }) => name === 'sum').with(Twice)]);
    await show(() => [injector.get<(total: number) => Invoice>()(3).sum(), injector.get<{ make(total: number): Invoice }>().make(4), log]);`,
  ],
  'async factories, eager objects, hooks, policies and a stage': [
    'injector',
    ['a'],
    `const Each = customScope('Each', (key, create) => () => (log.push(key), create()));
    @injectable({ scope: Singleton }) class Server { constructor(injector: Injector, db: Promise<Db>, life: Lifetime) { log.push('server'); life.signal; } @onStart() up() { log.push('up'); } @onStop() down() { log.push('down'); } }
    @injectable({ eager: true }) class Early { constructor() { log.push('early'); } }
    class Lazy<T> { of?: T; constructor(early: Early) {} }
    const injector = createInjector([bind(Server), bind<Db>().toAsyncFactory(async () => new Sql()).in(Singleton).onStart(() => log.push('open')).onStop(() => log.push('close')),
      bind<A>().toFactory(() => 'a').in(Each), flag('a') && forAll(<T,>() => bind<Repo<T>>().to(Lazy<T>)), provide((): B => String(log.push('b'))).in(Singleton)], { stage: 'production' });
    await show(() => [...log]);
    await injector.start();
    await show(async () => [await injector.getAsync<Db>(), injector.get<A>()]);
    await injector.dispose();
    await show(() => log);`,
  ],
};

const WITH_LIFETIME = { 'src/signal.d.ts': 'interface AbortSignal {}' };

test.each(Object.keys(PROGRAMS))('%s', (name) => {
  const [form, flags, main] = PROGRAMS[name];
  const { code, outputs } = bothWays(TYPES + main, combinations(...flags), WITH_LIFETIME);
  expect(/return __tk\.(plain|plainScopes|injector)\(/.exec(code)![1]).toBe(form);
  expect(new Set(outputs).size).toBeGreaterThan(Math.min(flags.length, 1));
});

test('a hook that awaits its own injector gets the full laws, through a helper too', () => {
  const main = `class Pool {}
    const shutDown = (): Promise<void> => injector.dispose();
    const injector: Injector = createInjector(bind(Pool).in(Singleton).onStop(() => shutDown()));
    injector.get<Pool>();
    await show(() => injector.dispose());`;
  expect(bothWays(main).outputs[0]).toMatch(/^InjectionError hook-failed InjectionError: cycle/);
});

test('an injector under typekey-ignore is left to the linker, and shares rules and classes with a compiled one', () => {
  const project = projectOf({
    'src/main.ts': `import { Singleton, bind, createInjector, decorate, forAll, injectable, intoSet, mockUnbound, override } from 'typekey';
      interface Db { name: string } interface Repo<T> { of?: T }
      @injectable({ scope: Singleton }) class Shop { constructor(readonly db: Db, readonly repo: Repo<Db>, readonly words: string[]) {} }
      const rules = [bind(Shop), intoSet<string>().toValue('a'), forAll(<T,>() => bind<Repo<T>>().toValue({}))];
      const real = [bind<Db>().toValue({ name: 'real' }), decorate<Db>().withFactory((db: Db) => ({ name: db.name + '!' }))];
      console.log(JSON.stringify(createInjector(override(rules, real)).get<Shop>()));
      // typekey-ignore
      const mocked = createInjector([rules, mockUnbound(() => ({ name: 'mock' }))]);
      console.log(mocked.get<Shop>().db.name);`,
  });
  expect(project.run()).toEqual(['{"db":{"name":"real!"},"repo":{},"words":["a"]}', 'mock']);
});

test.each(['Singleton', 'Transient', 'RequestScope'])('a chain of 1,000 classes in %s works', (scope) => {
  const classes = Array.from(
    { length: 1000 },
    (_, at) =>
      `@injectable({ scope: ${scope} }) class C${at + 1} { depth: number; constructor(below: C${at}) { this.depth = below.depth + 1; } }`,
  );
  const injector = `createInjector()${scope === 'RequestScope' ? '.openScope(RequestScope)' : ''}`;
  const main = `@injectable() class C0 { depth = 0; }\n${classes.join('\n')}\nconsole.log(${injector}.get<C1000>().depth);`;
  expect(projectOf({ 'src/main.ts': IMPORTS + main }).run()).toEqual(['1000']);
});

test('a key that the program does not ask for is missing, whatever its id', () => {
  const main = `const injector = createInjector(bind<string>().toValue('a'));
    const keys = [keyOf<string>(), keyOf<0>(), keyOf<Date>()];
    // typekey-ignore
    for (const key of keys.reverse()) await show(() => injector.get(key as Key<unknown>));`;
  expect(bothWays(main).outputs).toEqual([`${'InjectionError missing-binding undefined\n'.repeat(2)}a\n`]);
});

test("another project's injector says why it can't use a compiled application's rules and classes", () => {
  const application = projectOf({
    'package.json': { name: 'first', type: 'module', main: 'out/index.js', peerDependencies: { typekey: '*' } },
    'src/index.ts': `import { type Module, bind, createInjector, injectable } from 'typekey';
      @injectable() export class Db {}
      export const rules: Module = [bind<string>().toValue('a')];
      createInjector(rules);`,
  });
  application.write({ 'tsconfig.json': application.read('tsconfig.json').replace('"strict":', '"declaration":true,$&') });
  expect(application.compile()).toEqual([]);
  const files = ['package.json', 'out/index.js', 'out/index.d.ts'].map((name) => [
    `node_modules/first/${name}`,
    application.read(name),
  ]);
  const main = `import { createInjector } from 'typekey'; import { Db, rules } from 'first';
    for (const use of [() => createInjector(rules), () => createInjector().get<Db>()])
      try { use(); } catch (error) { console.log(String(error).split('\\n').at(-1)); }`;
  expect(projectOf({ ...Object.fromEntries(files), 'src/main.ts': main }, { ...STRICT, checkGraph: false }).run()).toEqual([
    '  Its project has "compile": true, so it serves only the injectors there. Move it to a library.',
    '  Its project has "compile": true, so it serves only the injectors there. Move Db to a library.',
  ]);
});

test("a compiled library's rules and classes", () => {
  const library = projectOf(
    {
      'package.json': { name: 'lib', type: 'module', main: 'out/index.js', peerDependencies: { typekey: '*' } },
      'src/index.ts': `import { type Injector, type Key, type Module, Singleton, bind, decorate, expose, forAll, inject, injectable, intoSet, onStart, override, privateModule } from 'typekey';
        export interface Config { name: string } export interface Repo<T> { key: Key<T> } export interface Log { lines: string[] }
        class Table<T> { constructor(readonly key: Key<T>) {} }
        @injectable({ scope: Singleton }) export class Client { readonly config = inject<Config>(); started = false; @onStart() start() { this.started = true; } }
        @injectable() export class Extra {}
        @injectable() export class Finder { #injector; constructor(injector: Injector) { this.#injector = injector; } find() { return this.#injector.has<Extra>() && this.#injector.get<Extra>(); } }
        export const library = (own: Module): Module => override([
          bind<Config>().toValue({ name: 'default' }), bind(Client), forAll(<T,>() => bind<Repo<T>>().to(Table<T>).in(Singleton)), intoSet<string>().toValue('lib').order(1),
          privateModule([bind<number>().toValue(1), bind<Log>().toFactory((n: number) => ({ lines: [String(n)] })), expose<Log>()]),
          decorate<Log>().withFactory((log: Log) => ({ lines: [...log.lines, 'wrapped'] }))], own);`,
    },
    STRICT,
  );
  library.write({ 'tsconfig.json': library.read('tsconfig.json').replace('"strict":', '"declaration":true,$&') });
  expect(library.compile()).toEqual([]);
  const files = Object.fromEntries(
    ['package.json', 'out/index.js', 'out/index.d.ts'].map((name) => [`node_modules/lib/${name}`, library.read(name)]),
  );
  const main = `import { type Client, type Config, type Finder, type Log, type Repo, library } from 'lib';
    const injector = createInjector(library([flag('a') && bind<Config>().toValue({ name: 'mine' }), intoSet<string>().toValue('app')]));
    await injector.start();
    await show(() => [injector.get<Client>(), injector.get<Repo<Date>>(), injector.get<Log>(), injector.get<string[]>(), injector.get<Finder>().find()]);`;
  expect(bothWays(main, combinations('a'), files).outputs[1]).toBe(
    'Array(Client(Object(mine) true) Table(key Date) Object(Array(1 wrapped)) Array(app lib) Extra())\n',
  );
});
