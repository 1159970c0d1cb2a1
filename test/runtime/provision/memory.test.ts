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
