// Generates whole programs, and compares what the build reports with what running them does.
import fc from 'fast-check';
import { Project } from '../support/project';

const COUNT = 4;
const index = fc.nat(COUNT - 1);
const SCOPES = ['Transient', 'Singleton', 'RequestScope', 'SessionScope'];
const scope = fc.constantFrom(...SCOPES);

const plainKey = fc.oneof(
  index.map((each) => `I${each}`),
  index.map((each) => `C${each}`),
  index.map((each) => `Box<I${each}>`),
);
const dependency = fc.oneof(
  { weight: 6, arbitrary: plainKey },
  plainKey.map((key) => `Provider<${key}>`),
  plainKey.map((key) => `${key} | undefined`),
  index.map((each) => `Set<I${each}>`),
);

const aClass = fc.record({
  mark: fc.option(scope, { freq: 4 }),
  needs: fc.array(dependency, { maxLength: 2 }),
  field: fc.boolean(),
});

const setting = fc.oneof(
  { weight: 2, arbitrary: fc.constant('') },
  scope.map((each) => `.in(${each})`),
  fc.constant('.asDefault()'),
  index.map((each) => `.for<C${each}>()`),
);
const target = fc.oneof(
  { weight: 3, arbitrary: fc.constant('.toValue({})') },
  index.map((each) => `.to(C${each})`),
  index.map((each) => `.toConstructor(C${each})`),
  dependency.map((each) => `.toFactory((given: ${each}) => ({}))`),
);
const binding = fc.tuple(index, target, setting).map(([key, to, rest]) => `bind<I${key}>()${to}${rest}`);
const rule = fc.oneof(
  { weight: 6, arbitrary: binding },
  fc.tuple(index, setting).map(([each, rest]) => `bind(C${each})${rest}`),
  fc.tuple(index, target).map(([key, to]) => `intoSet<I${key}>()${to}`),
  fc.tuple(fc.constantFrom('a', 'b'), target).map(([entry, to]) => `intoMap<string, I0>('${entry}')${to}`),
  plainKey.map((key) => `requires<${key}>()`),
  index.map((each) => `bind<I${each}>().toValue({}).order(1)`),
  index.map((each) => `decorate<I${each}>().withFactory((inner: I${each}) => inner)`),
  setting.map((rest) => `forAll(<T,>() => bind<Box<T>>().to(Boxed<T>)${rest})`),
);

/** The ways of writing a module. The last two can't be followed; `hide` is declared in no source. */
const FOLLOWED = ['array', 'constant', 'function', 'spread', 'property', 'decided', 'private', 'override'] as const;
const UNFOLLOWED = ['hidden', 'undecided'] as const;
type Way = (typeof FOLLOWED)[number] | (typeof UNFOLLOWED)[number];

const programOf = (ways: readonly Way[]) =>
  fc.record({
    classes: fc.array(aClass, { minLength: COUNT, maxLength: COUNT }),
    modules: fc.array(
      fc.record({
        way: fc.constantFrom(...ways),
        rules: fc.array(rule, { minLength: 1, maxLength: 3 }),
        other: binding,
        exposed: index,
        holds: fc.boolean(),
      }),
      { minLength: 1, maxLength: 4 },
    ),
    child: fc.array(rule, { maxLength: 2 }),
    request: plainKey,
  });
type Program = ReturnType<typeof programOf> extends fc.Arbitrary<infer T> ? T : never;

function write({ classes, modules, child, request }: Program) {
  const declarations: string[] = [];
  const written = modules.map(({ way, rules, other, exposed, holds }, at) => {
    const list = `[\n${rules.join(',\n')}]`;
    const declare = (code: string, use: string) => (declarations.push(code), use);
    return {
      array: () => list,
      constant: () => declare(`const m${at} = ${list};`, `m${at}, m${at}`),
      function: () => declare(`function m${at}(more: Module) { return [${list}, more]; }`, `m${at}(${other})`),
      spread: () => `...${list}`,
      property: () => declare(`const m${at} = { rules: ${list}, unused: ${other} };`, `m${at}.rules`),
      decided: () => declare(`const on${at}: boolean = ${holds};`, `on${at} ? ${list} : ${other}`),
      private: () => `privateModule([${list}, expose<I${exposed}>()], { sealed: ${holds} })`,
      override: () => `override(${list}, ${other})`,
      hidden: () => `hide(${list})`,
      undecided: () => `hide(${holds}) ? ${list} : ${other}`,
    }[way]();
  });
  return `
    import { bind, createInjector, decorate, expose, forAll, inject, injectable, intoMap, intoSet, override, privateModule, requires } from 'typekey';
    import { ${SCOPES}, type Module, type Provider } from 'typekey';
    import { hide, report } from './support.js';
    interface Box<T> {}
    class Boxed<T> { constructor(item: T) {} }
    ${classes
      .map(({ mark, needs, field }, at) => {
        const members = field
          ? needs.map((key, each) => `f${each} = inject<${key}>();`).join('\n')
          : `constructor(${needs.map((key, each) => `p${each}: ${key}`)}) {}`;
        return `interface I${at} {}\n${mark ? `@injectable({ scope: ${mark} })` : ''} class C${at} { ${members} }`;
      })
      .join('\n')}
    ${declarations.join('\n')}
    report((passed) => {
      const root = createInjector([${written.join(',\n')}]);
      passed(); const child = root.child([${child.join(',\n')}]);
      passed(); child.get<${request}>();
    });`;
}

/** For each program, the messages of the build, and those of the graph's problems at run time. */
function buildAndRun(programs: readonly Program[]) {
  const project = new Project({
    ...Object.fromEntries(programs.map((program, at) => [`src/p${at}.ts`, write(program)])),
    'src/main.ts': programs.map((_, at) => `import './p${at}.js';`).join('\n'),
    'src/support.ts': `
      import { InjectionError } from 'typekey';
      export const hide = <T>(value: T): T => new Map([[0, value]]).get(0)!;
      export function report(program: (passed: () => void) => void) {
        let calls = 1, messages: string[] = [];
        try { program(() => calls++); } catch (error) {
          if (!(error instanceof InjectionError)) throw error;
          messages = error.problems.filter(({ code }) => code !== 'out-of-scope').map(({ message }) => message);
        }
        console.log(JSON.stringify({ calls, messages }));
      }`,
  });
  const errors = project.compile();
  expect(errors.filter((each) => !each.includes('typekey('))).toEqual([]);
  const { stdout, output } = project.node('out/main.js');
  const lines = stdout.trimEnd().split('\n');
  expect(output.slice(stdout.length).replace(/^ +at /gm, '')).toBe('');
  return programs.map((program, at) => {
    const source = write(program);
    const { calls, messages } = JSON.parse(lines[at]) as { calls: number; messages: string[] };
    // A run stops at the first call that throws, and so says nothing of the later ones.
    const unreached = source
      .split('\n')
      .flatMap((line, index) => (line.includes('passed();') ? [index + 1] : []))
      .slice(calls - 1);
    const built = errors
      .filter((each) => each.startsWith(`src/p${at}.ts:`) && !unreached.includes(parseInt(each.split(':')[1])))
      .filter((each) => !each.includes('typekey(out-of-scope)'));
    return {
      source,
      built: built.map((each) => each.replace(/^\S+ typekey\((.*?)\)/, '$1')).sort(),
      ran: [...new Set(messages)].sort(),
    };
  });
}

const codeOf = (message: string) => message.split(':')[0];

test('where every rule can be followed, the build reports exactly what running does', () => {
  const results = buildAndRun(fc.sample(programOf(FOLLOWED), { seed: 7, numRuns: 250 }));
  for (const { source, built, ran } of results) expect({ source, problems: built }).toEqual({ source, problems: ran });
  const codes = new Set(results.flatMap(({ ran }) => ran.map(codeOf)));
  expect([...codes].sort()).toEqual([
    'captive-dependency',
    'cycle',
    'duplicate-binding',
    'duplicate-element',
    'invalid-rule',
    'missing-binding',
  ]);
  expect(results.some(({ ran }) => !ran.length)).toBe(true);
});

test('where some cannot, it reports no others', () => {
  const results = buildAndRun(fc.sample(programOf([...FOLLOWED, ...UNFOLLOWED, ...UNFOLLOWED]), { seed: 11, numRuns: 250 }));
  // The chain of requesters may be that of another branch, and the count of bindings lower.
  const gist = (message: string) => message.split('\n')[0].replace(/\d+ times/, '');
  for (const { source, built, ran } of results) {
    const others = built.map(gist).filter((each) => !ran.map(gist).includes(each));
    expect({ source, others }).toEqual({ source, others: [] });
  }
  expect(results.some(({ built, ran }) => built.length && built.length < ran.length)).toBe(true);
});
