// The syntax tree and the text are edited by different code. A program must behave the same through each.
import { TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';
import { buildSync } from 'esbuild';
import * as fs from 'node:fs';
import { rewriteText } from '../../dist/transformer/emission/text.js';
import { Workspace } from '../../dist/transformer/hosts/projects/workspace.js';
import { transpile } from '../../dist/transformer/hosts/transpile.js';
import { project } from '../support/compiling';
import type { Project } from '../support/project';

const IMPORTS = `import { Singleton, bind, createInjector, forAll, inject, injectable, injected, keyOf, type Key, type Reified } from 'typekey'
import { type Box, get, say } from './support'
`;

const SUPPORT = `
  import { type Module, type Reified, bind, createInjector, forAll, keyOf } from 'typekey';
  export interface Box<T> { label: string; item?: T }
  const boxes = forAll(<T>() => bind<Box<T>>().toValue({ label: String(keyOf<T>()) }));
  export const get = <T>(rules?: Module, key?: Reified<T>) => createInjector([boxes, rules]).get<T>();
  export const say = (name: string, ...values: unknown[]) => console.log(name + ': ' + values.join());`;

/** Each is a file, and what it says. `^` is where its imports go, if not at the start; `standard` needs standard decorators. */
const CORPUS: Record<string, [source: string, says: string, standard?: true]> = {
  classExpressions: [
    `const A = class<T> { box = inject<Box<T>>() }
     const B = class Named { static first = 1; box = inject<Box<2>>() }
     const C = class{@injected()set(box: Box<3>){this.box=box}box?: Box<3>}
     say(NAME, get<InstanceType<typeof A<1>>>(bind(A<1>)).box.label, get<InstanceType<typeof B>>(bind(B)).box.label,
       get<InstanceType<typeof C>>(bind(C)).box!.label, A.name, B.name)`,
    '1,2,3,A,Named',
    true,
  ],
  markedExpressions: [
    `function make() { return @injectable({ scope: Singleton }) // why not
       class { constructor(readonly box: Box<1>) {} } }
     const made = () => (@injectable()
       class { box = inject<Box<2>>() })
     type Has = { box: Box<any> }
     say(NAME, get<Has>(bind<Has>().to(make())).box.label, get<Has>(bind<Has>().to(made())).box.label)`,
    '1,2',
    true,
  ],
  staticMembers: [
    `@injectable() export class A {
       static #hidden = 1
       static first = A.#hidden + 1
       static self = () => A
       static { A.first++ }
     }
     say(NAME, A.first, get<A>() instanceof A.self())`,
    '3,true',
    true,
  ],
  staticThis: [
    `@injectable() class A { static first = 1; static second = this.first + 1; static { this.second++ } }
     const B = @injectable() class Own { static first = 4; static second = Own.first + this.first }
     say(NAME, A.second, B.second, get<A>() instanceof A, get<InstanceType<typeof B>>() instanceof B)`,
    '3,8,true,true',
    true,
  ],
  anonymousDefault: [
    `import type Self from './anonymousDefault'
     @injectable() export default class<T> { constructor(readonly box: Box<T>) {} }
     say(NAME, get<Self<1>>().box.label)`,
    '1',
  ],
  decoratorAfterExport: [
    `export @injectable() class A { box = inject<Box<1>>() }
     export default @injectable({}) class extends A {}
     say(NAME, get<A>().box.label, get<import('./decoratorAfterExport').default>().box.label)`,
    '1,1',
  ],
  optionsWithCalls: [
    `const seen: unknown[] = []
     const options = <T>(key?: Reified<T>) => (seen.push(key), { scope: Singleton })
     class Options<T> { scope = Singleton; constructor(key?: Reified<T>) { seen.push(key) } }
     @injectable(options<1>()) class A {}@injectable(new Options<2>)class B { a = inject<A>(); again = inject<A>() }
     @injectable(/* before */ { ...options<3>(), scope: (seen.push(keyOf<4>()), Singleton) } as const, // after
     ) class C {}
     const b = get<B>()
     say(NAME, seen, b.a === b.again)
     @injectable(options<5>()) export class Last {}`,
    '1,2,3,4,true',
  ],
  newWithoutParentheses: [
    `class A<T> { constructor(readonly key?: Reified<T>) {} }
     const a = new A<1>
     const all = [new A<2>, (new A<3>)]
     say(NAME, a.key, all[0].key, all[1].key)`,
    '1,2,3',
  ],
  commasAndComments: [
    `const f = <T>(a?: number, key?: Reified<T>) => [a, key].join(':')
     say(NAME, f<1>(0,), f<2>(0 /* ) */), f<3>(/* none */), f<4>(0, // last
     ), f<5>(0 // last
     ), f?.<6>(), f<7>(f<8>().length))`,
    '0:1,0:2,:3,0:4,0:5,:6,2:7',
  ],
  noSemicolons: [
    `const values = [0]
     @injectable()
     class A {
       first = values
       @injected()
       start(box: Box<1>) { this.label = box.label }
       label = ''
     }
     [1].forEach((each) => values.push(each))
     function local() {
       'use strict'
       class L {}
       (() => values.push(2))()
       return keyOf<L>().name
     }
     say(NAME, get<A>().label, local(), values)`,
    '1,L,0,1,2',
  ],
  conditionals: [
    `class A { constructor(readonly box: Box<any>) {} }
     class B { constructor(readonly box: Box<'b'>) {} }
     const none = undefined as undefined | ((box: Box<0>) => string)
     const pick = (n: number) => get<A>(bind<A>().toConstructor(n ? (n > 1 ? class extends B {} : B as typeof A) : A)).box.label
     say(NAME, [0, 1, 2].map(pick), get<string>(bind<string>().toFactory(none ?? ((box: Box<1>) => box.label))),
       get<string>(bind<string>().toFactory(pick(0) ? (box: Box<2>) => box.label + keyOf<3>() : () => '')))`,
    'any,"b","b",1,23',
  ],
  nestedForAll: [
    `interface Two<A, B> { text: string; both?: [A, B] }
     interface One<A> { text: string; one?: A }
     const rules = [
       forAll(<T,>() => forAll(function <U>(/* none */) { return bind<Two<T, U>>().toValue({ text: String(keyOf<[T, U]>()) }) })),
       forAll(<T,>() => forAll(<T,>() => bind<One<T>>().toValue({ text: String(keyOf<T>()) }))),
     ]
     say(NAME, get<Two<1, 2>>(rules).text, get<One<3>>(rules).text)`,
    '[1, 2],3',
  ],
  namespaces: [
    `import type { ImplementedBy } from 'typekey'
     namespace Outer.Inner {
       @injectable() export class A { box = inject<Box<1>>() }
       @injectable() class Hidden { constructor(readonly a: A) {} }
       export const hidden = get<Hidden>()
       export class Plain { constructor(readonly box: Box<2>) {} }
     }
     interface Service extends ImplementedBy<Outer.Inner.Plain> { box: Box<2> }
     say(NAME, Outer.Inner.hidden.a.box.label, get<Service>().box.label)`,
    '1,2',
  ],
  localClasses: [
    `class Base { constructor(readonly key: Key) {} }
     class A extends Base { constructor(readonly n = 1) { class L {} super(keyOf<L>()) } }
     function each(n: number) { switch (n) { case 1: @injectable() class S { box = inject<Box<S>>() } return get<S>().box.label } }
     say(NAME, new A().key.name, new A().n, each(1))`,
    'L,1,S',
  ],
  asyncAndGenerators: [
    `@injectable() class A<T> { key?: Key; constructor() { void (async () => { this.key = keyOf<T>() })() } }
     function* all<T>(key?: Reified<T>) { yield keyOf<T[]>() }
     say(NAME, get<A<1>>().key, ...all<2>())`,
    '1,2[]',
  ],
  importsLast: [`@injectable() class A {}\n^\nsay(NAME, get<A>() instanceof A)`, 'true'],
  directives: [`#!/usr/bin/env node\n'use client'\n^say(NAME, keyOf<1>())`, '1'],
  takenNames: [`const __tk = 1, __tk_Key = 2\nsay(NAME, keyOf<3>(), __tk, __tk_Key)`, '3,1,2'],
  awkwardText: [
    'say(NAME, keyOf<"*/ \\" \\\\ ` ${x} </script>">().literal, keyOf<"\\u2028\\n">().literal === "\\u2028\\n", keyOf<{ "a;": 1 }>())',
    '*/ " \\ ` ${x} </script>,true,{ "a;": 1 }',
  ],
  'pragma.tsx': [
    `/** @jsx h @see h */\n^const h = (tag: string, props: { id: string }) => tag + props.id
     declare global { namespace JSX { interface IntrinsicElements { b: { id: string } } } }
     say(NAME, <b id={keyOf<1>().id} />)`,
    'b1',
  ],
};

const fileOf = (name: string) => (name.includes('.') ? name : `${name}.ts`);
const stemOf = (name: string) => name.replace(/\..*/, '');

function create(names: readonly string[], options: object) {
  const sources = names.map((name) => {
    const source = CORPUS[name][0].replace('NAME', `'${name}'`);
    return [`src/${fileOf(name)}`, source.includes('^') ? source.replace('^', IMPORTS) : IMPORTS + source];
  });
  const main = names.map((name) => `import './${stemOf(name)}'`).join('\n');
  return project(
    { ...Object.fromEntries(sources), 'src/support.ts': SUPPORT, 'src/main.ts': main },
    { jsx: 'react', ...options },
  );
}

function linesOf(subject: Project, main: string) {
  const { output } = subject.node(main);
  return output.trimEnd().split('\n');
}

const SETTINGS: Record<string, Record<string, unknown>> = {
  ES2022: {},
  'ES2015, with fields that are defined': { target: 'ES2015', useDefineForClassFields: true },
  'ES2017, with legacy decorators': { target: 'ES2017', experimentalDecorators: true, emitDecoratorMetadata: true },
};

describe.each(Object.entries(SETTINGS))('%s', (_, options) => {
  const names = Object.keys(CORPUS).filter((name) => !(options.experimentalDecorators && CORPUS[name][2]));
  const expected = names.map((name) => `${name}: ${CORPUS[name][1]}`);
  const subject = create(names, options);
  const workspace = new Workspace();
  const sources = () =>
    fs
      .readdirSync(subject.path('src'))
      .filter((name) => !name.endsWith('.d.ts'))
      .map((name) => ({ name, fileName: subject.path(`src/${name}`), unit: workspace.unitOf(subject.path(`src/${name}`))! }));

  test('through the syntax tree', () => {
    expect(subject.run()).toEqual(expected);
  });

  test('through the text, stripped by TypeScript', () => {
    for (const { name, fileName, unit } of sources())
      subject.write({
        [`text/${stemOf(name)}.js`]: transpile({
          fileName,
          text: unit.file.text,
          unit,
          options: unit.compiler.options,
          format: 'commonjs',
        }),
      });
    expect(linesOf(subject, 'text/main.js')).toEqual(expected);
  });

  test('through the text, stripped and bundled by esbuild', () => {
    for (const { name, unit } of sources()) {
      const { compiler, file, changes } = unit;
      subject.write({ [`edited/${name}`]: changes ? rewriteText(compiler.ts, file, changes).toString() : file.text });
    }
    buildSync({
      entryPoints: [subject.path('edited/main.ts')],
      outfile: subject.path('bundle.js'),
      tsconfig: subject.path('tsconfig.json'),
      bundle: true,
      keepNames: true,
      platform: 'node',
      target: options.target ? String(options.target) : 'node20',
      external: ['typekey'],
      logLevel: 'error',
    });
    expect(linesOf(subject, 'bundle.js')).toEqual(expected);
  });
});

test('source maps lead back to what the user wrote, through both', () => {
  const text = `${IMPORTS}
@injectable({ onStart: () => markerOne })
class A { constructor(box: Box<1>) { inject<Box<2>>(), markerTwo; } }
say('', keyOf<A>(), markerThree);
declare const markerOne: 1, markerTwo: 2, markerThree: 3;`;
  const subject = project({ 'src/support.ts': SUPPORT, 'src/main.ts': text }, { sourceMap: true });
  expect(subject.compile()).toEqual([]);
  const fileName = subject.path('src/main.ts');
  const unit = new Workspace().unitOf(fileName)!;
  const transpiled = transpile({ fileName, text, unit, options: unit.compiler.options, format: 'commonjs' });
  const outputs = [
    { code: subject.read('out/main.js'), map: subject.read('out/main.js.map') },
    { code: transpiled, map: atob(transpiled.split('base64,').at(-1)!) },
  ];
  const positionOf = (code: string, word: string) => {
    const before = code.slice(0, code.indexOf(word)).split('\n');
    return { line: before.length, column: before.at(-1)!.length };
  };
  for (const { code, map } of outputs) {
    for (const word of ['markerOne', 'markerTwo', 'markerThree'])
      expect(originalPositionFor(new TraceMap(map), positionOf(code, word))).toMatchObject(positionOf(text, word));
  }
});
