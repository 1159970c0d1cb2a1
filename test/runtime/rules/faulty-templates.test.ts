// A template never loses a rule, and the code in a rule never throws a bare error.
import { type Module, type Reified, bind, createInjector, decorate, forAll, intercept, intoSet, keyOf, onBinding } from 'typekey';
import { raise, thrown } from '../outcomes';
import { type Order, Smtp, type User } from '../shop';

interface Handler<C> {
  run(): string;
}
const handler = (text: string) => ({ run: () => text });
const around = (name: string, inner: { run(): string }) => handler(`${name}(${inner.run()})`);
const work = forAll(<C>() => bind<Handler<C>>().toValue(handler('work')));

describe('a rule for some types only', () => {
  const templates: Record<string, () => Module> = {
    '&&': () => forAll(<C>() => [keyOf<C>().name === 'User' && decorate<Handler<C>>().withFactory((inner: Handler<C>) => inner)]),
    'an early return': () =>
      forAll(<C>() => {
        const { name } = keyOf<C>();
        if (name !== 'User') return [];
        return intoSet<Handler<C>>().toValue(handler(name));
      }),
    push: () =>
      forAll(<C>() => {
        const rules: Module[] = [];
        if (keyOf<C>().name === 'User') rules.push(intoSet<Handler<C>>().toValue(handler('')));
        return rules;
      }),
    'another key': () =>
      forAll(<C>() =>
        keyOf<C>().name === 'User' ? intoSet<Handler<C[]>>().toValue(handler('')) : intoSet<Handler<C>>().toValue(handler('')),
      ),
  };
  test.each(Object.keys(templates))('by %s is refused at creation', (way) => {
    expect(thrown(() => createInjector([work, templates[way]()])).message).toMatch(
      /^invalid-rule: a template has a rule for some types only\n {2}Written at .*faulty-templates.test.ts:\d+/,
    );
  });

  test('by a helper is refused when such a type is asked for', () => {
    const wrappers = <C>(key?: Reified<C>) => [
      key!.name === 'User' && decorate<Handler<C>>().withFactory((inner: Handler<C>) => around('queue', inner)),
      decorate<Handler<C>>().withFactory((inner: Handler<C>) => around('auth', inner)),
    ];
    const injector = createInjector([work, forAll(<C>() => wrappers<C>())]);
    expect(injector.get<Handler<Order>>().run()).toBe('auth(work)');
    expect(thrown(() => injector.get<Handler<User>>()).message).toMatch(
      /^invalid-rule: the template makes other rules for Handler<User>/,
    );
  });
});

test('a template may choose a target by the type, and rules by anything else', () => {
  const verbose = Math.abs(0) > 0;
  const injector = createInjector(
    forAll(<C>() => [
      verbose && decorate<Handler<C>>().withFactory((inner: Handler<C>) => around('log', inner)),
      keyOf<C>().name === 'User' ? bind<Handler<C>>().toValue(handler('user')) : bind<Handler<C>>().toValue(handler('other')),
    ]),
  );
  expect([injector.get<Handler<User>>().run(), injector.get<Handler<Order>>().run()]).toEqual(['user', 'other']);
});

describe('what is thrown comes as the cause, with the site', () => {
  const reason = new Error('no table');
  class Passing {
    invoke() {}
  }
  const actions: Record<string, () => unknown> = {
    'the template threw Error: no table for C': () => forAll(<C>() => raise(reason)),
    'the template threw Error: no table for User': () =>
      createInjector([
        work,
        forAll(<C>() => {
          if (keyOf<C>().name === 'User') throw reason;
          return decorate<Handler<C>>().withFactory((inner: Handler<C>) => inner);
        }),
      ]).get<Handler<User>>(),
    'the matcher of intercept threw Error: no table for Smtp.send': () =>
      createInjector([bind(Smtp), intercept(() => raise(reason)).with(Passing)]),
    'an onBinding listener threw Error: no table for Smtp': () => createInjector([bind(Smtp), onBinding(() => raise(reason))]),
  };
  test.each(Object.keys(actions))('%s', (summary) => {
    const { message, cause } = thrown(actions[summary]);
    expect([message.split('\n')[0], cause]).toEqual([`invalid-rule: ${summary}`, reason]);
    expect(message).toMatch(/faulty-templates.test.ts:\d+/);
  });
});
