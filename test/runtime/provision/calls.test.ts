import { RequestScope, bind, createInjector, inject, injectable, injected, provide, requestInjection } from 'typekey';
import { problems, raise, thrown } from '../outcomes';
import { type A, type B, type C, Plain, Smtp, type User } from '../shop';

class Base {
  readonly log: string[] = [];
  @injected() base(a: A) {
    this.log.push(`base ${a}`);
  }
  @injected() replaced(a: A) {
    this.log.push('replaced');
  }
}
@injectable()
class Derived extends Base {
  readonly #secret = 'secret';
  @injected() own(b: B, a: A, user?: User) {
    this.log.push(`own ${b} ${a} ${user} ${this.#secret}`);
  }
  @injected() override replaced(a: A) {
    this.log.push(`replacement ${a}`);
  }
}
@injectable()
class Fielded extends Base {
  readonly field = this.log.push(`field ${inject<B>()}`);
}
const rules = [bind<A>().toValue('a'), bind<B>().toValue('b')];
const once = ['base a', 'replacement a', 'own b a undefined secret'];

test('fields come first, then methods, base class first', () => {
  const injector = createInjector(rules);
  expect(injector.get<Derived>().log).toEqual(once);
  expect(injector.get<Fielded>().log).toEqual(['field b', 'base a', 'replaced']);
  expect(new Derived().log).toEqual([]);
});

test('creation checks what methods need', () => {
  expect(problems(() => createInjector([bind(Derived), rules[0]]))).toEqual(['missing-binding: Derived > Named<string, "b">']);
});

test('a bound value is injected only on request, and then before anything uses it', () => {
  const value = new Derived();
  const bound = [rules, bind<Derived>().toValue(value), provide((derived: Derived): C => derived.log.join()).eager()];
  expect(createInjector(bound).get<C>()).toBe('');
  expect(createInjector([bound, requestInjection(value)]).get<C>()).toBe(once.join());
});

test('a requested object is injected once; injectMembers calls all its methods each time', () => {
  const value = new Derived();
  const injector = createInjector([rules, requestInjection(value), requestInjection(value)], { stage: 'lazy' });
  expect(value.log).toEqual(once);
  expect(injector.injectMembers<Base>(value)).toBe(value);
  expect(value.log).toEqual([...once, ...once]);
});

test('call injects parameters, lets inject work, and uses the open scope', () => {
  const scope = createInjector([rules, bind(Smtp).in(RequestScope)]).openScope(RequestScope);
  expect(scope.call((a: A, smtp: Smtp) => [a, inject<B>(), smtp === inject<Smtp>()])).toEqual(['a', 'b', true]);
});

test("call wraps a dependency's failure, and not its function's own", () => {
  const injector = createInjector(provide((): A => raise('down')));
  expect(() => injector.call(() => raise(new RangeError()))).toThrow(RangeError);
  expect(thrown(() => injector.call((a: A) => a)).cause).toBe('down');
});

test('inject goes back to its own injector after a request to another', () => {
  const other = createInjector(provide((): A => `other ${inject<Plain>().constructor.name}`));
  expect(createInjector(rules).call(() => [other.get<A>(), inject<A>()])).toEqual(['other Plain', 'a']);
});
