import {
  type Interceptor,
  type Invocation,
  type Named,
  RequestScope,
  bind,
  createInjector,
  injectable,
  intercept,
  keyOf,
  methodTag,
  provide,
  supply,
} from 'typekey';
import { problems } from '../outcomes';
import { Smtp, type User } from '../shop';

const traced = methodTag('traced');
const role = methodTag<string>('role');

class Ledger {
  @traced inherited() {
    return 'inherited';
  }
}
@injectable()
class Bank<T> extends Ledger {
  readonly #name = keyOf<T>().name;
  readonly opening = this.pay(0);
  @traced @role.with('admin') pay(amount: number) {
    return `${this.#name} ${amount}`;
  }
  twice() {
    return `${this.pay(1)} ${this.pay(2)}`;
  }
  get name() {
    return this.#name;
  }
}
class Round implements Interceptor {
  invoke = ({ proceed }: Invocation) => `(${proceed()})`;
}
class Square implements Interceptor {
  invoke = ({ proceed }: Invocation) => `[${proceed()}]`;
}
class Later implements Interceptor {
  invoke({ args, proceed, method, target }: Invocation) {
    args[0] = method.get(role);
    return { target, proceed };
  }
}
class Signed implements Interceptor {
  constructor(private readonly user: User) {}
  invoke = ({ proceed }: Invocation) => `${this.user.name}: ${proceed()}`;
}
const onTraced = () => intercept((method) => method.has(traced));

test('interceptors run once each, the first outermost, on self-calls too', () => {
  const bank = createInjector([onTraced().with(Round), onTraced().with(Square), onTraced().with(Round)]).get<Bank<User>>();
  expect([bank.opening, bank.twice(), bank.inherited()]).toEqual(['([User 0])', '([User 1]) ([User 2])', '([inherited])']);
});

test('an interceptor may change arguments, replace the result, and proceed later', () => {
  const bank = createInjector(onTraced().with(Later)).get<Bank<User>>();
  const call = bank.pay(1) as unknown as Invocation;
  expect([call.target === bank, call.proceed()]).toEqual([true, 'User admin']);
});

test('only what the injector constructs is intercepted, and the class is unchanged', () => {
  const injector = createInjector([onTraced().with(Round), bind(Ledger), provide((): Named<Ledger, 'made'> => new Ledger())]);
  const ledger = injector.get<Ledger>();
  expect([ledger.inherited(), injector.get<Named<Ledger, 'made'>>().inherited()]).toEqual(['(inherited)', 'inherited']);
  expect([ledger instanceof Ledger, ledger.constructor, Object.keys(ledger)]).toEqual([true, Ledger, []]);
});

test('a matcher sees each method, with the key of its class', () => {
  const seen: string[] = [];
  createInjector(
    intercept((method) => !seen.push(`${method.owner}.${method.name} ${method.has(traced)} ${method.get(role)}`)).with(Round),
  ).get<Bank<User>>();
  expect(seen).toEqual(['Bank<User>.pay true admin', 'Bank<User>.twice false undefined', 'Bank<User>.inherited true undefined']);
});

test("a child inherits interceptors, and its own do not reach the root's classes", () => {
  const child = createInjector(onTraced().with(Round)).child([bind(Ledger), onTraced().with(Square)]);
  expect([child.get<Ledger>().inherited(), child.get<Bank<User>>().inherited()]).toEqual(['([inherited])', '(inherited)']);
});

test('each object keeps the interceptors that it was built with', () => {
  const injector = createInjector([bind(Ledger), bind<User>().suppliedBy(RequestScope), onTraced().with(Signed)]);
  const ledgers = ['Ann', 'Bob'].map((name) => injector.openScope(RequestScope, supply<User>({ name })).get<Ledger>());
  expect(ledgers.map((each) => each.inherited())).toEqual(['Ann: inherited', 'Bob: inherited']);
});

test('creation checks an interceptor, which is never intercepted itself', () => {
  expect(problems(() => createInjector(onTraced().with(Signed)))).toEqual(['missing-binding: Signed > User']);
  expect(
    createInjector([bind(Smtp), intercept(() => true).with(Later)])
      .get<Smtp>()
      .send(),
  ).toHaveProperty('proceed');
});

test('a tag is refused where it could not work', () => {
  const classes = [
    () =>
      class {
        @traced static method() {}
      },
    () =>
      class {
        @traced field = 1;
      },
    () =>
      class {
        @traced #method() {}
        call = this.#method;
      },
    () =>
      class {
        @traced [Symbol.iterator]() {}
      },
  ];
  expect(classes.flatMap(problems)).toEqual(Array(4).fill('invalid-rule'));
});

test('a tag can be applied as a legacy decorator', () => {
  class Legacy {
    method() {
      return 'legacy';
    }
  }
  const descriptor = Object.getOwnPropertyDescriptor(Legacy.prototype, 'method');
  traced(Legacy.prototype, 'method', descriptor);
  expect(
    createInjector([bind(Legacy), onTraced().with(Round)])
      .get<Legacy>()
      .method(),
  ).toBe('(legacy)');
  expect([() => traced(Legacy, 'method', descriptor), () => traced(Legacy.prototype, 'field')].flatMap(problems)).toEqual([
    'invalid-rule',
    'invalid-rule',
  ]);
});
