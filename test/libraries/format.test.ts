// Each folder of compiled/ is a library as it was published in one format. If a test here fails, mend the product, never the sample.
import * as fs from 'node:fs';
import * as path from 'node:path';
import * as emitted from 'typekey/emitted';
import { project } from '../support/compiling';
import { tsconfig } from '../support/project';

const SAMPLE = path.join(__dirname, 'compiled/format-1');

const IDS = [
  'format-1#Box<format-1#Order>',
  '(format-1#Box<any>|format-1#Box<never>|format-1#Box<unknown>)',
  '([format-1#Level, format-1#Level["Low"], format-1#Level["High"], typeof format-1#Level])',
  '(["a*\\"", -1.5, 2n, true, boolean, null, undefined, void, object, symbol])',
  '(format-1#Hook<format.pinned>&format-1#Outer.Inner&format-1:types#Private)',
  '(typekey#Qualified<boolean,"on">|typekey#Qualified<format-1#Order,format-1#Level>)',
  'Partial<format-1#Order>',
  '({ (() => 3); [key: number]: 2; "a b": Date; readonly b?: (1|undefined) })',
  '((this: format-1#Order, unknown, (2|undefined)?, ...Array<3>) => #1 is 1)',
  '(abstract new (1, (2|undefined)?) => (readonly [1, ...Array<2>]))',
  '(({ [typeof format-1:types#brand]: (`id-${number}`) })&string)',
  '~0sxi8jm0mi2cyu1mo3grs0n2s2ux',
  '~0v1sswm1x53obl01fce0h0a2mibp',
  '~1anoakd02y13uk0h6d05x1tswcoc',
  'Map<format-1#Box<format-1#Box<format-1#Box<format-1#Box<format-1~1ercomx1xc9uh30pvdces0c45xir',
  'format-1:types#Local~1',
];

function withSample(main: string) {
  const subject = project({ 'src/main.ts': main });
  for (const name of ['format-1', 'format-2', 'format-3'].flatMap((each) => [`${each}/package.json`, `${each}/lib`]))
    fs.cpSync(path.join(SAMPLE, '..', name), subject.path(`node_modules/${name}`), { recursive: true });
  return subject;
}

test('the sample uses every function and every form of row', () => {
  const files = fs
    .readdirSync(path.join(SAMPLE, 'lib'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.js'));
  const code = files.map((name) => fs.readFileSync(path.join(SAMPLE, 'lib', name), 'utf8')).join('');
  const functions = ['format', 'keys', 'fill', 'own', 'local', 'injectable', 'body', 'hint', 'uses', 'unloaded'];
  const forms = ['type', 'class', 'primitive', 'shape', 'union', 'intersection', 'qualified', 'variable', 'local'];
  expect(functions.filter((name) => !code.includes(`__tk.${name}(`) || !(name in emitted))).toEqual([]);
  expect(forms.filter((form) => !code.includes(`["${form}", `))).toEqual([]);
});

test("today's runtime runs it", () => {
  const [report, ...ids] = withSample(`
    import { keys, report } from 'format-1';
    console.log(JSON.stringify(report()));
    for (const key of keys) console.log(key.id);`).run();
  expect(ids).toEqual(IDS);
  expect(JSON.parse(report)).toEqual({
    service: ['Map<2, 1>', '[Map<2, 1>]', 'Map<2, 1>[]', 'Set<Map<2, 1>>'],
    singleton: true,
    hints: ['3', 12],
    classes: ['"plain"', '"plain"', '"held"'],
    branches: ['"plain"', 'any'],
    provided: '"provided"',
    assisted: [4, '"ticket"'],
    discovered: ['yaml', 'Box<"yml">'],
    locals: ['1', false],
    unloaded: true,
  });
});

test("today's transformer gives its sources the same ids", () => {
  const subject = project({ 'print.js': `for (const key of require('./lib').keys) console.log(key.id);` }, { outDir: 'lib' });
  for (const name of ['package.json', 'src']) fs.cpSync(path.join(SAMPLE, name), subject.path(name), { recursive: true });
  expect(subject.run('print.js')).toEqual(IDS);
});

test('an application that is compiled today shares its keys and builds its classes', () => {
  const subject = withSample(`
    import { type Key, type Named, createInjector, keyOf } from 'typekey';
    import { type Box, type Json, type Level, type Order, type Repo, type Service, compose, keys, rules } from 'format-1';
    const own: Key[] = [keyOf<Box<Order>>(), keyOf<Json>(), keyOf<Partial<Order>>(), keyOf<[Level, Level.Low, Level.High, typeof Level]>()];
    console.log(own.map((key) => keys.includes(key)).join());
    console.log(compose<Order, Json>() === keyOf<[Readonly<Order>, Json[] | undefined, Named<Json, 'n'>]>());
    try { compose<1[], 1>(); } catch (error: any) { console.log(error.problems[0].code); }
    const injector = createInjector(rules(false));
    console.log(injector.get<Service<Date>>().field.label, injector.get<Repo<Date>>().box.label);`);
  expect(subject.run()).toEqual(['true,true,true,true', 'true', 'free-type-parameter', 'Map<Date, 1>[] Date']);
});

test("format 2 runs beside format 1, and today's transformer reads its constraints", () => {
  const subject = withSample(`
    import { createInjector } from 'typekey';
    import * as older from 'format-1';
    import { type Out, report, rules } from 'format-2';
    console.log(JSON.stringify(report('cloud')));
    const injector = createInjector([rules, older.rules(false)]);
    console.log(injector.get<Out<older.Order>>().name, injector.get<Out<{ title: string; more: 1 }>>().name, older.report().singleton);`);
  const [report, mixed] = subject.run();
  expect(JSON.parse(report)).toEqual({
    chosen: ['titled', 'any'],
    dependent: [true, false],
    picked: { out: { name: 'any' } },
    discovered: ['Trace<1>'],
  });
  expect(mixed).toBe('any titled true');
});

test("format 3 runs, and today's graph check reads it", () => {
  const subject = withSample(`
    import { bind, createInjector } from 'typekey';
    import { Worker, report } from 'format-3';
    createInjector(bind(Worker));
    void report().then((log) => console.log(log.join()));`);
  expect(subject.write({ 'tsconfig.json': tsconfig() }).run()).toEqual(['true,open,job,done,close']);
});

test("format 3's shared verdicts choose the templates", () => {
  const subject = withSample(`import { report } from 'format-3/lib/verdicts.js'; console.log(report().join());`);
  expect(subject.read('node_modules/format-3/lib/verdicts.js')).toMatch(/__tk\.listed\(.*__tk\.fails\(/s);
  expect(subject.run()).toEqual(['a,d,any']);
});
