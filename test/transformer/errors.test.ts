import { errorsOf, project } from '../support/compiling';

const PRELUDE = `
  import { assisted, bind, discover, forAll, inject, injectable, injected, intoMap, keyOf, provide } from 'typekey';
  import type { Factory, ImplementedBy, Named, Provider, Reified } from 'typekey';
  import type { Missing } from './nowhere';
  interface Box<T> { item: T }
  type Port = number;
  type Id<T> = string;
  type Names = keyof Missing;
  type Twice<T> = [T, T];
  type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;`;

const nested = (name: string, depth: number) => `${`${name}<`.repeat(depth)}1${'>'.repeat(depth)}`;

const UNRESOLVED =
  'typekey(unresolved-type): This type, or one within it, failed to resolve. Mend its import; typekey does not work in a transpile-only mode.';
const TOO_DEEP =
  'typekey(too-deep): This type nests deeper than 64, or has more than 10000 parts. Declare an interface for it, or for a part of it.';
const MISPLACED =
  'typekey(invalid-rule): @injected() goes on an instance method with a plain name. For a field, use inject<T>().';
const top = (type: string) => `typekey(unresolved-type): ${type} can't be a key. Write the type that is meant.`;
const alias = (name: string, primitive: string, parameter = '') =>
  `typekey(primitive-alias): ${parameter}${name} is only another name for ${primitive}. Make it a key of its own: Named<${primitive}, '${name}'>, or a brand.`;
const computed = (type: string) =>
  `typekey(free-type-parameter): ${type} can't be computed at run time from its type parameters. Make the whole of it a type parameter, with a key of its own.`;
const FREE =
  'typekey(free-type-parameter): T is not known here at run time. Add a parameter `key?: Reified<T>`, or use it in a forAll, a field initialiser or a constructor.';
const HIDDEN =
  'typekey(free-type-parameter): The key of T is in the parameter key, which another key hides here. Rename one of them.';
const overloaded = (name: string) =>
  `typekey(overloaded-constructor): ${name} has overloads, so its parameters can't be injected. Call it from a factory.`;

/** Code, with the node at fault between « and », and the whole message. With no message, the code is fine. */
const CASES: [code: string, message?: string][] = [
  ['«keyOf<any>()»', top('any')],
  ['«inject()»', top('unknown')],
  ['«bind<never>()»', top('never')],
  ['@injectable() class A { constructor(ok: Box<any>, «value: any») {} }', top('any')],
  ['«keyOf<Missing>()»', UNRESOLVED],
  ['«keyOf<Box<{ deep: Missing[] }>>()»', UNRESOLVED],
  ['«keyOf<Box<Missing | string>>()»', UNRESOLVED],
  [`«keyOf<Box<Named<Missing, 'a'>>>()»`, UNRESOLVED],
  ['«keyOf<Box<keyof Missing>>()»', UNRESOLVED],
  ['«keyOf<Box<Names>>()»', UNRESOLVED],
  ['interface Holds { m: Missing } type Has = { m: Missing }; keyOf<Holds>(); keyOf<Has>()'],
  [
    '«keyOf<<T>(x: T) => T extends 1 ? 2 : 3>()»',
    "typekey(unresolved-type): T extends 1 ? 2 : 3 can't be told apart by its structure. Declare an interface for the type that holds it, such as `interface Db extends Client {}`: an alias would be only another name for that.",
  ],
  [
    `«keyOf<import('../vendor/a').A>()»`,
    'typekey(unresolved-type): A comes from vendor, whose package.json has no name. Give it one: ids start with it.',
  ],
  [
    'const make = () => { class Inner {} return new Inner(); }; «keyOf<ReturnType<typeof make>>()»',
    'typekey(unresolved-type): Inner is a new class each time that its code runs, and here there is no telling which. Extend it in a class of your own, or use keyOfClass.',
  ],
  [
    'declare const factory: Factory<Box<1>>; bind<Box<1>>().toFactory(«factory»)',
    "typekey(unresolved-type): This function's type does not show its parameters. Pass a function whose parameters have types of their own.",
  ],
  [
    'interface Two { a(): 1; b(): 1 } «assisted<Two>()»',
    'typekey(unresolved-type): Two is not a factory type: one function or one method, with no overloads and no rest parameter.',
  ],
  ['function f<T>() { «keyOf<Box<T>>()» }', FREE],
  ['class A<T> { method() { «inject<T>()» } }', FREE],
  ['class A { me = «inject<Box<this>>()» }', 'typekey(free-type-parameter): The type `this` has no key. Name the class.'],
  ['function f<T>(key?: Reified<T>) { return (key: 1) => «keyOf<T>()» }', HIDDEN],
  ['function f<T>(key?: Reified<T>) { class A { of = «keyOf<T>()»; constructor(key: 1) {} } }', HIDDEN],
  ['function f<T>(key?: Reified<T>) { «keyOf<keyof T>()» }', computed('keyof T')],
  ['function f<T>(key?: Reified<T>) { «keyOf<T | string>()» }', computed('string | T')],
  ['function f<T>(key?: Reified<T>) { «keyOf<T & Box<1>>()» }', computed('T & Box<1>')],
  ['function f<T>(key?: Reified<T>) { «keyOf<Box<T extends 1 ? 2 : 3>>()» }', computed('T extends 1 ? 2 : 3')],
  ['function f<T>(key?: Reified<T>) { «keyOf<Awaited<T>>()» }', computed('Awaited<T>')],
  ['function f<T extends 1[]>(key?: Reified<T>) { «keyOf<(...all: T) => 1>()» }', computed('(...all: T) => 1')],
  [
    'class Page<T = string> { item?: T } bind<Page<number>>().to(«Page»)',
    'typekey(free-type-parameter): Page is generic. Give it its type arguments: Page<…>.',
  ],
  ['class Page<T = string> { item?: T } bind<Page>().to(Page); bind(Page)'],
  ['«inject<Port>()»', alias('Port', 'number')],
  ['«inject<Port | undefined>()»', alias('Port', 'number')],
  ['«inject<Provider<Port>>()»', alias('Port', 'number')],
  ['«inject<Id<Box<1>>>()»', alias('Id', 'string')],
  ['const port: Port = «inject()»', alias('Port', 'number')],
  ['«intoMap<number, Port>(1)»', alias('Port', 'number')],
  ['«provide((): Port => 1)»', alias('Port', 'number')],
  ['@injectable() class A { constructor(«port: Provider<Port>») {} }', alias('Port', 'number')],
  ['class A { constructor(port: Port) {} } «bind(A)»', alias('Port', 'number', 'Parameter port: ')],
  [`keyOf<Box<Port>>(); keyOf<Named<Port, 'a'>>(); keyOf<number>(); keyOf<NonNullable<number>>()`],
  ['@injectable() class «A» { constructor(); constructor(a: 1); constructor(a?: 1) {} }', overloaded('A')],
  ['class B { constructor(); constructor(a: 1); constructor(a?: 1) {} } class A extends B {} «bind(A)»', overloaded('A')],
  [`keyOf<${nested('Box', 64)}>()`],
  [`«keyOf<${nested('Box', 65)}>()»`, TOO_DEEP],
  [`«keyOf<${nested('Twice', 20)}>()»`, TOO_DEEP],
  ['«keyOf<`${Digit}${Digit}${Digit}${Digit}${0 | 1}`>()»', TOO_DEEP],
  ['keyOf<Named<`${Digit}${Digit}${Digit}`, "code">>()'],
  ['type Grows<T> = [{ a: Grows<[T]>; b: Grows<T[]>; t: T }][0]; «keyOf<Grows<1>>()»', TOO_DEEP],
  ['«@injectable()» abstract class A {}', 'typekey(invalid-rule): @injectable() goes once on a class that is not abstract.'],
  [
    'class Maker { eager = true; make() { return @injectable({ eager: «this».eager }) class {} } }',
    'typekey(invalid-rule): The options of a class expression run inside the class, where this part of them would change its meaning. Put them in a const first.',
  ],
  ['const A = @injectable({ onStart: async () => await 1, onStop() { return this } }) class {}'],
  ['class A { «@injected()» static m() {} }', MISPLACED],
  ['class A { «@injected()» field = 1 }', MISPLACED],
  ['class B {} interface A extends «ImplementedBy<B>» { a: 1 }', 'typekey(invalid-rule): B is not assignable to A.'],
  [
    'namespace N { class B {} export interface A extends «ImplementedBy<B>» {} }',
    "typekey(invalid-rule): B can't be reached by name from here. Name it, export it from its namespace, or mark it @injectable().",
  ],
  [
    'const template = () => []; forAll(«template»)',
    'typekey(invalid-rule): A template is a function with no parameters, written in place: forAll(<T>() => rules<T>()).',
  ],
  [
    'declare const glob: string; discover<Box<1>>(«glob»)',
    'typekey(invalid-rule): The glob must be a string literal: it is matched while compiling.',
  ],
  [
    `discover<Box<1>>(«'./none/*.ts'»)`,
    'typekey(invalid-rule): No file of this project fits ./none/*.ts. The glob is relative to this file, and names sources, which tsconfig must include.',
  ],
  [
    `discover<object>('./generic.ts', «{ declared: Date.now() > 0 }»)`,
    'typekey(invalid-rule): The option declared must be written as true or false: the classes are chosen while compiling.',
  ],
];

describe('a compile error', () => {
  const fileOf = (index: number) => `src/case${index}.ts`;
  const found = new Map<string, [node: string, message: string][]>();
  beforeAll(() => {
    const subject = project({
      'vendor/package.json': {},
      'vendor/tsconfig.json': {},
      'vendor/a.d.ts': 'export interface A { a: 1 }',
      'src/generic.ts': `import { injectable } from 'typekey'; @injectable() export class G<T> {}`,
      ...Object.fromEntries(CASES.map(([code], index) => [fileOf(index), `${PRELUDE}\n${code.replace(/[«»]/g, '')}`])),
    });
    const program = subject.program();
    CASES.forEach(([code], index) => found.set(code, errorsOf(program, subject.path(fileOf(index)))));
  });

  test.each(CASES.map(([code, message]) => ({ code, message })))('$code', ({ code, message }) => {
    expect(found.get(code)).toEqual(message ? [[/«(.*)»/.exec(code)![1], message]] : []);
  });
});

test('each parameter at fault has an error of its own', () => {
  const subject = project({ 'src/main.ts': `${PRELUDE} @injectable() class A { constructor(a: unknown, b: 1, c: Port) {} }` });
  expect(errorsOf(subject.program())).toEqual([
    ['a: unknown', top('unknown')],
    ['c: Port', alias('Port', 'number')],
  ]);
});

test('a script is told to become a module', () => {
  const script = `declare const keyOf: typeof import('typekey').keyOf; keyOf<1>();`;
  expect(errorsOf(project({ 'src/main.ts': script }, { module: 'CommonJS' }).program())).toEqual([
    ['keyOf<1>()', 'typekey(invalid-rule): This file is not a module, so it has no way to import its keys. Add `export {}`.'],
  ]);
});
