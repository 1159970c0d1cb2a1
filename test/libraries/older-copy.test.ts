// A library may bring its own copy of typekey, of another version. Rules, scopes and `inject` pass between the two, both ways.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { project } from '../support/compiling';

const main = `
  import * as newer from 'typekey';
  import type { Named, Provider } from 'typekey';
  declare const require: (name: string) => typeof newer;
  const older = require('older');

  interface User { name: string }
  interface Repo<T> { of: string }
  type Greeting = Named<string, 'greeting'>;
  class SqlRepo<T> { of = newer.keyOf<T>().name; }

  async function use(library: typeof newer, application: typeof newer) {
    const { RequestScope, Singleton, bind, customScope, decorate, expose, forAll, inject, intoSet, privateModule, provide } = library;
    const log: unknown[] = [];
    const rules = [
      bind<User>().suppliedBy(RequestScope),
      forAll(<T>() => bind<Repo<T>>().to(SqlRepo<T>).in(Singleton)),
      privateModule([provide((): Greeting => 'hello ' + inject<User>().name), expose<Greeting>()]),
      decorate<Greeting>().withFactory((inner: Greeting) => inner + '!'),
      intoSet<number>().toValue(1),
      intoSet<number>().toFactory(() => 2).in(customScope('Anew', (_, create) => create)),
      bind<boolean>().toAsyncFactory(async () => true).in(Singleton).onStop(() => log.push('stopped')),
    ];
    const injector = application.createInjector(rules);
    await injector.start();
    const request = injector.openScope(application.RequestScope, library.supply<User>({ name: 'Ann' }));
    log.push(request.get<Greeting>(), request.run(() => injector.get<Provider<User>>().get().name));
    log.push(injector.get<Repo<User>>().of, injector.get<number[]>(), injector.get<boolean>());
    await injector.dispose();
    console.log(log.join());
  }
  void use(older, newer).then(() => use(newer, older));`;

test('the runtime that was released with format 2', () => {
  const subject = project({ 'src/main.ts': main });
  fs.cpSync(path.join(__dirname, 'compiled/runtime-2'), subject.path('node_modules/older'), { recursive: true });
  expect(subject.run()).toEqual(Array(2).fill('hello Ann!,Ann,User,1,2,true,stopped'));
});
