import {
  type Binding,
  InjectionError,
  type Key,
  type Provider,
  RequestScope,
  type Scope,
  Singleton,
  Transient,
  bind,
  createInjector,
  inject,
  keyOf,
  provide,
} from 'typekey';
import { problems, raise, thrown } from '../outcomes';

interface Link {
  readonly depth: number;
}
const level = (depth: number) => keyOf<Link>().named(`${depth}`);
const steps: Record<string, (key: Key<Link>, below: Key<Link>) => Binding<Link>> = {
  factories: (key, below) => after(key, below),
  parameters: (key, below) => byParameter(key, below),
  fields: (key, below) => byField(key, below),
  links: (key, below) => bind(key).to(below),
  'inject calls': (key, below) => bind(key).toFactory(() => ({ depth: inject(below).depth + 1 })),
};
class Parameter<T extends Link> {
  readonly depth: number;
  constructor(below: T) {
    this.depth = below.depth + 1;
  }
}
class Field<T extends Link> {
  readonly depth = inject<T>().depth + 1;
}
const byParameter = <T extends Link>(key: Key<Link>, below: Key<T>) => bind(key).toConstructor(Parameter<T>);
const byField = <T extends Link>(key: Key<Link>, below: Key<T>) => bind(key).toConstructor(Field<T>);
const after = <T extends Link>(key: Key<Link>, below: Key<T>) => bind(key).toFactory((value: T) => ({ depth: value.depth + 1 }));

function chain(kind: string, length: number, scope: Scope, bottom = bind(level(0)).toValue({ depth: 0 })) {
  const rules = Array.from({ length }, (_, index) => steps[kind](level(length - index), level(length - index - 1)).in(scope));
  return createInjector([rules, bottom]).openScope(RequestScope);
}

describe.each([Transient, Singleton, RequestScope])('in $name', (scope) => {
  test.each(Object.keys(steps))('a chain of 1,000 %s works', (kind) => {
    expect(chain(kind, 1000, scope).get(level(1000)).depth).toBe(kind === 'links' ? 0 : 1000);
  });

  test('a chain of 1,000 works over an async factory, and is disposed', async () => {
    const open = chain(
      'factories',
      1000,
      scope,
      bind(level(0)).toAsyncFactory(async () => ({ depth: 0 })),
    );
    expect((await open.getAsync(level(1000))).depth).toBe(1000);
    await open.dispose();
  });

  test('a chain of 12,000 works or is too-deep', () => {
    let outcome;
    try {
      outcome = chain('factories', 12_000, scope).get(level(12_000)).depth;
    } catch (error) {
      outcome = (error as InjectionError).problems[0].code;
    }
    expect([12_000, 'too-deep']).toContain(outcome);
  });
});

test('a failure at the bottom has the whole path', () => {
  const error = thrown(() =>
    chain(
      'factories',
      1000,
      Singleton,
      bind(level(0)).toFactory(() => raise('down')),
    ).get(level(1000)),
  );
  expect([error.cause, error.problems[0].path.length, error.message.split('\n').length]).toEqual(['down', 1001, 18]);
});

test('a transient that asks a provider for its own kind is too-deep', () => {
  expect(problems(() => createInjector(provide((self: Provider<Link>): Link => self.get())).get<Link>())).toEqual([
    'too-deep: Link',
  ]);
});
