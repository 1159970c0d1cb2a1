import {
  type Interceptor,
  type Invocation,
  type Key,
  RequestScope,
  type Rule,
  assisted,
  bind,
  createInjector,
  forAll,
  inspect,
  intercept,
  keyOf,
  supply,
} from 'typekey';
import { problems } from '../outcomes';
import { Clock, Fake, Keeps, type Mailer, Needs, Smtp, type User } from '../shop';

class Letter {
  constructor(
    readonly mailer: Mailer,
    readonly from: string,
    readonly to: string,
    readonly copies?: number,
  ) {}
  read() {
    return `${this.mailer.send()} ${this.from} ${this.to} ${this.copies}`;
  }
}
type Write = (to: string, from: string) => Letter;
interface Writer {
  write(count: number, sender: string, to: string): Letter;
}
class Row<T> {
  constructor(
    readonly value: T,
    readonly of: Key<T>,
  ) {}
}
type Rows<T> = (value: T) => Row<T>;
type Branches = (depth: number) => Branch;
class Branch {
  readonly next?: Branch;
  constructor(
    branches: Branches,
    readonly depth: number,
  ) {
    if (depth) this.next = branches(depth - 1);
  }
}
class Shout implements Interceptor {
  invoke({ proceed }: Invocation) {
    return String(proceed()).toUpperCase();
  }
}
const smtp = bind<Mailer>().to(Smtp);
const write = assisted<Write>().to(Letter);

test('each call builds a new object, from arguments and injected values', () => {
  const make = createInjector([smtp, write]).get<Write>();
  expect([make('Bob', 'Ann').read(), make('Di', 'Cy').read()]).toEqual(['smtp Ann Bob undefined', 'smtp Cy Di undefined']);
});

test('an argument goes by name and type, else to the only one left of its type', () => {
  expect(
    createInjector([smtp, assisted<Writer>().to(Letter)])
      .get<Writer>()
      .write(2, 'Ann', 'Bob')
      .read(),
  ).toBe('smtp Ann Bob 2');
  const codes = (rule: Rule) => inspect([smtp, rule]).problems.map((each) => each.code);
  expect(codes(assisted<(x: string, y: string) => Letter>().to(Letter))).toEqual(['ambiguous-argument']);
  expect(codes(assisted<(to: string, from: string, user: User) => Letter>().to(Letter))).toEqual(['ambiguous-argument']);
});

test('creation checks the product', () => {
  expect(problems(() => createInjector(write))).toEqual(['missing-binding: Write > Letter > Mailer']);
});

test('arguments reach the product alone', () => {
  expect(inspect(assisted<(user: User) => Needs<Needs<User>>>().to(Needs<Needs<User>>)).problems[0].code).toBe(
    'ambiguous-argument',
  );
});

test('a product cannot have a scope', () => {
  expect(inspect(assisted<() => Clock>().to(Clock)).problems.map((each) => each.code)).toEqual(['invalid-rule']);
});

test('products are intercepted', () => {
  expect(
    createInjector([smtp, write, intercept(({ name }) => name === 'read').with(Shout)])
      .get<Write>()('b', 'a')
      .read(),
  ).toBe('SMTP A B UNDEFINED');
});

test('a factory can be generic, and its product may call it', () => {
  const injector = createInjector([forAll(<T>() => assisted<Rows<T>>().to(Row<T>)), assisted<Branches>().to(Branch)]);
  expect({ ...injector.get<Rows<number>>()(5) }).toEqual({ value: 5, of: keyOf<number>() });
  expect(injector.get<Branches>()(2)).toEqual({ depth: 2, next: { depth: 1, next: { depth: 0 } } });
});

test("a singleton's factory builds in the current request", () => {
  const injector = createInjector([bind<Mailer>().suppliedBy(RequestScope), write]);
  const make = injector.get<Keeps<Write>>().value;
  expect(injector.openScope(RequestScope, supply<Mailer>(new Fake())).run(() => make('b', 'a').read())).toBe(
    'fake a b undefined',
  );
});
