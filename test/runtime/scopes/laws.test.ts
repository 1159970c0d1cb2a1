// The laws of docs/scopes.md, in the cases that random families do not reach.
import { AsyncLocalStorage } from 'node:async_hooks';
import {
  type Injector,
  type Lifetime,
  type Module,
  type Provider,
  RequestScope,
  SessionScope,
  Singleton,
  bind,
  createInjector,
  customScope,
  decorate,
  inject,
  injectable,
  provide,
  supply,
} from 'typekey';
import { gate, idle, outline, problems, raise, rejected, thrown } from '../outcomes';
import { type A, Asks, type B, type C, type User } from '../shop';

let log: unknown[] = [];
beforeEach(() => void (log = []));
const note = (text: string) => () => void log.push(text);
const user = bind<User>().suppliedBy(RequestScope);
const requestOf = (injector: Injector, name: string) => injector.openScope(RequestScope, supply<User>({ name }));
const never = () => new Promise<never>(() => {});

function nameFrom(users: Provider<User>) {
  try {
    return users.get().name;
  } catch (error) {
    return outline(error as never)[0];
  }
}

describe('1: an object is built at home', () => {
  class Watcher {
    readonly later: Promise<string>;
    readonly now: string;
    constructor({ provider }: Asks<User>) {
      this.now = nameFrom(provider);
      this.later = idle().then(() => nameFrom(provider));
    }
  }

  test.each([
    [Singleton, 'out-of-scope: User'],
    [SessionScope, 'out-of-scope: User'],
    [RequestScope, 'Ann'],
  ])("in %j, its constructor, timers and hooks see %s, whoever's request is current", async (scope, name) => {
    for (const inRun of [false, true]) {
      log = [];
      const hook = async () => (await idle(), log.push(nameFrom(injector.get<Asks<User>>().provider)));
      const injector: Injector = createInjector([user, bind(Watcher).in(scope).onStart(hook).onStop(hook)]);
      const ann = requestOf(injector.openScope(SessionScope), 'Ann');
      const life = async () => {
        const { now, later } = ann.get<Watcher>();
        log.push(now, await later);
        await (scope === Singleton ? injector : ann).start();
        await injector.dispose();
      };
      await (inRun ? requestOf(injector, 'Bo').run(life) : life());
      expect(log).toEqual(Array(scope === SessionScope ? 3 : 4).fill(name));
    }
  });

  test("a singleton does not see another family's request", async () => {
    const other = createInjector(user);
    const users = other.get<Provider<User>>();
    const injector = createInjector(provide((): A => nameFrom(users)).in(Singleton));
    expect(requestOf(other, 'Ann').run(() => injector.get<A>())).toBe('out-of-scope: User');
  });

  test("a policy sees the asker's request, and the provider that its object holds is not tied to that", () => {
    const PerUser = customScope('PerUser', <T>(_key: unknown, create: () => T) => {
      let kept: T;
      return () => (log.push(injector.get<User>().name), (kept ??= create()));
    });
    const injector: Injector = createInjector([user, bind(Asks<User>).in(PerUser)]);
    const { provider } = requestOf(injector, 'Ann').get<Asks<User>>();
    expect([log, requestOf(injector, 'Bo').run(() => provider.get().name)]).toEqual([['Ann'], 'Bo']);
  });
});

describe('2: the scope that is asked answers', () => {
  class Report {
    constructor(
      readonly user: User,
      readonly users: Provider<User>,
    ) {}
  }

  test('a transient that the current request has filled in for stays with that request', () => {
    const injector = createInjector([user, bind(Report)]);
    for (const asked of [injector, injector.child([]), injector.openScope(SessionScope)]) {
      const report = requestOf(injector, 'Ann').run(() => asked.get<Report>());
      expect(requestOf(injector, 'Bo').run(() => [report.user.name, report.users.get().name])).toEqual(['Ann', 'Ann']);
    }
  });

  test("so it does for a singleton's provider that a transient uses, before and after an await", async () => {
    const injector = createInjector([
      user,
      provide(({ provider }: Asks<User>): A => provider.get().name),
      bind<B>().toAsyncFactory(async ({ provider }: Asks<User>) => (await idle(), provider.get().name)),
    ]);
    const ann = requestOf(injector, 'Ann');
    const ask = async () => [ann.get<A>(), await ann.getAsync<B>()];
    expect([await ask(), await requestOf(injector, 'Bo').run(ask)].flat()).toEqual(['Ann', 'Ann', 'Ann', 'Ann']);
  });

  test('plain classes say who needed an outer scope that is not open, and leave no context behind', () => {
    @injectable({ scope: SessionScope })
    class Cart {}
    @injectable({ scope: RequestScope })
    class Page {
      readonly cart = inject<Cart>();
    }
    const injector = createInjector();
    injector.openScope(SessionScope).openScope(RequestScope).get<Page>();
    expect(problems(() => injector.openScope(RequestScope).get<Page>())).toEqual(['out-of-scope: Page > Cart']);
    expect(problems(() => inject<Cart>())).toEqual(['no-injection-context: Cart']);
  });

  test('a request that has ended fills in for nobody, and hinders nobody', async () => {
    const injector = createInjector([user, provide((): A => 'a').in(SessionScope)]);
    const session = injector.openScope(SessionScope);
    const ann = requestOf(session, 'Ann');
    await ann.run(async () => {
      ann.get<User>();
      await ann.dispose();
      for (const asked of [injector, session]) expect(problems(() => asked.get<User>())).toEqual(['disposed: User']);
      expect(session.get<A>()).toBe('a');
    });
  });
});

describe('3: a request is one scope for the whole family', () => {
  const rules = provide((name: A, { name: own }: User): B => `${name} for ${own}`).in(RequestScope);

  test.each(['request', 'child'])("a child's object ends with the %s, before what it holds", async (first) => {
    const root = createInjector(user);
    const child = root.child([
      provide((): A => 'a')
        .in(Singleton)
        .onStop(note('a')),
      rules.onStop(note('b')),
    ]);
    const request = requestOf(root, 'Ann');
    expect(request.run(() => child.get<B>())).toBe('a for Ann');
    await (first === 'request' ? request : child).dispose();
    expect(log).toEqual(first === 'request' ? ['b'] : ['b', 'a']);
    await root.dispose();
    expect(log).toEqual(['b', 'a']);
  });

  test('its lifetime ends with the child too', async () => {
    const root = createInjector(user);
    const child = root.child(provide((lifetime: Lifetime): object => lifetime).in(RequestScope));
    const [first, second] = ['Ann', 'Bo'].map((name) => requestOf(root, name));
    const signals = [first, second].map((request) => request.run(() => (child.get<object>() as Lifetime).signal));
    await first.dispose();
    expect(signals.map(({ aborted }) => aborted)).toEqual([true, false]);
    await child.dispose();
    expect(signals[1].aborted).toBe(true);
  });

  test("a parent's binding that takes the injector gets the request that was opened on a child", () => {
    const root = createInjector([user, provide((injector: Injector): A => injector.get<User>().name)]);
    expect(requestOf(root.child([]), 'Ann').get<A>()).toBe('Ann');
  });
});

describe('4: a policy decides', () => {
  const tenant = new AsyncLocalStorage<string>();
  let evict: (name: string) => Promise<void>;
  const PerTenant = customScope('PerTenant', <T>(_key: unknown, create: () => T, release: (value: T) => Promise<void>) => {
    const kept = new Map<string | undefined, T>();
    evict = (name) => release(kept.get(name)!).finally(() => kept.delete(name));
    return () => kept.get(tenant.getStore()) ?? kept.set(tenant.getStore(), create()).get(tenant.getStore())!;
  });
  const connection = (connect: (name: string) => string = String) =>
    bind<A>()
      .toAsyncFactory(async () => (await idle(), connect(tenant.getStore()!)))
      .in(PerTenant);
  const askAll = (injector: Injector, names: string[]) => names.map((name) => tenant.run(name, () => injector.getAsync<B>()));
  const wrapper = provide((own: A): B => own).in(PerTenant);

  test('tenants that ask at once get their own, each built once, and no failure but their own', async () => {
    const injector = createInjector([connection((name) => (log.push(name), name === 'x' ? raise('down') : name)), wrapper]);
    const outcomes = askAll(injector, ['x', 'a', 'b', 'a', 'b']).map((each) => each.catch((error) => error.cause));
    expect([await Promise.all(outcomes), log]).toEqual([
      ['down', 'a', 'b', 'a', 'b'],
      ['x', 'a', 'b'],
    ]);
  });

  test('what it releases stops once, and a hook that throws rejects the release', async () => {
    const stop = (name: string) => (log.push(name), name === 'b' && raise('stuck'));
    const injector = createInjector(connection().onStop(stop));
    for (const name of ['a', 'b', 'c']) await tenant.run(name, () => injector.getAsync<A>());
    await Promise.all([evict('a'), evict('a')]);
    expect((await rejected(evict('b'))).cause).toBe('stuck');
    await injector.dispose();
    expect(log).toEqual(['a', 'b', 'c']);
  });

  test('one that wants two values at once does not get one twice', async () => {
    const Pair = customScope(
      'Pair',
      <T>(_key: unknown, create: () => T) =>
        () =>
          [create(), create()][0],
    );
    const injector = createInjector(
      bind<A>()
        .toAsyncFactory(async () => 'a')
        .in(Pair),
    );
    expect((await rejected(injector.getAsync<A>())).problems[0].code).toBe('async-required');
  });

  test('a value that it no longer wants when that arrives is stopped', async () => {
    let found: string | undefined;
    const Found = customScope(
      'Found',
      <T>(_key: unknown, create: () => T) =>
        () =>
          (found as T) ?? create(),
    );
    const built = bind<A>().toAsyncFactory(async () => ((found = 'found'), 'built'));
    const injector = createInjector(built.in(Found).onStop((text) => log.push(text)));
    expect(await injector.getAsync<A>()).toBe('found');
    await idle();
    expect(log).toEqual(['built']);
  });
});

describe('5: starting covers what the rules need', () => {
  @injectable({ scope: Singleton, onStart: note('redis') })
  class Redis {}

  test.each<[string, Module]>([
    ['a transient', provide((redis: Redis): A => '')],
    ['a provider', provide((redis: Provider<Redis>): A => '')],
    ["a request's object", provide((redis: Redis): A => '').in(RequestScope)],
  ])("a child starts its parent's object that %s needs", async (_, rules) => {
    await createInjector().child(rules).start();
    expect(log).toEqual(['redis']);
  });

  test("a child runs its parent's async factory that it needs, and no other", async () => {
    const async = (name: string) => async () => (log.push(name), name);
    const root = createInjector([
      bind<A>().toAsyncFactory(async('a')).in(Singleton),
      bind<B>().toAsyncFactory(async('b')).in(Singleton),
    ]);
    const child = root.child(provide((a: A): C => a));
    await child.start();
    expect([child.get<C>(), log]).toEqual(['a', ['a']]);
  });
});

describe('6: what an object could reach in life, it can reach while it stops', () => {
  const base = provide((): C => 'c')
    .eager()
    .onStop(note('c'));
  const sink = provide((c: C): B => 'b').onStop(note('b'));

  test.each([Singleton, RequestScope])(
    'in %j, what a provider first gives then stops next, before what that holds',
    async (scope) => {
      const batch = provide((sinks: Provider<B>): object => sinks).in(scope);
      const flush = async (sinks: object) => (await idle(), log.push(`flush to ${(sinks as Provider<B>).get()}`));
      const injector = createInjector([base, sink.in(scope), batch.onStop(flush)]);
      injector.openScope(RequestScope).get<object>();
      await injector.dispose();
      expect(log).toEqual(['flush to b', 'b', 'c']);
    },
  );

  test('so can a hook that asks the injector, and an async factory, while outsiders are refused', async () => {
    const { passed, open } = gate();
    const flush = async () => (await passed, log.push(await injector.getAsync<A>()));
    const injector: Injector = createInjector([
      base.onStop(flush),
      bind<A>()
        .toAsyncFactory(async () => 'a')
        .in(Singleton)
        .onStop(note('stop a')),
    ]);
    const provider = injector.get<Provider<C>>();
    const disposing = injector.dispose();
    await idle();
    expect([problems(() => injector.get<C>())[0], problems(() => provider.get())[0]].map((text) => text.split(':')[0])).toEqual([
      'disposed',
      'disposed',
    ]);
    open();
    await disposing;
    expect(log).toEqual(['a', 'stop a']);
  });

  test("a request's object that holds the injector can use it from a timer", async () => {
    const flush = (scope: object) =>
      new Promise((done) => setImmediate(() => done(log.push((scope as [Injector])[0].get<User>().name))));
    const request = requestOf(
      createInjector([
        user,
        provide((own: Injector): object => [own])
          .in(RequestScope)
          .onStop(flush),
      ]),
      'Ann',
    );
    request.get<object>();
    await request.dispose();
    expect(log).toEqual(['Ann']);
  });
});

describe('7: an object is disposed once, by its home', () => {
  class Pool {
    constructor(readonly name = 'pool') {}
    [Symbol.dispose]() {
      log.push(this.name);
    }
  }
  const literal = (): Pool => ({ name: 'pool', [Symbol.dispose]: note('pool') });
  const binding = (pool: Pool) =>
    new Proxy(pool, {
      get: (target: any, name) => (typeof target[name] === 'function' ? target[name].bind(target) : target[name]),
    });
  const sharing = (name: string): Pool => ({ name, [Symbol.dispose]: Pool.prototype[Symbol.dispose] });
  const tracing = (pool: Pool) =>
    new Proxy(pool, {
      get(target: any, name) {
        const value = target[name];
        return typeof value === 'function' ? () => idle().then(() => value.call(target)) : value;
      },
    });
  const own = (pool: Pool) =>
    new Proxy(pool, { get: (target: any, name) => (name === Symbol.dispose ? note('wrapper') : target[name]) });

  test.each<[string, () => Pool, (pool: Pool) => Pool, string[]]>([
    ['a proxy', () => new Pool(), (pool) => new Proxy(pool, {}), []],
    ['a proxy that binds methods', () => new Pool(), binding, []],
    [
      'a proxy of another target',
      () => new Pool(),
      (pool) => new Proxy({} as Pool, { get: (_, name) => pool[name as 'name'] }),
      [],
    ],
    ['a proxy of a frozen object', () => Object.freeze(new Pool()), (pool) => new Proxy(pool, {}), []],
    ['a proxy of a literal', literal, binding, []],
    ['Object.create', () => new Pool(), (pool) => Object.create(pool), []],
    ['a proxy that waits before it forwards', () => new Pool(), tracing, []],
    [
      'another frozen object of the class',
      () => Object.freeze(new Pool()),
      () => Object.freeze(new Pool('wrapper')),
      ['wrapper'],
    ],
    ['another literal with the same method', () => sharing('pool'), () => sharing('wrapper'), ['wrapper']],
    ['a proxy with a disposer of its own', () => new Pool(), own, ['wrapper']],
    ['another object of the class', () => new Pool(), () => new Pool('wrapper'), ['wrapper']],
  ])('%s', async (_, make, wrap, stopped) => {
    const root = createInjector([
      provide((): Pool => make()).in(Singleton),
      provide((pool: Pool): object => wrap(pool)).in(RequestScope),
    ]);
    const [request, child] = [root.openScope(RequestScope), root.child(decorate<Pool>().withFactory((pool: Pool) => wrap(pool)))];
    const names = Object.getOwnPropertyDescriptors(root.get<Pool>());
    request.get<object>();
    child.get<Pool>();
    await request.dispose();
    await child.dispose();
    expect([log.splice(0), Object.getOwnPropertyDescriptors(root.get<Pool>())]).toEqual([[...stopped, ...stopped], names]);
    await root.dispose();
    expect(log).toEqual(['pool']);
  });

  test("a decoration's copy closes nothing, and nor does a proxy of what the injector gave", async () => {
    const root = createInjector(provide((): Pool => literal()).eager());
    const child = root.child([
      decorate<Pool>().withFactory((pool: Pool) => ({ ...pool }) as Pool),
      provide((): object => new Proxy(root.get<Pool>(), {})).eager(),
    ]);
    child.get<Pool>();
    await child.dispose();
    expect(log).toEqual([]);
  });

  test('a disposer may close a constant itself', async () => {
    const closing = provide((pool: Pool): object => ({ [Symbol.dispose]: () => pool[Symbol.dispose]() }));
    await createInjector([bind<Pool>().toValue(literal()), closing.eager()]).dispose();
    expect(log).toEqual(['pool']);
  });

  test("a singleton may be a proxy of the current request's object", () => {
    const current = (users: Provider<User>): object => new Proxy({}, { get: (_, name) => users.get()[name as 'name'] });
    const injector = createInjector([user, provide(current).in(Singleton)]);
    expect(requestOf(injector, 'Ann').run(() => (injector.get<object>() as User).name)).toBe('Ann');
  });

  test('a proxy of a constant is never disposed, and one of a transient is', async () => {
    for (const rule of [bind<Pool>().toValue(new Pool('constant')), provide((): Pool => new Pool('transient'))])
      await createInjector([rule, provide((pool: Pool): object => new Proxy(pool, {})).eager()]).dispose();
    expect(log).toEqual(['transient']);
  });

  test("a decoration's onStop takes the place of the wrapper's disposer, and needs a scope", async () => {
    const decoration = decorate<Pool>()
      .withFactory((_: Pool) => new Pool('wrapper'))
      .onStop(({ name }) => log.push(`stop ${name}`));
    const injector = createInjector([bind(Pool).in(Singleton), decoration]);
    injector.get<Pool>();
    await injector.dispose();
    expect(log).toEqual(['stop wrapper', 'pool']);
    expect(problems(() => createInjector([bind(Pool), decoration]))).toEqual(['invalid-rule: Pool']);
  });
});

describe('8: shutdown drains first', () => {
  class Server {
    constructor(
      readonly injector: Injector,
      readonly lifetime: Lifetime,
    ) {}
    async [Symbol.asyncDispose]() {
      await idle();
      log.push([this.lifetime.signal.aborted, requestOf(this.injector, 'Ann').get<User>().name]);
    }
  }

  test('every server of the family stops before any lifetime ends', async () => {
    const root = createInjector([user, bind(Server).eager()]);
    const signals = [root, root.child(bind(Server).eager()).child(bind(Server).eager()), requestOf(root, 'Bo')].map(
      (each) => each.get<Lifetime>().signal,
    );
    for (const signal of signals) signal.addEventListener('abort', note('abort'));
    await root.dispose();
    expect(log).toEqual([...Array(3).fill([false, 'Ann']), 'abort', 'abort', 'abort']);
  });

  test('a server that has started drains while another waits in its onStart, which the abort then ends', async () => {
    const aborted = ({ signal }: Lifetime) => new Promise((end) => signal.addEventListener('abort', end));
    const waiting = provide((_: Server, lifetime: Lifetime): object => [lifetime]).in(Singleton);
    const root = createInjector([
      user,
      bind(Server).in(Singleton).onStart(note('listen')),
      waiting.onStart((own) => aborted((own as Lifetime[])[0])),
    ]);
    const starting = rejected(root.child(provide((_: object): A => '')).start());
    await idle();
    await Promise.all([root.dispose(), starting]);
    expect(log).toEqual(['listen', [false, 'Ann']]);
  });

  test('a lifetime that is first read after the end has ended', async () => {
    const request = createInjector().openScope(RequestScope);
    const lifetime = request.call(() => inject<Lifetime>());
    await request.dispose();
    expect(lifetime.signal.aborted).toBe(true);
  });
});

describe('9: failure is told at once', () => {
  const failing = bind<A>().toAsyncFactory(async () => raise('down'));

  test('also behind one object; what comes later is stopped, and dispose waits for that', async () => {
    const { passed, open } = gate();
    const slow = bind<B>().toAsyncFactory(async ({ signal }: Lifetime) => (await passed, `aborted: ${signal.aborted}`));
    const injector = createInjector([
      failing.in(Singleton),
      slow.in(Singleton).onStop((text) => (log.push(text), raise('stuck'))),
      provide((a: A, b: B): C => a + b).eager(),
    ]);
    expect((await rejected(injector.start())).cause).toBe('down');
    const disposing = rejected(injector.dispose());
    await idle();
    open();
    expect([(await disposing).cause, log]).toEqual(['stuck', ['aborted: true']]);
  });

  test("what a child has started in its parent lives on, and the parent's hook that failed is not stopped", async () => {
    const root = createInjector([
      provide((): B => 'b')
        .in(Singleton)
        .onStart(note('+b'))
        .onStop(note('-b')),
      provide((b: B): A => 'a')
        .in(Singleton)
        .onStart(() => raise('down'))
        .onStop(note('-a')),
      provide((a: A): object => [a])
        .in(Singleton)
        .onStart(note('+next'))
        .onStop(note('-next')),
    ]);
    await rejected(root.child(provide((a: object): C => '')).start());
    expect([log, root.get<B>()]).toEqual([['+b'], 'b']);
    await root.dispose();
    expect(log).toEqual(['+b', '-b']);
  });

  test('a factory that gives up at the abort is no second problem', async () => {
    const waiting = ({ signal }: Lifetime) => new Promise<string>((_, reject) => signal.addEventListener('abort', reject));
    const rules = [failing, bind<B>().toAsyncFactory(waiting), bind<C>().toAsyncFactory(never)];
    expect((await rejected(createInjector(rules.map((each) => each.in(Singleton))).start())).problems).toHaveLength(1);
  });
});

describe('a value that is supplied late', () => {
  test('is there from then on, once', () => {
    const request = createInjector([user, bind<A>().suppliedBy(RequestScope)]).openScope(RequestScope);
    expect(problems(() => request.get<User>())).toEqual(['missing-supply: User']);
    request.supply(supply<User>({ name: 'Ann' }));
    expect(problems(() => request.supply(supply<A>('a'), supply<User>({ name: 'Bo' })))).toEqual(['duplicate-binding: User']);
    expect([request.get<User>().name, thrown(() => request.get<A>()).problems[0].code]).toEqual(['Ann', 'missing-supply']);
  });

  test('is refused if no binding takes it, or its scope has ended', async () => {
    const request = createInjector(user).openScope(RequestScope);
    expect(thrown(() => request.supply(supply<A>('a'))).problems[0].code).toBe('invalid-rule');
    await request.dispose();
    expect(problems(() => request.supply(supply<User>({ name: 'Ann' })))).toEqual(['disposed']);
  });
});
