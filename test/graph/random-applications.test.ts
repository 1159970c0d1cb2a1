// Programs in every shape that shapes.ts has, each built in both modes, and run in every way that its conditions can fall.
// `SEED` chooses other programs, and `RUNS` more of them.
import fc from 'fast-check';
import { PLUGIN, Project, tsconfig } from '../support/project';
import { ASKING, GATHERING, HOLDING, type Shapes } from './shapes';

const SIZE = 4;
const index = fc.nat(SIZE - 1);
const flag = fc.tuple(fc.nat(2), fc.boolean()).map(([at, holds]) => `${holds ? '' : '!'}flags.f${at}`);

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
  index.map((at) => `privateModule([bind<I${at}>().to(C${at}), expose<I${at}>()])`),
  fc.constantFrom('', ' extends I1').map((bound) => `forAll(<T${bound}>() => bind<Box<T>>().toFactory((item: T) => ({})))`),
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

interface Program {
  /** What the constructor of each class takes. */
  readonly needs: readonly string[];
  readonly shapes: readonly string[];
  readonly values: Readonly<Record<string, string>>;
}

const KINDS = [GATHERING, HOLDING, ASKING];
const shapeOf = ({ known, others }: Shapes) =>
  fc.oneof({ weight: 3, arbitrary: fc.constantFrom(...known) }, fc.constantFrom(...others));

const program: fc.Arbitrary<Program> = fc.record({
  needs: fc.array(fc.constantFrom('', '', '', 'I0', 'I1', 'I2', 'I3', 'I0[]', 'I1 | undefined'), {
    minLength: SIZE,
    maxLength: SIZE,
  }),
  shapes: fc.tuple(...KINDS.map(shapeOf)),
  values: fc.record({
    a: fc
      .tuple(fc.subarray([0, 1, 2, 3]), rules)
      .map(([base, own]) => `[${[...base.map((at) => `bind<I${at}>().toValue({}).asDefault()`), own]}]`),
    b: rules,
    c: flag,
    K: fc.constantFrom('I0', 'I1', 'I2', 'I0[]', 'Box<I2>'),
  }),
});

const sourceOf = ({ needs, shapes, values }: Program) => `
  import { type Class, type Injector, type Key, type Module, type Provider, type Reified, RequestScope, Singleton } from 'typekey';
  import { bind, createInjector, decorate, expose, forAll, inject, injectable, injected, intoSet, keyOf, override, privateModule } from 'typekey';
  export const flags = JSON.parse('{}') as { f0: boolean; f1: boolean; f2: boolean; name: 'a' | 'b'; url?: string };
  const hide = <T>(value: T): T => new Map([[0, value]]).get(0)!;
  function fail(): never { throw new Error('stopped'); }
  ${needs.map((own, at) => `interface I${at} {} class C${at} { constructor(${own && `p: ${own}`}) {} }`).join('\n')}
  interface Box<T> {}
  class Plain {}
  export async function run() {
    ${shapes.join(' {\n').replace(/\$([abcK])\b/g, (_, name: string) => (name === 'a' || name === 'b' ? `(${values[name]} as Module)` : values[name]))}
  }}}`;

const RUNNER = `(async () => {
  for (let at = 0; at < process.argv[2]; at++) {
    const { flags, run } = require('./out/p' + at + '.js');
    const codes = new Set();
    for (let way = 0; way < 32; way++) {
      Object.assign(flags, { f0: !!(way & 1), f1: !!(way & 2), f2: !!(way & 4), name: way & 8 ? 'a' : 'b', url: way & 16 ? 'x' : undefined });
      codes.add(await run().then((result) => result ?? '', (error) => error.problems?.[0].code ?? error.message));
    }
    console.log(JSON.stringify([...codes]));
  }
})();`;

/** Each is a project of its own, since a request that can't be traced is tried on every injector of its program. */
function buildAndRun(programs: readonly Program[]) {
  const project = new Project({ 'main.js': RUNNER });
  const built = programs.map((each, at) => {
    const source = sourceOf(each);
    const errorsWith = (checkGraph: true | 'strict') => {
      const options = { noEmit: checkGraph === true, plugins: [{ ...PLUGIN, checkGraph }] };
      return project
        .write({ [`src/p${at}.ts`]: source, 'tsconfig.json': tsconfig(options, { include: [`src/p${at}.ts`] }) })
        .compile();
    };
    const isKnown = each.shapes.every((shape, kind) => KINDS[kind].known.includes(shape));
    const gist = source.slice(source.indexOf('interface I0'));
    return { gist, isKnown, lastLine: source.split('\n').length - 1, refused: errorsWith(true), unproved: errorsWith('strict') };
  });
  const { stdout, output } = project.node('main.js', String(programs.length));
  expect(output.slice(stdout.length)).toBe('');
  const runs = stdout.trim().split('\n');
  return built.map((each, at) => ({ ...each, codes: JSON.parse(runs[at]) as string[] }));
}

/** A program that has `stopped` has thrown before it made its injector. */
const works = (code: string) => ['', 'skipped', 'stopped'].includes(code);
/** These depend on timing, and are no part of the promise. */
const isOfTiming = (code: string) => code === 'async-required' || code === 'out-of-scope';

beforeAll(() => void jest.spyOn(console, 'warn').mockImplementation());

function expectPromisesKept(results: ReturnType<typeof buildAndRun>) {
  const faultOf = ({ codes, refused, unproved, isKnown, lastLine }: (typeof results)[number]) => {
    // Only a call on the last line may be skipped.
    const isOnLast = refused.every((each) => each.includes(`.ts:${lastLine} `));
    if (unproved.some((each) => !each.includes('typekey('))) return 'does not compile';
    if (!unproved.length && !codes.every((each) => works(each) || isOfTiming(each))) return 'passes strict mode, and fails';
    if (refused.length && (codes.includes('') || (codes.includes('skipped') && !isOnLast))) return 'is refused, and works';
    return isKnown && unproved.length && codes.every(works) ? 'is not followed' : undefined;
  };
  expect(
    results.flatMap((each) => (faultOf(each) ? [[faultOf(each), each.gist, each.codes, each.unproved[0]].join('\n')] : [])),
  ).toEqual([]);
}

const NEEDS_I1 = 'bind<I0>().to(C0)';
const GIVES_I1 = 'bind<I1>().toValue({})';

test.each([
  ['gathering rules', 0, [NEEDS_I1, GIVES_I1], [GIVES_I1, NEEDS_I1]],
  ['holding an injector', 1, [NEEDS_I1, GIVES_I1], [NEEDS_I1, '[]'], ['[]', '[]']],
  ['asking an injector', 2, [NEEDS_I1, GIVES_I1], ['[]', '[]']],
])('both promises hold for each way of %s', (_, kind, ...modules) => {
  const programs = [...KINDS[kind].known, ...KINDS[kind].others].flatMap((shape) =>
    modules.map(([a, b]) => ({
      needs: ['I1', ''],
      shapes: Object.assign([GATHERING.known[0], HOLDING.known[0], ASKING.known[1]], { [kind]: shape }),
      values: { a, b, c: 'flags.f0', K: 'I1' },
    })),
  );
  expectPromisesKept(buildAndRun(programs));
});

test('and for random programs', () => {
  const results = buildAndRun(
    fc.sample(program, { seed: Number(process.env.SEED ?? 11), numRuns: Number(process.env.RUNS ?? 100) }),
  );
  expectPromisesKept(results);
  expect(results.filter(({ refused }) => refused.length).length).toBeGreaterThan(5);
  expect(results.filter(({ unproved }) => !unproved.length).length).toBeGreaterThan(5);
  expect(results.filter(({ refused, unproved }) => !refused.length && unproved.length).length).toBeGreaterThan(5);
});
