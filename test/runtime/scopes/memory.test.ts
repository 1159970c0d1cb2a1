import { Project } from '../../support/project';

const main = `
import { RequestScope, SessionScope, Singleton, bind, createInjector, injectable, supply } from 'typekey';

let disposed = 0;
interface User { id: number }
@injectable({ scope: Singleton }) class Clock {}
@injectable({ scope: RequestScope }) class Handler { constructor(readonly user: User, readonly clock: Clock) {} }
@injectable({ scope: RequestScope }) class Transaction { [Symbol.dispose]() { disposed++; } }
@injectable({ scope: Singleton }) class Tenant { constructor(readonly user: User) {} [Symbol.dispose]() { disposed++; } }
class Cart { readonly items = new Array(200).fill(0); }

async function main() {
  const injector = createInjector(bind<User>().suppliedBy(RequestScope));
  let total = 0;
  // What has nothing to dispose is only dropped.
  for (let id = 0; id < 1_000_000; id++) {
    const scope = injector.openScope(RequestScope, supply<User>({ id }));
    total += scope.get<Handler>().user.id === id ? 1 : 0;
    if (id % 4) continue;
    scope.get<Transaction>();
    await scope.dispose();
  }
  console.log(total, disposed);
  const session = injector.openScope(SessionScope);
  const carts = bind(Cart).in(SessionScope);
  for (let id = total = disposed = 0; id < 100_000; id++) {
    const child = session.child([bind<User>().toValue({ id }), carts]);
    total += child.get<Cart>().items.length / 200;
    if (id % 2) continue;
    child.get<Tenant>();
    await child.dispose();
  }
  console.log(total, disposed);
  await injector.dispose();
}
void main();
`;

test('a million scopes and 100,000 children fit in a heap of 64 MB', () => {
  const project = new Project({ 'src/main.ts': main });
  expect(project.compile()).toEqual([]);
  expect(project.node('--max-old-space-size=64', 'out/main.js').output).toBe('1000000 250000\n100000 50000\n');
});

const locals = `
import { type Provider, RequestScope, bind, createInjector, forAll, injectable } from 'typekey';

interface Box<T> { item: T }
class Crate<T> { constructor(readonly item: T) {} }
const rules = forAll(<T>() => bind<Box<T>>().to(Crate<T>));
const lasting = createInjector(rules);

function use(injector = createInjector(rules)) {
  const ballast = new Array(2000).fill(0);
  @injectable() class Local { size = ballast.length; }
  @injectable({ scope: RequestScope }) class Generic<T> { size = ballast.length; constructor(readonly item: T) {} }
  const { item } = injector.openScope(RequestScope).get<Provider<Box<Local>>>().get();
  return (item.size + createInjector().openScope(RequestScope).get<Generic<Local>>().size) / 4000;
}
let total = 0;
for (let round = 0; round < 10_000; round++) total += use() + use(lasting);
console.log(total);
`;

test('so do 40,000 local classes, even where a lasting injector or template has served them', () => {
  const project = new Project({ 'src/main.ts': locals });
  expect(project.compile()).toEqual([]);
  expect(project.node('--max-old-space-size=64', 'out/main.js').output).toBe('20000\n');
});

test('so do the modules that a development server loads again and again', () => {
  const project = new Project({
    'src/service.ts': `import { injectable } from 'typekey';
      @injectable() export class Service { static ballast = new Array(20_000).fill(0); }`,
    'src/app.ts': `import { createInjector } from 'typekey';
      import type { Service } from './service.js';
      export const service = createInjector().get<Service>();`,
    'reload.js': `const classes = new WeakSet();
      let count = 0;
      for (let round = 0; round < 1000; round++) {
        for (const name of ['app', 'service']) delete require.cache[require.resolve('./out/' + name)];
        module.children.length = 0;
        const { constructor } = require('./out/app').service;
        if (!classes.has(constructor) && classes.add(constructor)) count++;
      }
      console.log(count);`,
  });
  expect(project.compile()).toEqual([]);
  expect(project.node('--max-old-space-size=64', 'reload.js').output).toBe('1000\n');
});
