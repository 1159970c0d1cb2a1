// `get(Checkout)` means what `get<Checkout>()` means.
import { project, testCases } from '../support/compiling';
import { expectMarkedErrors } from '../support/marked-errors';
import { Project } from '../support/project';

const CLASSES = `
  import { Singleton, bind, createInjector, forAll, inject, injectable, inspect } from 'typekey';
  interface User { name: string }
  class Repo<T> { items: T[] = [] }
  class Page<T = string> { items: T[] = [] }
  abstract class Clock { abstract now(): number }
  class Unbound { unbound = true }
  @injectable() class Smtp { static slot = 1; kind = 'smtp' }
  @injectable() class Fake { static slot = 1; kind = 'fake' }
  @injectable() class Holds<T> { readonly repo = inject(Repo<T>); readonly clock = inject(Clock) }`;

testCases(
  {
    'an abstract class': [`return injector.get(Clock).now();`, '7'],
    'type arguments': [
      `return [injector.get(Repo<User>) === injector.get<Repo<User>>(), injector.get(Repo<1>) === (injector.get(Repo<2>) as object)];`,
      'true,false',
    ],
    'default arguments': [`return injector.get(Page) === injector.get<Page<string>>();`, 'true'],
    'a built-in class': [`return injector.get(Date).getTime();`, '5'],
    has: [`return [injector.has(Clock), injector.has(Unbound)];`, 'true,false'],
    inject: [`return injector.get(Holds<User>).repo === injector.get<Repo<User>>();`, 'true'],
    'inject is recorded': [`return inspect(bind(Holds<User>)).bindings.at(-1)!.dependencies;`, 'Repo<User>,Clock'],
    'each branch': [`return [true, false].map((test) => injector.get(test ? Fake : Smtp).kind);`, 'fake,smtp'],
    'a value whose type says another class': [`let type = Smtp; type = Fake; return injector.get(type).kind;`, 'fake'],
    'a value that is not marked': [`let type = Unbound; return injector.get(type);`, 'throws invalid-rule'],
    'a local class': [`@injectable() class Local {} return injector.get(Local) instanceof Local;`, 'true'],
  },
  (cases) =>
    project({
      'src/main.ts': `${CLASSES}
        const injector = createInjector([
          bind<Clock>().toValue({ now: () => 7 }), bind<Date>().toValue(new Date(5)),
          forAll(<T>() => [bind(Repo<T>).in(Singleton), bind(Page<T>).in(Singleton)]),
        ]);
        ${cases}`,
    }).run(),
);

test('the build checks it', () => {
  expectMarkedErrors(new Project(), {
    'src/main.ts': `${CLASSES}
      const injector = createInjector(bind(Repo<User>));
      injector.get(Repo<User>);
      injector.get(Unbound); // error: missing-binding
      injector.getAsync(Repo<string>); // error: missing-binding
      injector.get(Holds<User>); // error: missing-binding
      injector.get(Repo); // error: free-type-parameter
      if (injector.has(Page)) injector.get<Page>();`,
  });
});
