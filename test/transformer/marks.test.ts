import { project } from '../support/compiling';
import { expectMarkedErrors } from '../support/marked-errors';

test.each([false, true])(
  'a hook is a named instance method that needs no argument (legacy decorators: %s)',
  (experimentalDecorators) => {
    expectMarkedErrors(project({}, { experimentalDecorators }), {
      'src/main.ts': `import { onStart, onStop } from 'typekey';
      export class Service {
        @onStart() @onStop() private both(this: Service, optional?: number, given = 1, ...rest: 1[]) {}
        @onStart() needs(port: number) {} // error: invalid-rule
        @onStop() static shared() {} // error: invalid-rule
        @onStop() get open() { return true; } // error: invalid-rule
      }`,
    });
  },
);

/** Each asks for a dependency while it is constructed, in a way that a class with no context could not. */
const NOT_PLAIN = [
  'class C { value = ask(); }',
  'class C { value; constructor() { this.value = ask(); } }',
  'class C { constructor(readonly value: string = ask(), other?: 1) {} }',
  'class C { value = [{ inner: ask() }][0].inner; }',
  'class C { value = source.now; }',
  'class C { value = `${{ toString: ask }}`; }',
  'class C extends Base {}',
  'class C { value?: string; constructor() { this.setter = 1; } set setter(_: 1) { this.value = ask(); } }',
  'class C { @asking value?: string; }',
  'class C { items = new Set(); get value() { return this.items.value; } }',
];

test('a class that runs any code of its own keeps its context', () => {
  const cases = NOT_PLAIN.map(
    (text) => `{ @injectable() ${text}\n console.log(rules().openScope(RequestScope).get<C>().value); }`,
  );
  const subject = project({
    'src/main.ts': `import { type Named, RequestScope, bind, createInjector, inject, injectable } from 'typekey';
      const ask = (): string => inject<Named<string, 'text'>>();
      const source = { get now() { return ask(); } };
      const asking = (_: undefined, __: unknown) => ask;
      class Base { value = ask(); }
      class Set { value = ask(); }
      const rules = () => createInjector(bind<Named<string, 'text'>>().toFactory(() => 'text').in(RequestScope));
      ${cases.join('\n')}`,
  });
  expect(subject.run()).toEqual(NOT_PLAIN.map(() => 'text'));
});

test('one that only stores what it is given is known to be plain', () => {
  const subject = project({
    'src/main.ts': `import { inject, injectable } from 'typekey';
      @injectable() export class Plain {
        static count = Date.now();
        readonly date = inject<Date>();
        private cache = new Map<string, number>();
        #state = { open: false, items: [1, 'a', null] };
        handle = () => this.run();
        own: RegExp;
        constructor(readonly error: Error, own: RegExp, readonly limit = 5) { this.own = own; }
        run() { return Date.now(); }
      }`,
  });
  expect(subject.compile()).toEqual([]);
  expect(subject.read('out/main.js')).toMatch(/injectable\(Plain, .*, true\]\)/);
});
