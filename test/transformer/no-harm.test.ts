import * as fs from 'node:fs';
import { project } from '../support/compiling';
import { type Files, tsconfig } from '../support/project';

const USING = `#!/usr/bin/env node
'use client';
import { inject, injectable, keyOf, type Reified } from 'typekey';
/** Documented. */
@injectable()
export class A { readonly date = inject<Date>(); }
@injectable()
export default class { constructor(readonly a: A) {} }
export const key = keyOf<A>();
export function of<T>(key?: Reified<T>) { 'use server'; class L {} return keyOf<[T, L]>().id; }
`;

describe.each(['CommonJS', 'ESNext'])('as %s', (module) => {
  const options = { module, moduleResolution: 'Node10', declaration: true, declarationMap: true, sourceMap: true };
  const subject = project(
    {
      'src/using.ts': USING,
      'src/script.ts': '// A script.\nconst inject = <T>(key?: T) => key;\ninject<string>();',
      'src/plain.ts': `
        import type { Key } from 'typekey';
        import type { A } from './using';
        const injectable = () => (_: unknown, __: unknown) => {};
        type Reified<T> = T[];
        const keyOf = <T>(key?: Reified<T>) => key; /* odd */
        @injectable() export class B { a?: A; key?: Key<A>; own = keyOf<A>() }`,
      'without.json': tsconfig({ ...options, plugins: [], outDir: 'plain' }),
    },
    options,
  );
  beforeAll(() => expect([...subject.compile(), ...subject.compile('without.json')]).toEqual([]));

  test('declarations, and files that use nothing, come out byte for byte as without the plugin', () => {
    const names = fs.readdirSync(subject.path('plain'));
    expect(fs.readdirSync(subject.path('out'))).toEqual(names);
    expect(names.filter((name) => subject.read(`out/${name}`) !== subject.read(`plain/${name}`))).toEqual([
      'using.js',
      'using.js.map',
    ]);
  });

  test('the shebang and directives stay first, and the mark is gone', () => {
    const code = subject.read('out/using.js');
    expect(code).toMatch(/^#!\/usr\/bin\/env node\n("use strict";\n)?'use client';\n/);
    expect(code).toMatch(/function of\(key\) \{\s*'use server';/);
    expect(code).not.toMatch(/decorate/i);
  });
});

const loud = (name: string, code: string) => `import { injectable } from 'typekey'; console.log('${name}');\n${code}`;
const GET = `import { createInjector } from 'typekey';`;

const FORMATS: Record<string, [Files, object]> = {
  CommonJS: [{}, {}],
  ESM: [{ 'package.json': { name: 'app', type: 'module' } }, { verbatimModuleSyntax: true }],
};

describe.each(Object.entries(FORMATS))('loading modules, as %s', (_, [files, options]) => {
  const subject = project(
    {
      ...files,
      'src/marked.ts': loud(
        'marked',
        '@injectable() export class Marked {} @injectable() class Private {} export type Alias = Private;',
      ),
      'src/unmarked.ts': loud('unmarked', 'export class Unmarked {} export interface Shape { s: 1 }'),
      'src/target.ts': loud('target', 'export class Target { t = 1 }'),
      'src/service.ts': loud(
        'service',
        `
        import type { ImplementedBy } from 'typekey';
        import type { Target } from './target.js';
        export interface Service extends ImplementedBy<Target> { t: number }`,
      ),
      'src/only-types.ts': `
        import { keyOf } from 'typekey';
        import type { Shape, Unmarked } from './unmarked.js';
        console.log(String(keyOf<[Shape, Unmarked]>()));`,
      'src/wants.ts': `${GET}
        import type { Alias, Marked } from './marked.js';
        import type { Service } from './service.js';
        const injector = createInjector();
        console.log([injector.get<Marked>(), injector.get<Alias>(), injector.get<Service>()].map((each) => each.constructor.name).join());`,
      'src/elided.ts': `${GET}
        import { Marked } from './marked.js';
        console.log(createInjector().get<Marked>().constructor.name);`,

      'src/base.ts': `
        import { type Provider, injectable } from 'typekey';
        import type { Sub } from './sub.js';
        @injectable() export class Base { constructor(readonly sub: Provider<Sub>) {} }`,
      'src/sub.ts': `
        import { injectable } from 'typekey';
        import { Base } from './base.js';
        @injectable() export class Sub extends Base {}`,
      'src/base-first.ts': `${GET}
        import { Base } from './base.js';
        import './sub.js';
        console.log(createInjector().get<Base>().sub.get() instanceof Base);`,
      'src/base-alone.ts': `${GET}
        import type { Base } from './base.js';
        try { createInjector().get<Base>(); } catch (error: any) { console.log(error.problems[0].code, /mport.*src.sub/.test(error.message)); }`,

      'src/ping.ts': `
        import { type Provider, injectable } from 'typekey';
        import type { Pong } from './pong.js';
        @injectable() export class Ping { constructor(readonly pong: Provider<Pong>) {} }`,
      'src/pong.ts': `
        import { injectable } from 'typekey';
        import type { Ping } from './ping.js';
        @injectable() export class Pong { constructor(readonly ping: Ping) {} }`,
      'src/mutual.ts': `${GET}
        import type { Ping } from './ping.js';
        console.log(createInjector().get<Ping>().pong.get().ping.constructor.name);`,

      'src/early.ts': `
        import { keyOf } from 'typekey';
        export function early() { return keyOf<Date>().id; }
        import './caller.js';`,
      'src/caller.ts': `import { early } from './early.js'; console.log(early());`,
    },
    options,
  );
  const printed = (name: string) => subject.node(`out/${name}.js`).output.trimEnd().split('\n');
  beforeAll(() => expect(subject.compile()).toEqual([]));

  test('no module is loaded for an interface or an unmarked class (typescript-rtti 101)', () => {
    expect(printed('only-types')).toEqual(['[Shape, Unmarked]']);
  });

  test('that of a marked class or a default implementation is, through import type', () => {
    expect(printed('wants')).toEqual(['target', 'marked', 'Marked,Private,Target']);
  });

  test('and through an import that the compiler drops (TypeScript 38077, 40603)', () => {
    expect(printed('elided')).toEqual(['marked', 'Marked']);
  });

  test("an import that would close a cycle with the user's is left out (TypeScript 18080)", () => {
    expect(printed('base-first')).toEqual(['true']);
    expect(printed('base-alone')).toEqual(['missing-binding true']);
  });

  test('classes that only name each other are both loaded', () => {
    expect(printed('mutual')).toEqual(['Ping']);
  });

  test('keys are there for a function that a cycle calls before its module has run', () => {
    expect(printed('early')).toEqual(['Date']);
  });
});

describe('an added import works where the type import that it follows would not', () => {
  const files = (specifier: string, more = '') => ({
    'src/a.ts': `import { injectable } from 'typekey'; @injectable() export class A {}`,
    'src/b.ts': 'export {};',
    'src/main.ts': `${GET} import type { A } from '${specifier}'; ${more} console.log(createInjector().get<A>().constructor.name);`,
  });
  const ESM = { 'package.json': { name: 'app', type: 'module' } };

  test.each<[string, Files, object]>([
    ['a .ts extension', files('./a.ts'), {}],
    ['a .ts extension that tsc rewrites', files('./a.ts', `import './b.ts';`), { rewriteRelativeImportExtensions: true }],
    ['a paths alias', files('@/a'), { paths: { '@/*': ['./src/*'] } }],
    ['no extension, in ESM', { ...ESM, ...files('./a', `import './b.js';`) }, { module: 'ESNext', moduleResolution: 'Bundler' }],
  ])('%s', (_, sources, options) => {
    expect(project(sources, options).run()).toEqual(['A']);
  });
});

test('code that was not transformed says so', () => {
  const subject = project({ 'src/main.ts': `import { keyOf } from 'typekey'; keyOf<1>();` }, { plugins: [] });
  expect(() => subject.run()).toThrow(/not-transformed[^]*typekey\/transformer/);
});
