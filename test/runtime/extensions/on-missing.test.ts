import { bind, createInjector, forAll, inspect, keyOf, onMissing, privateModule, provide } from 'typekey';
import { outline, problems, raise, thrown } from '../outcomes';
import { type A, type B, type C, Keeps, Needs, Plain, type Repo, type User } from '../shop';

const names = (prefix: string) =>
  onMissing((key) => key.name === 'string' && bind(key).toValue(`${prefix} ${key.qualifier!.literal}`));

test('handlers are asked in order, once a key, and only when nothing else provides it', () => {
  const asked: string[] = [];
  const injector = createInjector([
    onMissing((key) => void asked.push(`${key}`)),
    names('first'),
    names('second'),
    bind<B>().toValue('bound'),
  ]);
  expect([injector.get<Needs<A>>().value, injector.child([]).get<A>(), injector.get<B>()]).toEqual([
    'first a',
    'first a',
    'bound',
  ]);
  expect([injector.has<User>(), injector.get<User | undefined>()]).toEqual([false, undefined]);
  expect(asked).toEqual(['Named<string, "a">', 'User']);
});

test("a child's handler comes before its parent's, after its parent's bindings", () => {
  const parent = createInjector([names('parent'), bind<B>().toValue('bound')]);
  const child = parent.child(names('child'));
  expect([parent.get<Keeps<A>>().value, child.get<Keeps<A>>().value, child.get<B>()]).toEqual(['parent a', 'child a', 'bound']);
});

test('the other rules of an answer serve it alone', () => {
  const injector = createInjector(
    onMissing((key) => key === keyOf<A>() && [provide((b: B): A => `a ${b}`), bind<B>().toValue('b')]),
  );
  expect([injector.get<A>(), injector.has<B>()]).toEqual(['a b', false]);
});

test('a faulty answer fails its own key each time, and no other', () => {
  const injector = createInjector(onMissing((key) => bind(key).toValue(1).order(1)));
  expect(injector.has<User>()).toBe(true);
  expect(injector.get<Plain>()).toBeInstanceOf(Plain);
  for (let time = 0; time < 2; time++) expect(problems(() => injector.get<User>())).toEqual(['invalid-rule: User']);
});

test('a handler may ask an injector of the same family', () => {
  const parent = createInjector(bind<B>().toValue('b'));
  const child = parent.child([
    provide((keeps: Keeps<B>, a: A): C => keeps.value + a),
    onMissing((key) => bind(key).toValue(parent.get<Keeps<B>>().value)),
  ]);
  expect(child.get<C>()).toBe('bb');
  expect(inspect(parent).bindings.map(({ key }) => key.name)).toEqual(['string', 'Keeps']);
});

test('what a handler throws is the cause', () => {
  for (const value of ['down', Object.create(null)]) {
    const error = thrown(() => createInjector([onMissing(() => raise(value)), bind(Needs<User>)]));
    expect([outline(error), error.cause]).toEqual([['provision-failed: Needs<User> > User'], value]);
  }
});

test('a seal keeps handlers out, and a placeholder is never asked about', () => {
  expect(problems(() => createInjector([names('outer'), privateModule(bind(Needs<A>), { sealed: true })]))).toEqual([
    'missing-binding: Needs<Named<string, "a">> > Named<string, "a">',
  ]);
  expect(inspect([onMissing(() => raise('asked')), forAll(<T>() => bind(Needs<Repo<T>>))]).problems).toEqual([]);
});
