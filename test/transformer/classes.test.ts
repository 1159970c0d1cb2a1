import { project, testCases } from '../support/compiling';

const PRELUDE = `
  import { bind, createInjector, forAll, inject, injectable, inspect, keyOf, keyOf as renamed } from 'typekey';
  import * as typekey from 'typekey';
  import type { Class, Key, Module, Provider, Reified } from 'typekey';
  interface Box<T> { label: string; item?: T }
  const boxes = forAll(<T>() => bind<Box<T>>().toValue({ label: String(keyOf<T>()) }));
  const make = (...rules: Module[]) => createInjector([boxes, rules]);`;

const run = (options?: object) => (code: string) => project({ 'src/main.ts': PRELUDE + code }, options).run();

describe('filling parameters', () => {
  testCases(
    {
      'under any name': [`const { keyOf: taken } = typekey; return [renamed<1>(), typekey.keyOf<2>(), taken<3>()];`, '1,2,3'],
      'of functions, methods and constructors': [
        `class A<T> { constructor(readonly key?: Reified<T>) {} of<U>(key?: Reified<[T, U]>) { return key; } }
         class B extends A<2> {}
         class C extends A<3> { constructor() { super(); } }
         return [new A<1>().key, new B().key, new C().key, new B().of<4>(), (new B() as B | undefined)?.of<5>()];`,
        '1,2,3,[2, 4],[2, 5]',
      ],
      'after skipped ones': [
        `function f<T>(a?: number, b = 'default', key?: Reified<T>) { return [a === undefined, b, key]; } return f<1>();`,
        'true,default,1',
      ],
      'but not one that is given, or is a plain Key': [
        `const f = <T>(key?: Reified<T>) => key; const g = <T>(key?: Key<T>) => key === undefined;
         return [f<number>(keyOf<1>()), g<1>()];`,
        '1,true',
      ],
      'with an inferred type, after a spread tuple': [
        `const f = <T>(a: T, b: T, key?: Reified<T[]>) => key; const pair: [Date, Date] = [new Date(), new Date()]; return f(...pair);`,
        'Date[]',
      ],
    },
    run(),
  );
});

describe('type parameters and classes', () => {
  testCases(
    {
      'a generic wrapper passes its key on (typia 1107)': [
        `const inner = <T>(key?: Reified<T>) => keyOf<Box<T>>();
         const outer = <U>(key: Key<U>) => () => inner<U[] | undefined>();
         return outer(keyOf<1>())() === keyOf<Box<1[] | undefined>>();`,
        'true',
      ],
      'a mapped type that the checker would reduce has no second key': [
        `const f = <T>(key?: Reified<T>) => keyOf<Readonly<T>>(); return f<1[]>();`,
        'throws free-type-parameter',
      ],
      'an inherited generic constructor (DI-compiler 2)': [
        `class Base<A, B> { own = inject<Box<B>>(); constructor(readonly box: Box<A>) {} }
         class Middle<T> extends Base<T[], Set<T>> {}
         @injectable() class Leaf<T> extends Middle<Box<T>> {}
         const leaf = make().get<Leaf<1>>(); return [leaf.box.label, leaf.own.label];`,
        'Box<1>[],Set<Box<1>>',
      ],
      'a type argument before super()': [
        `class Base { constructor(readonly box: { label: string }) {} }
         @injectable() class A<T> extends Base { constructor() { super(inject<Box<T>>()); } }
         return make().get<A<1>>().box.label;`,
        '1',
      ],
      'an object made by hand has no class key': [
        `class Hand<T> { box = inject<Box<T>>(); }
         @injectable() class A<T> { hand = new Hand<2>(); }
         try { return make().get<A<1>>().hand.box.label; } catch (error: any) { throw error.cause ?? error; }`,
        'throws no-injection-context',
      ],
      'through a mixin': [
        `const Timed = <C extends Class<object>>(Base: C) => class extends Base { timed = inject<Box<'time'>>(); };
         class Base<T> { own = inject<Box<T[]>>(); constructor(readonly box: Box<T>) {} }
         @injectable() class A extends Timed(Base<1>) {}
         const a = make().get<A>(); return [a.box.label, a.own.label, a.timed.label];`,
        '1,1[],"time"',
      ],
      'under a decorator that replaces the class': [
        `const wrap = <C extends Class<object>>(Base: C, _: unknown) => class extends Base { wrapped = true; };
         @injectable() @wrap class A { constructor(readonly box: Box<1>) {} }
         @wrap @injectable() class B { constructor(readonly box: Box<2>) {} }
         return [make().get<A>(), make().get<B>()].map((each) => each.box.label + ('wrapped' in each));`,
        '1true,2true',
      ],
      'an unmarked class is described where it is named (nest 8786)': [
        `class A { constructor(readonly box: Box<1>) {} } const Other = A; return make(bind(Other)).get<A>().box.label;`,
        '1',
      ],
      'a class that is neither marked nor named is not built without arguments (nest 8786)': [
        `class A { constructor(readonly box: Box<1>) {} } return make().get<A>();`,
        'throws missing-binding',
      ],
      'a conditional is described branch by branch': [
        `class Smtp { constructor(readonly box: Box<'smtp'>) {} }
         class Fake { readonly box: any; constructor(box: Box<any>) { this.box = box; } }
         return [true, false].map((test) => make(bind<Smtp>().toConstructor(test ? Fake : Smtp)).get<Smtp>().box.label);`,
        'any,"smtp"',
      ],
      'a branch keeps its description while it runs the same code again': [
        `const depths: Module[] = [];
         const first = () => { depths.push(rule(false)); return (box: Box<1>) => box.label; };
         const rule = (outer: boolean): Module => bind<string>().toFactory(outer ? first() : (box: Box<2>) => box.label);
         return make(rule(true)).get<string>();`,
        '1',
      ],
      'a class that cannot be traced is read at run time': [
        `class Smtp { box?: Box<any>; } @injectable() class Fake { constructor(readonly box?: Box<'fake'>) {} }
         const pick = (): typeof Smtp => Fake; return make(bind<Smtp>().to(pick())).get<Smtp>().box!.label;`,
        '"fake"',
      ],
      'and must be marked': [
        `class A {} const pick = () => A; return make(bind<A>().toConstructor(pick()));`,
        'throws invalid-rule',
      ],
      'inject calls in fields and constructors are dependencies, and those in helpers still work': [
        `const helper = () => inject<Box<3>>();
         class A { a = inject<Box<1>>(); b; c = helper(); constructor() { this.b = inject<Box<2>>(); } }
         const rule = bind<A>().toConstructor(A);
         return [inspect([boxes, rule]).bindings.find(({ key }) => key === keyOf<A>())!.dependencies, make(rule).get<A>().c.label];`,
        'Box<1>,Box<2>,3',
      ],
      'a rest parameter stays empty': [
        `@injectable() class A { rest; constructor(...rest: Box<1>[]) { this.rest = rest; } } return make().get<A>().rest.length;`,
        '0',
      ],
      'but what a tuple puts before its rest is injected': [
        `class Base { constructor(readonly box: Box<1>, ...rest: string[]) {} }
         @injectable() class A extends Base { constructor(...all: ConstructorParameters<typeof Base>) { super(...all); } }
         return make().get<A>().box.label;`,
        '1',
      ],
      'nothing depends on the name of a class': [
        `@injectable() class A { static name = 'B'; a = 1; } @injectable() class B { a = 2; }
         Object.defineProperty(B, 'name', { value: 'A' }); return [make().get<A>().a, make().get<B>().a, keyOf<A>().name];`,
        '1,2,A',
      ],
    },
    run(),
  );
});

describe.each([true, false])('optional dependencies, with strict: %s (tsyringe 138, 273)', (strict) => {
  const declarations = `
    interface Db { db: 1 } type Maybe = Db | undefined;
    @injectable() class A {
      field = inject<Db | undefined>();
      constructor(readonly a: Db | undefined, readonly b: Db | null, readonly c: Maybe, readonly d: Db = { db: 1 }, readonly e?: Db) {}
    }
    const show = ({ field, a, b, c, d, e }: A) => [field, a, b, c, d, e].map((each) => String(each && each.db));`;
  testCases(
    {
      absent: [`${declarations} return show(make().get<A>());`, 'undefined,undefined,null,undefined,1,undefined'],
      present: [`${declarations} return show(make(bind<Db>().toValue({ db: 1 })).get<A>());`, '1,1,1,1,1,1'],
      'behind a provider': [
        `interface Db { db: 1 }
         @injectable() class A { field = inject<Provider<Db | null>>(); constructor(readonly db: Provider<Db | undefined>) {} }
         const { db, field } = make().get<A>(); return [db.get(), field.get()].map(String);`,
        'undefined,null',
      ],
      'an optional binding serves no required dependency': [
        `interface Db { db: 1 } return make(bind<Db | undefined>().toValue({ db: 1 })).get<Db>();`,
        'throws missing-binding',
      ],
    },
    run({ strict }),
  );
});

test('a recursive key that is put together while compiling is the written one', () => {
  const subject = project({
    'src/leaf.ts': `
      import { injectable, keyOf } from 'typekey';
      export type Json = string | Json[];
      class Base<T> { key = keyOf<T>(); }
      class Middle<T> extends Base<T[]> {}
      @injectable() export class Leaf extends Middle<Json> {}`,
    'src/main.ts': `
      import { createInjector, keyOf } from 'typekey';
      import type { Json, Leaf } from './leaf';
      console.log(createInjector().get<Leaf>().key === keyOf<Json[]>());`,
  });
  expect(subject.run()).toEqual(['true']);
});
