import ts from 'typescript';
import { Compiler, aliasesIn, idOrReason, project, testCases } from '../support/compiling';

const FILES = {
  'package.json': { name: 'app', exports: { '.': './out/index.js', './testing': './out/testing.js' } },
  'src/index.ts': `
    export { Both as Zed, Both as Alpha, type Open } from './model';
    export * as tools from './tools';
    export const Pair = class { a = 1 };
    export interface Pair { b: 2 }`,
  'src/testing.ts': `export { Both, Fake } from './model';`,
  'src/tools.ts': 'export interface Tool { t: 1 }',
  'src/model.ts': `
    export interface User { name: string }
    export interface Open { open: true }
    export class Both {}
    export class Fake {}
    export default class Main {}`,
  'src/other/model.ts': 'export interface User { name: string }',
  'src/barrel.ts': `export * from './model'; export { default, default as Renamed } from './model';`,
  'src/augment.ts': `
    export {};
    declare module './model' { interface User { age?: number } }
    declare global { interface Everywhere { e: 1 } }`,
  'src/ambient.d.ts': `declare module 'legacy' { export interface Client { c: 1 } }`,
  'src/odd name#1.ts': 'export interface Größe { g: 1 }',
  'node_modules/@types/scope__thing/package.json': { name: '@types/scope__thing', version: '3.1.4' },
  'node_modules/@types/scope__thing/index.d.ts': 'export interface Thing { t: 1 }',
};

const DECLARATIONS = `
  import type { Named, Qualified } from 'typekey';
  import type { User, User as Person } from './model';
  import type Main from './barrel';
  import type * as barrel from './barrel';
  import type * as index from './index';
  interface Repo<T = User, U = T[]> { item: T; all: U }
  interface Box<T> { item: T }
  interface Merged { a: 1 }
  interface Merged { b: 1 }
  class Plain<T = 1> { item?: T }
  enum Colour { Red, Green }
  enum Single { Only }
  enum Computed { A = 'a'.length, B = 2 }
  type A = { a: 1 };
  type B = { a: 1 };
  type Handler<T> = (event: T) => void;
  type H = Handler<User>;
  type Phantom<T> = { a: 1 };
  type Flags<T> = { [K in keyof T]: boolean };
  type Same<T> = T;
  type Choice<T> = T extends string ? 1 : 2;
  type Again<T> = Choice<T>;
  type Json = string | Json[];
  type Data = string | Array<string | Data[]>;
  type List = { next: List } | null;
  const make = (size = 1) => ({ size, tags: ['a'] });
  const frozen = { a: 1, b: [2] } as const;
  namespace Outer { export namespace Inner { export interface Deep { d: 1 } } }
  namespace Twice { namespace Hidden { export interface X { a: 1 } } export type First = Hidden.X }
  namespace Twice { namespace Hidden { export interface X { b: 1 } } export type Second = Hidden.X }
  namespace Twice { const C = class { a = 1 }; export type Third = InstanceType<typeof C> }
  namespace Twice { const C = class { b = 1 }; export type Fourth = InstanceType<typeof C> }
  declare const one: { readonly tag: unique symbol };
  declare const two: { readonly tag: unique symbol };
  declare const brand: unique symbol;
  /** @key my.brand */
  declare const keyed: unique symbol;
  /** Renamed once. @key my.id */
  interface Pinned<T> { p: T }
  interface caf\u00e9 { a: 1 }
  interface cafe\u0301 { b: 1 }`;

const USER = 'app:model#User';

/** Each row is an id, and the spellings that have it. */
const ROWS: Record<string, [id: string, ...spellings: string[]][]> = {
  'type arguments count, with defaults filled in (DI-compiler 11)': [
    [`app:main#Repo<${USER},Array<${USER}>>`, 'Repo', 'Repo<User>', 'Repo<User, User[]>'],
    ['app:main#Repo<1,Array<1>>', 'Repo<1>', 'Repo<1, Array<1>>'],
    ['app:main#Plain<1>', 'Plain', 'InstanceType<typeof Plain<1>>'],
    ['app:main#Box<any>', 'Box<any>'],
    ['app:main#Box<unknown>', 'Box<unknown>'],
    ['app:main#Box<never>', 'Box<never>'],
  ],
  'one name in two files is two types (nest 5306)': [
    [USER, 'User'],
    ['app:other/model#User', `import('./other/model').User`],
  ],
  'one shape under two names is two types (deepkit 496)': [
    ['app:main#A', 'A'],
    ['app:main#B', 'B'],
    ['({ a: 1 })', '{ a: 1 }'],
    ['app:main#Phantom<1>', 'Phantom<1>'],
    ['app:main#Phantom<2>', 'Phantom<2>'],
  ],
  'barrels, default re-exports and renamed imports change nothing (deepkit 634, typia 403)': [
    [USER, 'Person', 'barrel.User', `import('./barrel').User`],
    ['app:model#Main', 'Main', 'barrel.Renamed', `import('./model').default`],
  ],
  'unions and intersections are sets (rushstack 1958)': [
    ['("a"|1|app:main#A)', `'a' | 1 | A`, `A | (1 | 'a') | A`],
    ['(app:main#A&app:main#B)', 'A & B', 'B & A & B'],
    ['(boolean|null)', 'true | null | false', 'null | boolean'],
    ['(app:main#Colour|undefined)', 'Colour | undefined', 'Colour.Green | undefined | Colour.Red'],
  ],
  'merged declarations are one': [['app:main#Merged', 'Merged']],
  'an alias goes by the declaration of its type': [
    [`app:main#Handler<${USER}>`, 'H', 'Handler<Person>', 'Same<H>'],
    [`app:main#Flags<${USER}>`, 'Flags<User>'],
    ['(Partial<app:main#A>|Partial<app:main#B>)', 'Partial<A | B>', 'Partial<B> | Partial<A>'],
    ['ReadonlyArray<1>', 'Readonly<1[]>', 'readonly 1[]'],
  ],
  'enums and literals': [
    ['app:main#Colour["Red"]', 'Colour.Red', 'Exclude<Colour, Colour.Green>'],
    ['app:main#Single', 'Single', 'Single.Only'],
    ['app:main#Computed', 'Computed'],
    ['typeof app:main#Colour', 'typeof Colour'],
    ['16', '16', '0x10', '1.6e1'],
    ['-16n', '-16n'],
    ['"16"', `'16'`, '`${16}`'],
    ['(`a${number}`)', '`a${number}`'],
  ],
  'an inline or inferred type is its structure': [
    ['({ size: number; tags: Array<string> })', '{ tags: string[]; size: number }', 'ReturnType<typeof make>'],
    ['({ readonly a: 1; readonly b: (readonly [2]) })', 'typeof frozen', '{ readonly b: readonly [2]; readonly a: 1 }'],
    ['({ a?: (1|undefined) })', '{ a?: 1 }', '{ a?: 1 | undefined }', `{ [K in 'a']?: 1 }`],
    ['({ f: (() => void) })', '{ f(): void }', '{ f: () => void }', '{ "f": { (): void } }'],
    ['({ "\\u002a": 1 })', `{ '*': 1 }`],
    ['([1, (2|undefined)?, ...Array<3>])', '[1, 2?, ...3[]]', '[a: 1, b?: 2, ...c: 3[]]'],
    ['((1, 2) => void)', '(a: 1, b: 2) => void', '(...all: [x: 1, y: 2]) => void'],
    ['((1, ...Array<2>) => void)', '(a: 1, ...b: 2[]) => void', '(...all: Parameters<(a: 1, ...b: 2[]) => 0>) => void'],
    ['((unknown) => #1 is 1)', '(x: unknown) => x is 1', '(y: unknown) => y is 1'],
    ['(abstract new () => 1)', 'abstract new () => 1'],
  ],
  'a qualified type is its base and its qualifier': [
    ['typekey#Qualified<string,"a">', `Named<string, 'a'>`, `Qualified<string, 'a'>`],
    ['typekey#Qualified<boolean,"a">', `Named<boolean, 'a'>`, `Named<false | true, 'a'>`],
    ['typekey#Qualified<(1|2),app:main#A>', 'Qualified<2 | 1, A>'],
    ['typekey#Qualified<app:main#Colour,"a">', `Named<Colour, 'a'>`],
    ['(typekey#Qualified<boolean,"a">|undefined)', `Named<boolean, 'a'> | undefined`],
    ['typekey#Qualified<typekey#Qualified<1,"a">,"b">', `Named<Named<1, 'a'>, 'b'>`],
    ['typekey#Qualified<unknown,"a">', `Named<unknown, 'a'>`],
  ],
  'an exported type goes by its first entry and its first public name': [
    ['app#Alpha', 'barrel.Both', 'index.Zed'],
    ['app#Open', 'barrel.Open'],
    ['app/testing#Fake', 'barrel.Fake'],
    ['app#tools.Tool', `import('./tools').Tool`],
    ['@scope/thing#Thing', `import('@scope/thing').Thing`],
    ['legacy#Client', `import('legacy').Client`],
    ['Everywhere', 'Everywhere'],
    ['Intl.Collator', 'Intl.Collator'],
  ],
  'any other type goes by its path and its namespaces': [
    ['app:main#Outer.Inner.Deep', 'Outer.Inner.Deep'],
    ['app:odd%20name%231#Größe', `import('./odd name#1').Größe`],
  ],
  'declarations that share a name and a file still differ': [
    ['app:main#Twice.Hidden.X~1', 'Twice.First'],
    ['app:main#Twice.Hidden.X~2', 'Twice.Second'],
    ['app:main#Twice.C~1', 'Twice.Third'],
    ['app:main#Twice.C~2', 'Twice.Fourth'],
    ['typeof app:main#tag~1', 'typeof one.tag'],
    ['typeof app:main#tag~2', 'typeof two.tag'],
    ['app#Pair', 'index.Pair'],
    ['app#Pair~0', 'InstanceType<typeof index.Pair>'],
    ['app:main#caf\u00e9', 'caf\u00e9'],
    ['app:main#cafe\u0301', 'cafe\u0301'],
  ],
  'a @key comment overrides the id': [
    ['my.id<1>', 'Pinned<1>'],
    ['(({ [typeof app:main#brand]: 1 })&string)', 'string & { [brand]: 1 }'],
    ['(({ [typeof my.brand]: 1 })&string)', 'string & { [keyed]: 1 }'],
  ],
};

/** Spellings of types whose ids are hashes. Each row is one type, and no two rows are. */
const HASHED = [
  ['Json', 'Data', 'string | Json[]', 'string | (string | Json[])[]'],
  ['Json[]', 'Data[]'],
  ['List', '{ next: { next: List } | null } | null'],
  ['<T>(x: T) => T', '<U>(y: U) => U'],
  ['<T extends string>(x: T) => T'],
  ['<T, U>(x: T, y: U) => T'],
  ['<T, U>(x: T, y: U) => U'],
  ['<T>(x: T) => <U>(y: U) => T'],
  ['<T>(x: T) => <U>(y: U) => U'],
  ['<T>(x: T) => Choice<T>', '<T>(x: T) => Again<T>'],
  ['<T>(x: T) => Choice<T[keyof T]>', '<T>(x: T) => Again<T[keyof T]>'],
  [`Box<'${'a'.repeat(300)}'>`],
  [`Box<'${'a'.repeat(299)}b'>`],
];

describe('the id of a type', () => {
  const spellings = [...Object.values(ROWS).flatMap((rows) => rows.flatMap((row) => row.slice(1))), ...HASHED.flat()];
  const ids = new Map<string, string>();
  beforeAll(() => {
    const prints = spellings.map((type) => `console.log(keyOf<${type}>().id);`).join('\n');
    const lines = project({ ...FILES, 'src/main.ts': `import { keyOf } from 'typekey';${DECLARATIONS}\n${prints}` }).run();
    spellings.forEach((type, index) => ids.set(type, lines[index]));
  });

  test.each(Object.entries(ROWS))('%s', (_, rows) => {
    const expected = rows.flatMap(([id, ...types]) => types.map((type) => [type, id]));
    expect(expected.map(([type]) => [type, ids.get(type)])).toEqual(expected);
  });

  test('a recursive or generic type has one id, however far it is unrolled (deepkit 477)', () => {
    expect(HASHED.filter((row) => row.some((type) => ids.get(type) !== ids.get(row[0])))).toEqual([]);
    expect(new Set(HASHED.map(([type]) => ids.get(type))).size).toBe(HASHED.length);
  });
});

describe('a local type', () => {
  testCases(
    {
      'has an ordinal among those of its name': [
        `const a = () => { interface L { a: 1 } return keyOf<L>().id; };
         const b = () => { interface L { a: 1 } return keyOf<L>().id; };
         return [a(), a(), b()];`,
        'app:main#L~1,app:main#L~1,app:main#L~2',
      ],
      'is a new class at each evaluation': [
        `const make = () => { class C {} return [keyOf<C>(), keyOf<C>()]; };
         const [[a, b], [c]] = [make(), make()];
         const each = []; for (let n = 0; n < 2; n++) { class D {} each.push(keyOf<D[]>()); }
         return [a === b, a === c, each[0] === each[1], /^app:main#C~1@\\d+$/.test(a.id)];`,
        'true,false,false,true',
      ],
      'differs by the type parameters that it uses': [
        `function f<T, U>(key?: Reified<T>) { type M = { t: T }; interface N { m: M } return keyOf<N>().id; }
         return [f<1, 0>(), f<2, 0>()];`,
        'app:main#N~1<1>,app:main#N~1<2>',
      ],
      'differs by those that it uses through a value': [
        `function f<T>(x: T, key?: Reified<T>) { const o = { x }; interface V { o: typeof o } return keyOf<V>(); }
         function g<T>(xs: T[], key?: Reified<T>) { const [x] = xs; interface W { x: typeof x } return keyOf<W>(); }
         class Holder<T> { item!: T; key(key?: Reified<T>) { const { item } = this; type Y = { x: typeof item }; return keyOf<Y>(); } }
         return [Object.is(f<1>(1), f<2>(2)), Object.is(g<1>([]), g<2>([])), Object.is(new Holder<1>().key(), new Holder<2>().key())];`,
        'false,false,false',
      ],
    },
    (code) => project({ 'src/main.ts': `import { keyOf, type Reified } from 'typekey';${code}` }).run(),
  );
});

test('a declaration file among the sources has the same ids before and after the package is built', () => {
  const subject = project(
    {
      'package.json': { name: 'app', types: 'out/index.d.ts' },
      'src/shapes.d.ts': 'export interface Shown { s: 1 }\nexport interface Kept { k: 1 }',
      'src/index.ts': `export type { Shown } from './shapes'; type A = import('./shapes').Shown; type B = import('./shapes').Kept;`,
    },
    { declaration: true },
  );
  const ids = () => {
    const program = subject.program();
    const compiler = new Compiler(ts, program);
    return [...aliasesIn(program, subject.path('src/index.ts')).values()].map((type) => idOrReason(compiler, type));
  };
  const before = ids();
  expect(subject.compile()).toEqual([]);
  expect([before, ids()]).toEqual(Array(2).fill(['app#Shown', 'app:shapes#Kept']));
});
