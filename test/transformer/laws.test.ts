// The two laws of keys, over generated types: equal keys mean mutually assignable types, and a type has one key.
import fc from 'fast-check';
import ts from 'typescript';
import { Compiler, aliasesIn, idOrReason, project } from '../support/compiling';

const SEED = 1729;

const MODEL = `
  export interface User { name: string }
  export interface Twin { name: string }
  export class Order { id = 1 }
  export interface Box<T = User> { item: T }
  export type Handler<T> = (event: T) => void;
  export type Pair<A, B> = { first: A; second: B };
  export type Empty = {};
  export type Same<T> = T;
  export enum Colour { Red, Green, Blue }
  export type Json = string | Json[] | { [name: string]: Json };
  export type Chain = { next?: Chain } | null;`;

const IMPORTS = `
  import type { Named, Qualified } from 'typekey';
  import type * as m from './model';
  import type * as barrel from './barrel';
  import type { Box, Colour, Handler, Pair, Same, User as Person } from './model';`;

const FILES = { 'src/model.ts': MODEL, 'src/barrel.ts': `export * from './model';` };

/** The spellings of one type each. */
const LEAVES = [
  ...['string', 'number', 'null', 'undefined', 'void', 'unknown', 'never', 'any', 'object', '{}', 'true', '2n'].map((each) => [
    each,
  ]),
  ['boolean', '(false | true)'],
  [`'a'`, '"a"', '`a`'],
  [`'a,b'`],
  ['1', '1.0'],
  ['m.User', 'Person', 'barrel.User'],
  ['m.Twin'],
  ['m.Empty'],
  ['m.Order', 'InstanceType<typeof m.Order>'],
  ['Colour', '(Colour.Blue | Colour.Red | Colour.Green)'],
  ['Colour.Red', 'barrel.Colour.Red'],
  ['m.Json', '(string | m.Json[] | { [key: string]: m.Json })'],
  ['m.Chain', '(null | { next?: m.Chain })'],
];

/** The spellings of one way each to make a type of `$A` and `$B`, which the runtime can follow. */
const COMPOSABLE = [
  ['Box<$A>', 'barrel.Box<Same<$A>>'],
  ['Handler<$A>'],
  ['Pair<$A, $B>', 'm.Pair<$A, $B>'],
  ['Map<$A, $B>'],
  ['$A[]', 'Array<$A>'],
  ['(readonly $A[])', 'ReadonlyArray<$A>', 'Readonly<$A[]>'],
  ['[$A, $B]', '[a: $A, b: $B]', '[...[$A], $B]'],
  ['[$A, $B?]', '[a: $A, b?: $B]'],
  ['[$A, ...$B[]]'],
  ['{ a: $A; b: $B }', '{ "b": $B, a: $A }'],
  ['{ a?: $A }', '{ a?: $A | undefined }'],
  ['{ readonly a: $A }', '{ get a(): $A }'],
  ['{ [key: string]: $A }', '{ [K in string]: $A }'],
  ['((a: $A) => $B)', '{ (other: $A): $B }', '((...all: [$A]) => $B)'],
  ['((a?: $A) => $B)', '((...all: [$A?]) => $B)'],
  ['((a: $A, ...b: $B[]) => void)', '((...all: [$A, ...$B[]]) => void)'],
  ['(new (a: $A) => $B)', '{ new (b: $A): $B }'],
  ['($A | undefined)', '(undefined | $A)'],
  ['($A | null)', '(null | $A | null)'],
  [`Named<$A, 'n'>`, `Qualified<$A, "n">`],
  ['Qualified<$A, $B>'],
  ['Partial<$A>'],
];

const COMPUTED = [
  ['($A | $B)', '($B | $A)', '($A | ($B | $A))'],
  ['($A & $B)', '($B & $A)'],
  ['(<X>(x: X, a: $A) => X)', '(<Y>(y: Y, a: $A) => Y)'],
];

type Model = readonly [spellings: readonly string[], a?: Model, b?: Model];

const modelOf = (leaves: string[][], makers: string[][], depth: number): fc.Arbitrary<Model> => {
  const leaf = fc.tuple(fc.constantFrom(...leaves));
  if (!depth) return leaf;
  const inner = modelOf(leaves, makers, depth - 1);
  return fc.oneof(leaf, { weight: 4, arbitrary: fc.tuple(fc.constantFrom(...makers), inner, inner) });
};

/** One spelling of a type. */
function spell([spellings, a, b]: Model, choose: () => number): string {
  const [first, second] = [a, b].map((each) => each && spell(each, choose));
  return spellings[choose() % spellings.length].replace(/\$[AB]/g, (hole) => (hole === '$A' ? first! : second!));
}

function chooser(seed: number) {
  const choices = fc.sample(fc.nat(), { seed, numRuns: 997 });
  let index = 0;
  return () => choices[index++ % choices.length];
}

const ALL = [...COMPOSABLE, ...COMPUTED, ...COMPUTED];

describe('generated types', () => {
  const choose = chooser(SEED);
  const models = [1, 2, 3].flatMap((depth) => fc.sample(modelOf(LEAVES, ALL, depth), { seed: SEED + depth, numRuns: 500 }));
  const spellings = models
    .map((model) => [spell(model, choose), spell(model, choose)])
    // Only the source shows these to be one type, and this test goes by the checker's types. The next one has them.
    .filter(([text]) => !['m.Empty', '{}', ' & '].every((each) => text.includes(each)));
  // In a tuple, since an alias would make an object type its own.
  const source = (side: number) => IMPORTS + spellings.map((each, index) => `type T${index} = [${each[side]}];`).join('\n');
  const subject = project({ ...FILES, 'src/first.ts': source(0), 'src/second.ts': source(1) });

  const analyse = (file: string, backwards: boolean) => {
    const program = subject.program();
    const compiler = new Compiler(ts, program);
    const types = [...aliasesIn(program, subject.path(file), backwards).values()];
    const ids = types.map((type) => idOrReason(compiler, type));
    return { checker: program.getTypeChecker(), types, ids: backwards ? ids.reverse() : ids };
  };
  let first: ReturnType<typeof analyse>;
  beforeAll(() => void (first = analyse('src/first.ts', false)));

  test('each has a key', () => {
    expect(spellings.filter((_, index) => first.ids[index].startsWith('!'))).toEqual([]);
    expect(new Set(first.ids).size).toBeGreaterThan(models.length / 3);
  });

  test('equal keys mean mutually assignable types', () => {
    const { checker, types, ids } = first;
    const broken = types.flatMap((type, index) => {
      const other = ids.indexOf(ids[index]);
      const mutual = checker.isTypeAssignableTo(type, types[other]) && checker.isTypeAssignableTo(types[other], type);
      return mutual ? [] : [[spellings[index][0], spellings[other][0]]];
    });
    expect(broken).toEqual([]);
  });

  test('a type has one key, however it is spelled and in whatever order it is checked (tst-reflect 64)', () => {
    const { ids } = analyse('src/second.ts', true);
    const broken = spellings.flatMap((each, index) =>
      ids[index] === first.ids[index] ? [] : [[...each, first.ids[index], ids[index]]],
    );
    expect(broken).toEqual([]);
  });
});

test('the order of empty object types in an intersection makes no difference to a written key', () => {
  const choose = chooser(SEED);
  const leaves = [['(m.Empty & {})', '({} & m.Empty)', 'm.Empty', 'Far'], ['m.User']];
  const pairs = fc
    .sample(modelOf(leaves, [...COMPOSABLE, COMPUTED[0]], 2), { seed: SEED, numRuns: 300 })
    .map((model) => [spell(model, choose), spell(model, () => 0)])
    .concat([['Pair<{}, Far>', 'Pair<{}, m.Empty>']]);
  const subject = project({
    ...FILES,
    'src/main.ts': `${IMPORTS}
      import { keyOf } from 'typekey';
      type Far = {} & m.Empty;
      ${pairs.map(([a, b]) => `console.log(keyOf<[${a}]>() === keyOf<[${b}]>());`).join('\n')}
      console.log(keyOf<{} & m.Empty>().id, keyOf<{}>().id);`,
  });
  const results = subject.run();
  expect(pairs.filter((_, index) => results[index] !== 'true')).toEqual([]);
  expect(results.at(-1)).toMatch(/^\S+#Empty \({}\)$/);
  subject.write({ 'src/main.ts': `${IMPORTS} import { keyOf } from 'typekey'; keyOf<{ b: {}; a: {} & m.Empty; c?: 1 }>();` });
  expect(subject.compile()).toEqual([expect.stringContaining('the compiler keeps only the first')]);
});

test('under exactOptionalPropertyTypes, what may be missing is not what may be undefined', () => {
  const main = `
    import { type Key, keyOf } from 'typekey';
    const optional = <T>(key: Key<T>) => keyOf<{ a?: T; b: [T?] }>();
    console.log(keyOf<{ a?: 1 }>().id, keyOf<{ a?: 1 | undefined }>().id, keyOf<[1?]>() === keyOf<[(1 | undefined)?]>());
    console.log(optional(keyOf<1>()) === keyOf<{ a?: 1; b: [1?] }>());
    console.log(optional(keyOf<1 | undefined>()) === keyOf<{ a?: 1 | undefined; b: [(1 | undefined)?] }>());`;
  expect(
    [true, false].map((exactOptionalPropertyTypes) => project({ 'src/main.ts': main }, { exactOptionalPropertyTypes }).run()),
  ).toEqual([
    ['({ a?: (1|undefined) }) ({ a?: ((1|undefined)) }) false', 'true', 'true'],
    ['({ a?: (1|undefined) }) ({ a?: (1|undefined) }) true', 'true', 'true'],
  ]);
});

test('a key that is composed at run time is the written one, or else an error', () => {
  const choose = chooser(SEED);
  const argument = modelOf(LEAVES, ALL, 1).filter(([[spelling]]) => spelling !== 'any');
  const pattern = modelOf([['T'], ['U'], ['T'], ['m.User']], COMPOSABLE, 2);
  const cases = fc
    .sample(fc.tuple(pattern, argument, argument), { seed: SEED, numRuns: 600 })
    .map((each) => each.map((model) => spell(model, choose)));
  // In an array, since `any`, `unknown` and `never` are no keys by themselves.
  const lines = cases.map(([open, t, u], index) => {
    const written = open.replace(/\b[TU]\b/g, (name) => (name === 'T' ? t : u));
    return `
      const f${index} = <T, U>(t: Key<T>, u: Key<U>) => keyOf<[${open}]>();
      check(() => f${index}(keyOf<[${t}]>().args[0], keyOf<[${u}]>().args[0]), () => keyOf<[${written}]>());`;
  });
  const subject = project({
    ...FILES,
    'src/main.ts': `${IMPORTS}
      import { type Key, keyOf } from 'typekey';
      function check(compose: () => Key, write: () => Key) {
        try { console.log(compose() === write() ? 'same' : compose().id + ' is not ' + write().id); }
        catch (error: any) { console.log(error.problems[0].code); }
      }
      ${lines.join('')}`,
  });
  const results = subject.run();
  const broken = cases.flatMap((each, index) =>
    /^(same|free-type-parameter)$/.test(results[index]) ? [] : [[...each, results[index]]],
  );
  expect(broken).toEqual([]);
  expect(results.filter((each) => each === 'same').length).toBeGreaterThan(cases.length * 0.85);
});
