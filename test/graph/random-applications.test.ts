// Random programs in the shapes that applications have, each run in every way that its conditions can fall.
import fc from 'fast-check';
import { PLUGIN, Project, tsconfig } from '../support/project';

const SIZE = 4;
const FLAGS = 3;
const index = fc.nat(SIZE - 1);
const flag = fc.tuple(fc.nat(FLAGS - 1), fc.boolean()).map(([at, holds]) => `${holds ? '' : '!'}flags.f${at}`);

const rule = fc.oneof(
  {
    weight: 4,
    arbitrary: fc
      .tuple(index, fc.constantFrom('', '', '.in(Singleton)', '.in(RequestScope)', '.asDefault()'))
      .map(([at, rest]) => `bind<I${at}>().to(C${at})${rest}`),
  },
  index.map((at) => `bind<I${at}>().toValue({})`),
  index.map((at) => `bind<I${at}>().toAsyncFactory(async () => ({}))`),
  index.map((at) => `bind<I${at}>().to(({ a: C${at}, b: Plain })[flags.name])`),
  index.map((at) => `intoSet<I0>().to(C${at})`),
  index.map((at) => `decorate<I${at}>().withFactory((inner: I${at}) => inner)`),
);
const { module: rules } = fc.letrec<{ module: string }>((tie) => ({
  module: fc.oneof(
    { maxDepth: 2 },
    rule,
    fc.tuple(flag, tie('module')).map(([condition, rules]) => `(${condition} && ${rules})`),
    fc.tuple(flag, tie('module'), tie('module')).map(([condition, one, other]) => `(${condition} ? ${one} : ${other})`),
    fc.array(tie('module'), { maxLength: 3 }).map((all) => `[${all}]`),
  ),
}));

/** Each gives the code that makes `injector` from two modules. */
const SHAPES: ((one: string, other: string, condition: string) => string)[] = [
  (one, other) => `const injector = createInjector([${one}, ${other}]);`,
  (one, other) =>
    `function createApp(extra: Module) { return createInjector(override(${one}, extra)); }\nconst injector = createApp(${other});`,
  (one, other) => `class App { readonly injector: Injector;
    constructor(private readonly extra: Module) { this.injector = createInjector(this.rules()); }
    private rules(): Module { return [${one}, this.extra]; } }\nconst { injector } = new App(${other});`,
  (one, other) => `const load = async (): Promise<Module> => ${one};\nconst injector = createInjector([await load(), ${other}]);`,
  (one, other, condition) =>
    `const rules: Module[] = [${one}];\nif (${condition}) rules.push(${other});\nconst injector = createInjector(rules);`,
  (one, other) => `const injector = createInjector(${one}).child(${other});`,
];
const REQUESTS: ((key: string, condition: string) => string)[] = [
  () => '',
  (key) => `injector.get<${key}>();`,
  (key) => `await injector.getAsync<${key}>();`,
  (key) => `await injector.openScope(RequestScope).getAsync<${key}>();`,
  (key, condition) => `if (${condition}) await injector.openScope(RequestScope).getAsync<${key}>(); else return 'skipped';`,
  (key) => `injector.call((value: ${key}) => value);`,
  (key) => `await injector.get<Bus>().ask<${key}>();`,
];

const program = fc
  .record({
    needs: fc.array(fc.subarray(['I0', 'I1', 'I2', 'I3', 'I0[]', 'I1 | undefined'], { maxLength: 1 }), {
      minLength: SIZE,
      maxLength: SIZE,
    }),
    base: fc.subarray([0, 1, 2, 3]),
    modules: fc.tuple(rules, rules),
    conditions: fc.tuple(flag, flag),
    shape: fc.constantFrom(...SHAPES),
    request: fc.constantFrom(...REQUESTS),
    key: fc.constantFrom('I0', 'I1', 'I2', 'I0[]'),
  })
  .map(
    ({ needs, base, modules: [one, other], conditions, shape, request, key }) => `
    import { type Injector, type Module, type Reified, RequestScope, Singleton, bind, createInjector, decorate, injectable, intoSet, override } from 'typekey';
    import { flags } from './flags.js';
    ${needs.map((own, at) => `interface I${at} {}\nclass C${at} { constructor(${own.map((each) => `p: ${each}`)}) {} }`).join('\n')}
    class Plain {}
    @injectable() class Bus {
      constructor(private readonly injector: Injector) {}
      ask<T>(key?: Reified<T>) { return this.injector.openScope(RequestScope).getAsync<T>(); }
    }
    export async function run() {
      ${shape(`[${base.map((at) => `bind<I${at}>().toValue({}).asDefault()`)}, ${one}]`.replace('[,', '['), other, conditions[0])}
      ${request(key, conditions[1])}
    }`,
  );

const isError = (code: string) => code !== '' && code !== 'skipped';
/** A request that fails whenever it is made is refused, though a condition may skip it. It is a program's last statement. */
const isOnRequest = (source: string, errors: string[]) =>
  errors.every((each) => each.includes(`.ts:${source.split('\n').length - 1} `));

test('the default mode refuses no program that works, and one that strict mode passes never throws', () => {
  const sources = fc.sample(program, { seed: Number(process.env.SEED ?? 11), numRuns: 200 });
  const project = new Project({
    ...Object.fromEntries(sources.map((source, at) => [`src/p${at}.ts`, source])),
    'src/flags.ts': `export const flags = JSON.parse('{}') as { f0: boolean; f1: boolean; f2: boolean; name: 'a' | 'b' };`,
    'strict.json': tsconfig({ noEmit: true, plugins: [{ ...PLUGIN, checkGraph: 'strict' }] }),
    'main.js': `(async () => {
      const { flags } = require('./out/flags.js');
      for (let at = 0; at < ${sources.length}; at++) {
        const codes = [];
        for (let way = 0; way < 16; way++) {
          Object.assign(flags, { f0: !!(way & 1), f1: !!(way & 2), f2: !!(way & 4), name: way & 8 ? 'a' : 'b' });
          codes.push(await require('./out/p' + at + '.js').run().then((result) => result ?? '', (error) => error.problems[0].code));
        }
        console.log(JSON.stringify(codes));
      }
    })();`,
  });
  const [lenient, strict] = [project.compile(), project.compile('strict.json')];
  expect([...lenient, ...strict].filter((each) => !each.includes('typekey('))).toEqual([]);
  const runs = project.node('main.js').output.trim().split('\n');
  const results = sources.map((source, at) => {
    const own = (errors: string[]) => errors.filter((each) => each.startsWith(`src/p${at}.ts:`));
    return { source, codes: JSON.parse(runs[at]) as string[], refused: own(lenient), unproved: own(strict) };
  });

  expect(
    results.filter(
      ({ source, codes, refused }) =>
        refused.length && (codes.includes('') || (codes.includes('skipped') && !isOnRequest(source, refused))),
    ),
  ).toEqual([]);
  expect(results.filter(({ codes, unproved }) => !unproved.length && codes.some(isError))).toEqual([]);
  // All of these shapes can be followed, so strict mode also passes each program that always works.
  expect(results.filter(({ codes, unproved }) => unproved.length && !codes.some(isError))).toEqual([]);
  expect(results.filter(({ refused }) => refused.length).length).toBeGreaterThan(20);
  expect(results.filter(({ unproved }) => !unproved.length).length).toBeGreaterThan(20);
  expect(results.filter(({ refused, unproved }) => !refused.length && unproved.length).length).toBeGreaterThan(20);
});
