// The bridge to Nest, in a real Nest application that is compiled with Nest's decorators and their metadata.
import { Consumer } from '../consumer';
import { tsconfig } from '../../support/project';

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
    console.log(await (await fetch(await app.getUrl())).text());
    console.log(app.get(Orders) === injector.get<Orders>());
    await app.close();
    injector.get<Orders>();`,
  twice: `
    const { AppModule } = application();
    await NestFactory.createApplicationContext(AppModule, options);
    await NestFactory.create(AppModule, options);`,
  early: `application().injector.get<Mailer>();`,
  unseen: `
    @Module({ providers: [toNest(application().injector, Orders)] })
    class Lonely {}
    await NestFactory.createApplicationContext(Lonely, options);`,
};

const mainOf = (body: string): string => `
  import { Module } from '@nestjs/common';
  import { NestFactory } from '@nestjs/core';
  import { toNest } from 'typekey/nest';
  import { type Mailer, Orders, application } from './app.js';
  const options = { logger: false, abortOnError: false } as const;
  async function main() { ${body} }
  main().catch((error) => console.log(error.message));`;

let project: Consumer;
const run = (name: keyof typeof PROGRAMS): string => project.succeeds(`node out/${name}.js`);

beforeAll(() => {
  const nest = '@nestjs/core@11 @nestjs/common@11 @nestjs/platform-express@11 reflect-metadata rxjs';
  project = Consumer.install(`${nest} typescript@5.9.3 ts-patch@3.3.0 @types/node@20`).write({
    'tsconfig.json': tsconfig({ types: ['node'], experimentalDecorators: true, emitDecoratorMetadata: true }),
    'src/app.ts': APP,
    ...Object.fromEntries(Object.entries(PROGRAMS).map(([name, body]) => [`src/${name}.ts`, mainOf(body)])),
  });
  project.succeeds('tspc');
});

test("Nest and typekey build each other's dependencies in turn, and each starts and stops its own", () => {
  expect(run('serves').split('\n').slice(0, 6)).toEqual([
    'typekey starts Orders',
    'true; User in main; Order in main; token of main; teapot',
    'true',
    'Nest stops Mailer',
    'typekey stops Orders',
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
