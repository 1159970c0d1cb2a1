// Structural keys take the names of their aliases, and the build warns where a key is not what its user meant.
import { type Files, Project } from '../support/project';

const HEAD = `import { type Injector, type Named, type Reified, Singleton, bind, createInjector, declareSet, forAll, injectable, intoSet, keyOf, onStart } from 'typekey';
import { z } from 'zod';
interface Repo<T> { rows: T[] }
const row = z.object({ name: z.string() });
`;

const projectOf = (main: string, others: Files = {}) => new Project({ 'src/main.ts': HEAD + main, ...others }).link('zod');

function warningsOf(main: string, others?: Files) {
  const warn = jest.spyOn(console, 'warn').mockClear().mockImplementation();
  expect(projectOf(main, others).compile()).toEqual([]);
  return warn.mock.calls.map(([text]) =>
    String(text)
      .replace(/^.*?typekey\(/s, '(')
      .trim(),
  );
}

describe('names', () => {
  test("a structural key has its alias's name, qualified or not, and keeps its id", () => {
    const main = `type User = z.infer<typeof row>; type Person = User; type Level = 'low' | 'high';
      console.log(keyOf<Repo<Person>>().args[0].name, keyOf<Named<User, 'a'>>().name, keyOf<Level>().name, keyOf<User>().id);
      console.log(keyOf<{ other: 1 }>().name);`;
    expect(projectOf(main).run()).toEqual(['User User Level ({ name: string })', 'object']);
  });

  test('a file that runs first, and has no alias, gives the same name', () => {
    const early = { 'src/early.ts': `import { keyOf } from 'typekey'; console.log(keyOf<{ name: string }>().name);` };
    expect(projectOf(`import './early.js'; type User = z.infer<typeof row>; keyOf<User>();`, early).run()).toEqual(['User']);
  });
});

describe('same-key', () => {
  const rows = 'type Tag = z.infer<typeof row>; type Category = z.infer<typeof row>;\n';
  const config = 'interface Config { host: string; password: string }\n';

  test('two aliases of one structure, and their cure', () => {
    expect(warningsOf(`${rows}keyOf<Repo<Tag>>();\nkeyOf<Repo<Category>>();`)).toEqual([
      '(same-key): Category, and Tag at src/main.ts:6, are one key, since their structure is the same. Each gets what is bound to the other.\n' +
        '  Declare an interface for each, and write that in its keys: interface CategoryRow extends Category {}.',
    ]);
    const cured = `${rows}interface TagRow extends Tag {} interface CategoryRow extends Category {}
      console.log(keyOf<Repo<TagRow>>() === keyOf<Repo<CategoryRow>>());`;
    expect([warningsOf(cured), projectOf(cured).run()]).toEqual([[], ['false']]);
  });

  test('two indexed types of one primitive, and their cure', () => {
    expect(warningsOf(`${config}keyOf<Config['host']>(); keyOf<Config['password']>();`)).toEqual([
      expect.stringContaining(
        "since both are only string. Each gets what is bound to the other.\n  Give each a qualifier: Named<Config['password'], 'password'>.",
      ),
    ]);
    expect(
      warningsOf(`${config}keyOf<Named<Config['host'], 'host'>>(); keyOf<Named<Config['password'], 'password'>>();`),
    ).toEqual([]);
  });

  test.each([
    ['export declare class Client { v2(): void }', 1],
    ['export declare class Client { v1(): void }', 0],
  ])('two versions of a package, where the second has %s', (second, count) => {
    const version = (folder: string, number: string, text: string) => ({
      [`node_modules/${folder}/package.json`]: { name: 'sdk', version: number },
      [`node_modules/${folder}/index.d.ts`]: text,
    });
    const main = `import type { Client as Old } from 'old'; import type { Client } from 'sdk'; keyOf<Old>(); keyOf<Client>();`;
    const packages = {
      ...version('old', '1.0.0', 'export declare class Client { v1(): void }'),
      ...version('sdk', '2.0.0', second),
    };
    expect(warningsOf(main, packages)).toEqual(Array(count).fill(expect.stringContaining('both have the id sdk#Client')));
  });

  test.each([
    ['an alias of an alias', `type Tag = z.infer<typeof row>; type Label = Tag; keyOf<Tag>(); keyOf<Label>();`],
    ['aliases of one declared type', 'type A = Repo<Date>; type B = Repo<Date>; keyOf<A>(); keyOf<B>();'],
    ['an alias that is in no key', `${rows}keyOf<Tag>();`],
    ['a key that is silenced', `${rows}keyOf<Tag>();\n// typekey-ignore\nkeyOf<Category>();`],
  ])('%s is one thing', (_, main) => expect(warningsOf(main)).toEqual([]));
});

describe('unreached', () => {
  const bus = `interface Registered { name: string }
    interface Listener<E> { on(event: E): void }
    @injectable() class Bus {
      constructor(private readonly injector: Injector) {}
      publish<E>(event: E, key?: Reified<E>) { this.injector.get<Listener<E>[]>(); }
    }
    const injector = createInjector([forAll(<E>() => declareSet<Listener<E>>()), intoSet<Listener<Registered>>().toValue({ on() {} })]);\n`;

  test('a listener of an event whose type is only inferred', () => {
    expect(warningsOf(`${bus}injector.get(Bus).publish({ name: 'ada' });`)).toEqual([
      '(unreached): No request reaches this element, since nothing asks for a collection of Listener<Registered>.\n' +
        '  The program asks for Listener<{ name: string }>. If this one is meant there, write the type argument, or give the value that type.',
    ]);
    expect(warningsOf(`${bus}injector.get(Bus).publish<Registered>({ name: 'ada' });`)).toEqual([]);
  });

  test('nothing is said where a request is unchecked, or where there is no injector', () => {
    expect(warningsOf(`${bus}declare const key: import('typekey').Key; injector.get(key);`)).toEqual([]);
    expect(warningsOf('export const rule = intoSet<Date>().toValue(new Date());')).toEqual([]);
  });

  test('a class whose onStart no injector runs', () => {
    const poller = '@injectable({ scope: Singleton }) class Poller { @onStart() poll() {} }\n';
    expect(warningsOf(`${poller}createInjector().start();`)).toEqual([expect.stringContaining('Add bind(Poller) to the rules.')]);
    expect(warningsOf(`${poller}createInjector(bind(Poller)).start();`)).toEqual([]);
  });
});
