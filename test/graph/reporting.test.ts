// What each mode makes of a problem, and how it is worded.
import { Linker } from '../../dist/transformer/graph/link/linker.js';
import { CLI, PLUGIN, Project } from '../support/project';

const HEAD = `import { type Injector, type Module, bind, createInjector, forAll, inject, injected, keyOf, override } from 'typekey'; interface Db { query(): void } interface Mail { send(): void } const db = bind<Db>().toValue({ query() {} });\n`;

const lines = (count: number, write: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => write(index)).join('\n');

const projectOf = (main: string, checkGraph: true | 'strict', others = {}) =>
  new Project({ 'src/main.ts': HEAD + main, ...others }, { plugins: [{ ...PLUGIN, checkGraph }] });

function build(main: string, checkGraph: true | 'strict', others = {}) {
  const warn = jest.spyOn(console, 'warn').mockClear().mockImplementation();
  const errors = projectOf(main, checkGraph, others).compile();
  const warnings = [...warn.mock.calls.join('\n').matchAll(/typekey\((.*?)\)/g)].map(([, code]) => code);
  return { errors, codes: errors.map((each) => /typekey\((.*?)\)/.exec(each)?.[1]), warnings };
}

test.each([
  ['a key that is passed by hand', 'createInjector(db).get(keyOf<Mail>());'],
  ['injectMembers', 'class Widget { @injected() use(mail: Mail) {} } createInjector(db).injectMembers(new Widget());'],
  ['a function with no call in sight', 'createInjector(db); export const send = (injector: Injector) => injector.get<Mail>();'],
  [
    'a variable that a hook sets',
    'let app: Injector; export const before = () => { app = createInjector(db); }, send = () => app.get<Mail>();',
  ],
])('%s is a warning by default, and an error in strict mode', (_, main) => {
  expect(build(main, true)).toMatchObject({ codes: [], warnings: ['unserved-request'] });
  expect(build(main, 'strict')).toMatchObject({ codes: ['missing-binding'], warnings: [] });
});

test('a class that calls inject, and is made by hand outside any injection', () => {
  const main = `class Report { db = inject<Db>(); }
    createInjector(db).call(() => new Report());
    new Report();`;
  expect(build(main, true)).toMatchObject({ codes: [], warnings: ['no-injection-context'] });
  expect(build(main, 'strict').errors).toEqual([
    'src/main.ts:4 typekey(no-injection-context): Report calls inject(), and no injector is building anything here\n' +
      '  Get it from an injector: injector.get(Report), or injector.call(() => new Report()). Or give it constructor parameters.',
  ]);
});

test('a request that is not traced is proved if every injector serves it, and unchecked if only some do', () => {
  const main = `createInjector(db); createInjector([db, bind<Mail>().toValue({ send() {} })]);
    export const query = (injector: Injector) => injector.get<Db>();
    export const send = (injector: Injector) => injector.get<Mail>();`;
  expect(build(main, true)).toMatchObject({ codes: [], warnings: [] });
  expect(build(main, 'strict').errors).toEqual([expect.stringMatching(/^src\/main.ts:4 typekey\(unchecked\).*only some/)]);
  expect(projectOf(main, true).node(CLI, 'check').stdout).toMatch(
    /2 injectors: 2 proved\. 2 requests: 1 proved, 1 unchecked\.\n$/,
  );
});

test('what a child of an unknown injector builds is not refused for what another injector lacks', () => {
  const main = `createInjector(); const app: Injector = Reflect.apply(createInjector, undefined, [db]);
    app.child(bind<string>().toFactory((own: Injector) => String(own.get<Db>()))).get<string>();`;
  expect(build(main, true).errors).toEqual([]);
});

test('a project that makes no injector leaves its requests to its users', () => {
  expect(build('export const send = (injector: Injector) => injector.get<Mail>();', 'strict').errors).toEqual([]);
});

test.each(['.app', "['app']"])('an injector that a tool imports by itself is followed through its declaration: %s', (name) => {
  const others = {
    'src/page.ts': `export const found = [app.get<Date>(), app.get<string>()];`,
    'src/auto.d.ts': `export {}; declare global { const app: typeof import('./main.js')${name}; }`,
  };
  const main = `export const app = createInjector(bind<string>().toValue('')); createInjector(bind<Date>().toValue(new Date()));`;
  expect(build(main, 'strict', others).errors).toEqual([
    expect.stringMatching(/^src\/page.ts:1 typekey\(missing-binding\): nothing provides Date/),
  ]);
});

test('a forgotten module is one error, which counts what is missing', () => {
  const { errors } = build(
    `${lines(30, (at) => `interface I${at} {} class C${at} { constructor(own: I${at}) {} }`)}
    createInjector([${lines(30, (at) => `bind(C${at}),`)}]);`,
    true,
  );
  expect(errors).toEqual([expect.stringContaining('30 keys are missing, so a module may have been forgotten')]);
});

describe('the work does not grow', () => {
  const linksFor = (main: string) => {
    const link = jest.spyOn(Linker.prototype, 'linkUnder').mockClear();
    expect(build(main, 'strict').errors).toEqual([]);
    return link.mock.calls.length;
  };

  test('with the calls that pass equal rules', () => {
    const tests = (count: number) => `const make = (fakes: Module) => createInjector(override(db, fakes));
      ${lines(count, (at) => `make(bind<Db>().toValue({ query: () => ${at} })).get<Db>();`)}`;
    expect(linksFor(tests(50))).toBe(linksFor(tests(2)));
  });

  test('with the paths of calls', () => {
    const layers = (count: number) => `${lines(6, (at) => `const h0_${at} = (own: Injector) => void own.get<Db>();`)}
      ${lines(6 * count, (at) => `const h${Math.floor(at / 6) + 1}_${at % 6} = (own: Injector) => { ${lines(6, (next) => `h${Math.floor(at / 6)}_${next}(own);`)} };`)}
      h${count}_0(createInjector(db));`;
    expect(linksFor(layers(8))).toBe(linksFor(layers(2)));
  });
});

test('types that fail the same constraints share their verdict', () => {
  const sizeFor = (constraints: number) => {
    const project = projectOf(
      `${lines(constraints, (at) => `interface Bound${at} { b${at}: 1 }`)} interface Repo<T> {}
      const app = createInjector([${lines(constraints, (at) => `forAll(<T extends Bound${at}>() => bind<Repo<T>>().toValue({})),`)}]);
      ${lines(200, (at) => `interface E${at} ${at % 2 ? `extends Bound${at % 5}` : ''} { e${at}: 1 } console.log(app.has<Repo<E${at}>>());`)}`,
      'strict',
    );
    expect(project.run()).toEqual(Array.from({ length: 200 }, (_, at) => String(at % 2 === 1)));
    return project.read('out/main.js').length;
  };
  expect(sizeFor(40) / sizeFor(5)).toBeLessThan(1.5);
});

test.each([
  ['a union', 40, (at: number) => `T${at} | T${at + 1} | ${at + 2}`, []],
  ['a chain of aliases', 2000, (at: number) => `T${at + 1}`, []],
  ['a nested type', 2000, (at: number) => `Set<T${at + 1}>`, ['too-deep']],
])('%s that is built from many aliases is read at once', (_, count, typeOf, codes) => {
  const main = `type T0 = 0; type T1 = 1; ${lines(count, (at) => `type T${at + 2} = ${typeOf(at)};`)} keyOf<T${count + 1}>();`;
  expect(build(main, true).codes).toEqual(codes);
});
