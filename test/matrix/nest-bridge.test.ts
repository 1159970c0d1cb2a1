// The bridge to Nest, in a real Nest application that is compiled with Nest's decorators and their metadata.
import { Consumer } from './consumer';
import { tsconfig } from '../support/project';

const APP = `
  import { Controller, Get, Inject, Injectable, Module } from '@nestjs/common';
  import { Singleton, bind, createInjector, forAll, injectable, keyOf } from 'typekey';
  import { fromNest, nestLifecycle, toNest } from 'typekey/nest';

  export interface Db { readonly url: string }
  export interface Token { readonly text: string }
  export interface Repo<T> { readonly place: string; readonly row?: T }
  export interface Cache<T> { readonly all: T[] }
  interface User { readonly name: string }
  interface Order { readonly item: string }

  // From the bottom up, the owners take turns: Nest's Db, typekey's Repo, Nest's Mailer, typekey's Orders, Nest's controller.
  @Injectable()
  export class Mailer {
    constructor(@Inject('USERS') readonly users: Repo<User>) {}
    onModuleDestroy() { console.log('Nest stops Mailer'); }
    [Symbol.dispose]() { console.log('typekey must not dispose Mailer'); }
  }

  @injectable({ scope: Singleton, onStart: () => console.log('typekey starts Orders'), onStop: () => console.log('typekey stops Orders') })
  export class Orders {
    constructor(readonly mailer: Mailer, readonly repo: Repo<Order>, readonly token: Token, readonly cache: Cache<Order>) {}
  }

  @Controller()
  class OrdersController {
    constructor(private readonly orders: Orders, private readonly mailer: Mailer) {}
    @Get() show() {
      const { mailer, repo, token, cache } = this.orders;
      return [mailer === this.mailer, mailer.users.place, repo.place, token.text, cache.all[0].item].join('; ');
    }
  }

  export function application() {
    const injector = createInjector([
      fromNest(Mailer),
      fromNest<Db>('DB'),
      fromNest<Cache<Order>>('ORDER_CACHE'),
      forAll(<T>() => bind<Repo<T>>().toFactory((db: Db) => ({ place: keyOf<T>().name + ' in ' + db.url })).in(Singleton)),
      bind<Token>().toAsyncFactory(async (db: Db) => ({ text: 'token of ' + db.url })).in(Singleton),
      bind(Orders),
    ]);

    @Module({
      controllers: [OrdersController],
      providers: [
        nestLifecycle(injector),
        toNest(injector, Orders),
        Mailer,
        toNest<Repo<User>>(injector, 'USERS'),
        { provide: 'DB', useFactory: async () => ({ url: 'main' }) },
        { provide: 'ORDER_CACHE', useValue: { all: [{ item: 'teapot' }] } },
      ],
    })
    class AppModule {}
    return { injector, AppModule };
  }`;

const PROGRAMS = {
  serves: `
    const { injector, AppModule } = application();
    const app = await NestFactory.create(AppModule, options);
    await app.listen(0, '127.0.0.1');
    log(await (await fetch(await app.getUrl())).text());
    log(app.get(Orders) === injector.get<Orders>());
    await app.close();
    injector.get<Orders>();`,
  twice: `
    const { AppModule } = application();
    await NestFactory.createApplicationContext(AppModule, options);
    await NestFactory.create(AppModule, options);`,
  early: `application().injector.get<Mailer>();`,
  unseen: `await boot(moduleOf([toNest(application().injector, Orders)]));`,

  // Nest's Db and Warmer, and typekey's Store and Cache. Nest never hears of Store.
  order: `
    @Injectable() class Db { onModuleInit() { return slowly('start Db'); } onModuleDestroy() { log('stop Db'); } }
    class Store { constructor(readonly db: Db) {} }
    class Cache { constructor(readonly store: Store) {} }
    class Job { constructor(readonly cache: Cache) {} }
    @Injectable() class Warmer {
      constructor(readonly cache: Cache) {}
      onModuleInit() { log('start Warmer'); }
      onModuleDestroy() { return slowly('stop Warmer'); }
    }
    const make = () => createInjector([
      fromNest(Db),
      bind(Store).in(Singleton).onStart(() => slowly('start Store')).onStop(() => slowly('stop Store')),
      bind(Cache).in(Singleton).onStart(() => slowly('start Cache')).onStop(() => slowly('stop Cache')),
      bind(Job).in(Singleton).onStart(() => slowly('start Job')).onStop(() => slowly('stop Job')),
    ]);
    for (const isTogether of [false, true]) {
      const injector = make();
      const db = moduleOf([Db]);
      const cache = isTogether ? moduleOf([toNest(injector, Cache), Db]) : moduleOf([toNest(injector, Cache)], [db]);
      await (await boot(moduleOf([nestLifecycle(injector)], [moduleOf([Warmer], [cache]), isTogether ? cache : db]))).close();
    }`,
  synchronous: `
    class Cache {}
    @Injectable() class Warmer { constructor(readonly cache: Cache) {} onModuleInit() { log('start Warmer'); } }
    const injector = createInjector(bind(Cache).in(Singleton).onStart(() => log('start Cache')));
    await boot(moduleOf([toNest(injector, Cache), Warmer, nestLifecycle(injector)]));`,
  frozen: `
    interface Cache { readonly size: number }
    @Injectable() class Warmer { constructor(@Inject('CACHE') readonly cache: Cache) {} onModuleInit() { log('start Warmer'); } }
    const injector = createInjector(
      bind<Cache>().toFactory(() => Object.freeze({ size: 1 })).in(Singleton).onStart(() => slowly('start Cache')).onStop(() => log('stop Cache')));
    await (await boot(moduleOf([nestLifecycle(injector), Warmer], [moduleOf([toNest<Cache>(injector, 'CACHE')])]))).close();`,
  ownHooks: `
    class Hooked {
      onModuleInit() { log('init ' + this.constructor.name); }
      onModuleDestroy() { log('destroy ' + this.constructor.name); }
      [Symbol.dispose]() { log('dispose ' + this.constructor.name); }
    }
    class Kept extends Hooked {}
    class Moved extends Hooked { constructor(readonly kept: Kept) { super(); } }
    const injector = createInjector([
      bind(Kept).in(Singleton),
      bind(Moved).in(Singleton)
        .onStart(async (moved) => { await sleep(1); moved.onModuleInit(); })
        .onStop(async (moved) => { await sleep(1); moved.onModuleDestroy(); }),
    ]);
    const app = await boot(moduleOf([toNest(injector, Kept), nestLifecycle(injector)], [moduleOf([toNest(injector, Moved)])]));
    await app.close();
    log(Object.getOwnPropertyNames(app.get(Kept)).join() || 'restored');`,
  lifetime: `
    class Worker { readonly ended; constructor({ signal }: Lifetime) { this.ended = once(signal, 'abort'); } }
    const injector = createInjector(bind(Worker).in(Singleton).onStop((worker) => worker.ended.then(() => log('drained'))));
    await (await boot(moduleOf([toNest(injector, Worker), nestLifecycle(injector)]))).close();`,
  failedStart: `
    class Pool {}
    class Cache { constructor(readonly pool: Pool) {} }
    const injector = createInjector([
      bind(Pool).in(Singleton).onStart(() => log('start Pool')).onStop(() => log('stop Pool')),
      bind(Cache).in(Singleton).onStart(() => Promise.reject(new Error('no route'))).onStop(() => log('stop Cache')),
    ]);
    await boot(moduleOf([toNest(injector, Cache), nestLifecycle(injector)]));`,
  failedStop: `
    @Injectable() class Db { onModuleDestroy() { log('stop Db'); } }
    class Cache { constructor(readonly db: Db) {} }
    const injector = createInjector([fromNest(Db), bind(Cache).in(Singleton).onStop(() => Promise.reject(new Error('stuck')))]);
    await (await boot(moduleOf([toNest(injector, Cache), nestLifecycle(injector)], [moduleOf([Db])]))).close();`,
  perRequest: `
    @Injectable() class Tenant { constructor(@Inject(REQUEST) readonly request: unknown) {} }
    @Injectable() class Sender { constructor(readonly tenant: Tenant) {} }
    await boot(moduleOf([Tenant, Sender, nestLifecycle(createInjector(fromNest(Sender)))]));`,
  overridden: `
    class Payments { charge() { return 'real'; } }
    class Checkout { constructor(readonly payments: Payments) {} }
    const make = () => createInjector([bind(Payments).in(Singleton).onStart(() => log('connected')), bind(Checkout).in(Singleton)]);
    const testing = (injector = make()) => Test.createTestingModule({
      imports: [moduleOf([toNest(injector, Checkout), nestLifecycle(injector)]), moduleOf([toNest(injector, Payments)])],
    }).overrideProvider(Payments);
    const fake = { charge: () => 'fake' };
    for (const builder of [
      testing().useValue(fake),
      testing().useClass(class { charge = fake.charge; }),
      testing().useFactory({ factory: () => sleep(5, fake) }),
    ]) {
      const app = await (await builder.compile()).init();
      log(app.get(Checkout).payments === app.get(Payments) && app.get(Payments).charge());
      await app.close();
    }`,
  overriddenTransient: `
    class Payments {}
    class Checkout { constructor(readonly payments: Payments) {} }
    const alone = createInjector(bind(Payments));
    const needed = createInjector([bind(Payments), bind(Checkout)]);
    for (const providers of [[toNest(alone, Payments), nestLifecycle(alone)], [toNest(needed, Payments), toNest(needed, Checkout)]])
      log((await Test.createTestingModule({ providers }).overrideProvider(Payments).useValue('fake').compile()).get(Payments));`,
  cycle: `
    class Billing { constructor(readonly sender: Provider<Sender>) {} }
    @Injectable() class Sender { constructor(readonly billing: Billing) {} }
    for (const isManaged of [false, true]) {
      const injector = createInjector([fromNest(Sender), bind(Billing).in(Singleton)]);
      const providers = [Sender, toNest(injector, Billing), ...(isManaged ? [nestLifecycle(injector)] : [])];
      const app = await Test.createTestingModule({ providers }).compile();
      log(app.get(Billing).sender.get() === app.get(Sender) && app.get(Sender).billing === app.get(Billing));
    }`,
  production: `
    @Injectable() class Db {}
    class Store { constructor(readonly db: Db) { log('built'); } }
    const injector = createInjector([fromNest(Db), bind(Store).in(Singleton)], { stage: 'production' });
    log('created');
    await Test.createTestingModule({ providers: [Db, nestLifecycle(injector)] }).compile();`,
};

const mainOf = (body: string): string => `
  import { once } from 'node:events';
  import { setTimeout as sleep } from 'node:timers/promises';
  import { Inject, Injectable, Module } from '@nestjs/common';
  import { NestFactory, REQUEST } from '@nestjs/core';
  import { Test } from '@nestjs/testing';
  import { type Lifetime, type Provider, Singleton, bind, createInjector } from 'typekey';
  import { fromNest, nestLifecycle, toNest } from 'typekey/nest';
  import { type Mailer, Orders, application } from './app.js';
  const options = { logger: false, abortOnError: false } as const;
  const { log } = console;
  const slowly = (text: string) => sleep(5).then(() => log(text));
  const boot = (root: any) => NestFactory.createApplicationContext(root, options);
  function moduleOf(providers: any[], imports: any[] = []) {
    @Module({ providers, imports, exports: providers }) class Each {}
    return Each;
  }
  async function main() { ${body} }
  main().catch((error) => log(error.message));`;

describe.each([
  [11, 'commonjs'],
  [12, 'module'],
])('Nest %i, in a %s package', (version, type) => {
  let project: Consumer;
  const run = (name: keyof typeof PROGRAMS): string => project.succeeds(`node out/${name}.js`);
  const lines = (name: keyof typeof PROGRAMS): string[] => run(name).trim().split('\n');

  beforeAll(() => {
    const nest = ['core', 'common', 'testing', 'platform-express'].map((name) => `@nestjs/${name}@${version}`).join(' ');
    project = Consumer.install(`${nest} reflect-metadata rxjs typescript@5.9.3 ts-patch@3.3.0 @types/node@20`).write({
      'package.json': { name: 'app', type },
      'tsconfig.json': tsconfig({ types: ['node'], experimentalDecorators: true, emitDecoratorMetadata: true }),
      'src/app.ts': APP,
      ...Object.fromEntries(Object.entries(PROGRAMS).map(([name, body]) => [`src/${name}.ts`, mainOf(body)])),
    });
    project.succeeds('tspc');
  });

  test("Nest and typekey build each other's dependencies in turn, and each starts and stops its own", () => {
    expect(lines('serves').slice(0, 6)).toEqual([
      'typekey starts Orders',
      'true; User in main; Order in main; token of main; teapot',
      'true',
      'typekey stops Orders',
      'Nest stops Mailer',
      expect.stringContaining('has been disposed'),
    ]);
  });

  test('a second application is refused', () => {
    expect(run('twice')).toMatch(/Nest has given two different objects for \w+.*Make an injector for each Nest application/s);
  });

  test("one of Nest's objects can't be had before Nest has made it", () => {
    expect(run('early')).toContain('Nest has yet to hand over Mailer');
  });

  test('Nest names a provider that a key needs and its module does not see', () => {
    expect(run('unseen')).toMatch(/Nest can't resolve dependencies of the Orders.*Mailer/s);
  });

  test('dependencies start first and stop last, whichever side has them, across modules and within one', () => {
    const names = ['Db', 'Store', 'Cache', 'Warmer', 'Job'];
    const once = [...names.map((name) => `start ${name}`), ...names.reverse().map((name) => `stop ${name}`)];
    expect(lines('order')).toEqual([...once, ...once]);
  });

  test("a synchronous onStart is over before the next provider's hook", () => {
    expect(lines('synchronous')).toEqual(['start Cache', 'start Warmer']);
  });

  test('a frozen object starts in its turn', () => {
    expect(lines('frozen')).toEqual(['start Cache', 'start Warmer', 'stop Cache']);
  });

  test("an object that still has Nest's hooks starts and stops once", () => {
    expect(lines('ownHooks')).toEqual(['init Kept', 'init Moved', 'destroy Moved', 'destroy Kept', 'restored']);
  });

  test('a Lifetime ends before its holder stops', () => {
    expect(lines('lifetime')).toEqual(['drained']);
  });

  test('a failed start stops what has started, and fails the boot', () => {
    expect(run('failedStart')).toMatch(/^start Pool\nstop Pool\n.*starting Cache threw.*no route/);
  });

  test('a failed stop lets the shutdown go on', () => {
    // Nest 12 logs the failure, where 11 throws it.
    expect(run('failedStop')).toMatch(version === 11 ? /^stop Db\n.*stopping Cache threw.*stuck/ : /^stop Db\n$/);
  });

  test("a provider that Nest's request scope has reached is refused at boot", () => {
    expect(run('perRequest')).toContain('Nest makes Sender for each request');
  });

  test('overrideProvider reaches both sides, and the real object never starts', () => {
    expect(lines('overridden')).toEqual(['fake', 'fake', 'fake']);
  });

  test("overrideProvider of a transient is refused, if one of typekey's classes needs that", () => {
    expect(run('overriddenTransient')).toMatch(/^fake\n.*provider of Payments is overridden.*not a singleton/);
  });

  test("a Provider breaks Nest's cycle", () => {
    expect(lines('cycle')).toEqual(['true', 'true']);
  });

  test('in production, a singleton is built once Nest has supplied what it needs', () => {
    expect(lines('production')).toEqual(['created', 'built']);
  });
});
