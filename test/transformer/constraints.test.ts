// A template serves the types that the checker finds assignable to its constraints: at build time, and at run time.
import * as fs from 'node:fs';
import fc from 'fast-check';
import { project as unchecked } from '../support/compiling';
import { CLI, Project } from '../support/project';

const HEAD = `
  import { type Injector, type Reified, assisted, bind, createInjector, decorate, forAll, injectable, intoMap, intoSet, keyOf, override } from 'typekey';
  const attempt = (run: () => unknown) => { try { return run(); } catch (error: any) { return error.problems[0].code; } };`;
const run = (main: string, others = {}) => new Project({ 'src/main.ts': HEAD + main, ...others }).run();

const { type } = fc.letrec<{ type: string }>((tie) => ({
  type: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom('string', '"a"', '1', 'number', 'true', 'Animal', 'Dog', 'Lookalike', 'Level', 'Level.Low', 'object', 'Date'),
    tie('type').map((each) => `Box<${each}>`),
    tie('type').map((each) => `Sink<${each}>`),
    tie('type').map((each) => `(${each})[]`),
    tie('type').map((each) => `{ name: ${each} }`),
    fc.tuple(tie('type'), tie('type')).map(([one, other]) => `(${one} | ${other})`),
  ),
}));

test('random constraints and types, spelled out and composed, agree with the checker', () => {
  const seed = Number(process.env.SEED ?? 3);
  const [constraints, types] = [seed, seed + 1].map((each) => [
    ...new Set(fc.sample(type, { seed: each, numRuns: 14 })),
    'Animal',
    'Box<Animal>',
    'object',
    'Dog',
  ]);
  const names = 'Animal, Dog, Lookalike, Level, Box, Sink, Out, Boxed, rules';
  const pairs = constraints.flatMap((constraint, at) =>
    types.flatMap((each) => [false, true].map((isComposed) => ({ constraint, at, each, isComposed }))),
  );
  const project = new Project({
    'src/rules.ts': `${HEAD}
      export interface Animal { name: string }
      export interface Dog extends Animal { bark(): void }
      export interface Lookalike { name: string; age: number }
      export enum Level { Low, High }
      export interface Box<T> { item: T }
      export interface Sink<T> { put: (item: T) => void }
      export interface Out<N, T> {}
      @injectable() export class Boxed<N, T> { constructor(readonly out: Out<N, Box<T>>) {} }
      export const rules = [${constraints.map((each, at) => `forAll(<T extends ${each}>() => bind<Out<${at}, T>>().toValue({}))`).join(',\n')}];`,
    'src/main.ts': `${HEAD} import { ${names} } from './rules.js'; const injector = createInjector(rules);
${pairs.map(({ at, each, isComposed }) => `console.log(typeof attempt(() => injector.get<${isComposed ? 'Boxed' : 'Out'}<${at}, ${each}>>()));`).join('\n')}`,
    'src/oracle.ts': `\n\nimport { ${names} } from './rules.js';
${pairs.map(({ constraint, each, isComposed }) => `(value: ${isComposed ? `Box<${each}>` : each}): ${constraint} => value;`).join('\n')}`,
  });
  const errors = project.compile();
  const linesOf = (file: string) =>
    pairs.map((_, index) => errors.some((each) => each.startsWith(`src/${file}.ts:${index + 4} `)));
  const misfits = linesOf('oracle');
  expect(misfits.filter((each) => !each).length).toBeGreaterThan(10);
  expect(linesOf('main')).toEqual(misfits);
  expect(
    project
      .node('out/main.js')
      .output.trim()
      .split('\n')
      .map((each) => each === 'string'),
  ).toEqual(misfits);
});

test('a constraint may name other variables, or be computed from them', () => {
  expect(
    run(`
    interface Command<R> { result?: R }
    interface Pay extends Command<number> { amount: 1 }
    interface Handler<C, R> {}
    interface Field<T, K> {}
    const injector = createInjector([
      forAll(<C extends Command<R>, R>() => bind<Handler<C, R>>().toValue({})),
      forAll(<T, K extends keyof T>() => bind<Field<T, K>>().toValue({})),
      forAll(<A>() => forAll(<B extends A>() => bind<Map<A, B>>().toValue(new Map()))),
    ]);
    const serves = <C, R>(command?: Reified<C>, result?: Reified<R>) => injector.has<Handler<C, R>>();
    console.log(serves<Pay, number>(), serves<Pay, string>(), serves<string[], 1>());
    console.log(injector.has<Field<Pay, 'amount'>>(), injector.has<Field<Pay, 'nope'>>());
    console.log(injector.has<Map<string, 'a'>>(), injector.has<Map<string, 1>>());`),
  ).toEqual(['true false false', 'true false', 'true false']);
});

test('the narrower constraint wins, and two that are neither are ambiguous', () => {
  const main = `${HEAD}
    interface A { a: 1 } interface B { b: 1 } interface Both extends A, B {}
    interface Out<T> { name: string }
    const a = forAll(<T extends A>() => bind<Out<T>>().toValue({ name: 'a' })), b = forAll(<T extends B>() => bind<Out<T>>().toValue({ name: 'b' }));
    const both = forAll(<T extends A & B>() => bind<Out<T>>().toValue({ name: 'both' }));
    const any = forAll(<T>() => bind<Out<T>>().toValue({ name: 'any' }));
    const twin = forAll(<U extends A>() => bind<Out<U>>().toValue({ name: 'twin' }));
    for (const rules of [[a, b], [a, b, both], [a, twin], override([a, b], any), override(any, a)])
      console.log(attempt(() => createInjector(rules).get<Out<Both>>().name), attempt(() => createInjector(rules).get<Out<B>>().name));`;
  expect(unchecked({ 'src/main.ts': main }).run()).toEqual([
    'ambiguous-binding b',
    'both b',
    'duplicate-binding duplicate-binding',
    'any any',
    'a any',
  ]);
});

test('entries of maps, assisted factories and local classes', () => {
  expect(
    run(`
    interface Named { name: string }
    class Card<T> { constructor(readonly item: T) {} }
    interface Make<T> { (item: T): Card<T> }
    const injector = createInjector([
      forAll(<T>() => intoMap<string, T[]>('all').toValue([])),
      forAll(<T extends Named>() => [intoMap<string, T[]>('named').toValue([]), assisted<Make<T>>().to(Card<T>)]),
    ]);
    (() => {
      class Cat { name = ''; }
      class Rock { weight = 1; }
      console.log([...injector.get<Map<string, Cat[]>>().keys()].join(), [...injector.get<ReadonlyMap<string, Set<Rock[]>>>().keys()].join());
      console.log(injector.has<Make<Cat>>(), injector.has<Make<Rock>>());
    })();`),
  ).toEqual(['all,named all', 'true false']);
});

test("a compiled library's template is judged with the application's types", () => {
  const library = new Project(
    {
      'package.json': { name: 'bus', main: 'out/index.js', peerDependencies: { typekey: '*' } },
      'src/index.ts': `${HEAD}
        export interface Event<P> { payload: P }
        export interface Listener<E> { name: string }
        export const rules = [
          forAll(<E>() => intoSet<Listener<E>>().toValue({ name: 'all' })),
          forAll(<E extends Event<string>>() => intoSet<Listener<E>>().toValue({ name: 'text' })),
          forAll(<E extends { urgent: true }>() => intoSet<Listener<E>>().toValue({ name: 'urgent' })),
        ];
        export const publish = <E>(injector: Injector, key?: Reified<E>) => injector.get<Listener<E>[]>().map(({ name }) => name).join();`,
    },
    { declaration: true },
  );
  expect(library.compile()).toEqual([]);
  const app = new Project({
    'src/main.ts': `${HEAD} import { publish, rules } from 'bus';
      const injector = createInjector(rules);
      console.log(publish<{ payload: 'a' }>(injector), publish<{ payload: 1; urgent: true }>(injector), publish<Date>(injector));`,
  });
  for (const name of ['package.json', 'out'])
    fs.cpSync(library.path(name), app.path(`node_modules/bus/${name}`), { recursive: true });
  expect(app.run()).toEqual(['all,text all,urgent all']);
});

test('a program with no constraints carries no verdicts, and stays in format 1', () => {
  const project = new Project({ 'src/main.ts': `${HEAD} createInjector(forAll(<T>() => bind<T[]>().toValue([]))).get<1[]>();` });
  expect(project.compile()).toEqual([]);
  expect(project.read('out/main.js').match(/__tk\.(format\(\d|misfits|constrain)/g)).toEqual(['__tk.format(1']);
});

test('why says which constraint chose, and which refused', () => {
  const project = new Project({
    'src/main.ts': `${HEAD} interface Format<T> {}
      createInjector([
        forAll(<T>() => bind<Format<T>>().toValue({})),
        forAll(<T extends string>() => bind<Format<T>>().toValue({})),
        forAll(<T extends number>() => bind<Format<T>>().toValue({})),
      ]).get<Format<'a'>>();`,
  });
  expect(project.node(CLI, 'why', 'Format<"a">').output.split('\n').slice(2, 5)).toEqual([
    '  It meets the constraint T extends string.',
    '  It comes ahead of the template at src/main.ts:5: T extends string is narrower than no constraint.',
    '  The template at src/main.ts:7 is left out: it needs T extends number, and "a" does not.',
  ]);
});

test('a template that decorates nothing but elements is told of decorateEach', () => {
  const project = new Project({
    'src/main.ts': `${HEAD} interface Step<T> {}
      createInjector([intoSet<Step<1>>().toValue({}), forAll(<T>() => decorate<Step<T>>().withFactory((inner: Step<T>) => inner))]);`,
  });
  expect(project.node(CLI, 'build')).toMatchObject({
    status: 0,
    output: expect.stringMatching(/idle-decoration.*each Step<T> is an element.*decorateEach/),
  });
});
