// Random graphs with random lives, written out as programs. Each prints its objects, what they share, the order of its hooks and
// the codes of its errors, and must print the same with the linker and compiled. SEED and RUNS choose other programs.
import fc from 'fast-check';
import { bothWays, combinations } from './programs';

const SCOPES = ['Singleton', 'SessionScope', 'RequestScope'];
const rarely = (odds: number) => fc.nat(odds).map((number) => number === 0);

const part = fc.record({
  kind: fc.constantFrom(
    'marked',
    'bound',
    'link',
    'factory',
    'factory',
    'passing',
    'value',
    'template',
    'elements',
    'async',
    'hidden',
    'child',
  ),
  scope: fc.nat(3),
  needs: fc.array(fc.record({ on: fc.nat(), as: fc.constantFrom('plain', 'plain', 'plain', 'inject', 'optional', 'provider') }), {
    maxLength: 3,
  }),
  stop: fc.constantFrom('none', 'disposer', 'disposer', 'hook'),
  starts: rarely(2),
  isEager: rarely(7),
  isWrapped: rarely(4),
  flag: fc.constantFrom('', '', '', 'a', 'b'),
  fails: fc.constantFrom(...Array(12).fill(''), 'build', 'stop', 'start'),
});
const action = fc.record({
  kind: fc.constantFrom('get', 'get', 'get', 'get', 'get', 'get', 'start', 'dispose'),
  place: fc.nat(),
  on: fc.nat(),
  within: fc.nat(9),
});
const story = fc.record({
  parts: fc.array(part, { minLength: 5, maxLength: 10, size: 'max' }),
  actions: fc.array(action, { minLength: 12, maxLength: 24, size: 'max' }),
});
type Story = typeof story extends fc.Arbitrary<infer T> ? T : never;

const PLAIN_KINDS: Record<string, string> = { elements: 'marked', async: 'factory', child: 'bound' };

/** A story as source. It has only what this form of a compiled injector takes. */
function programOf({ parts, actions }: Story, id: number, form: string) {
  const isPlain = form !== 'injector';
  const hasScopes = form !== 'plain';
  // Every other story has many singleton classes, and so takes `plainTable`.
  const kindOf = (own: Story['parts'][number]['kind'], at: number) =>
    (id % 2 && ([false, 'bound', 'marked'] as const)[at % 3]) || own;
  if (!hasScopes) parts = parts.map((each, at) => ({ ...each, kind: kindOf(each.kind, at), scope: each.scope === 3 ? 3 : 0 }));
  const [declarations, rules, childRules] = [[], [], []] as string[][];
  const made: { type: string; rank: number; isChilds: boolean }[] = [];
  parts.forEach((each, index) => {
    const name = `S${id}P${index}`;
    const kind = isPlain ? (PLAIN_KINDS[each.kind] ?? each.kind) : each.kind;
    const scope = kind === 'value' || kind === 'elements' ? undefined : SCOPES[each.scope];
    const isLate = (as: string) => as === 'provider' && !isPlain;
    const needs = each.needs.flatMap(({ on, as }) => {
      const possible = made.filter(
        ({ rank, isChilds }) => (kind === 'child' || !isChilds) && (isLate(as) || !scope || rank <= each.scope),
      );
      return possible.length && kind !== 'value' ? { ...possible[on % possible.length], as } : [];
    });
    const typeOf = ({ type, as }: (typeof needs)[number]) =>
      isLate(as) ? `Provider<${type}>` : as === 'optional' ? `${type} | undefined` : type;
    const isClass = ['marked', 'bound', 'link', 'child', 'hidden'].includes(kind);
    const [fields, given] = [true, false].map((isField) => needs.filter(({ as }) => (isClass && as === 'inject') === isField));
    const event = (what: string) => `note('${what} ${name}', ${each.fails === what})`;
    const hooks =
      scope && !(isPlain && kind === 'link')
        ? [each.starts && !isPlain && ['onStart', event('start')], each.stop === 'hook' && ['onStop', event('stop')]].filter(
            (hook) => !!hook,
          )
        : [];
    const options = [scope && `scope: ${scope}`, ...hooks.map(([hook, code]) => `${hook}: () => ${code}`)].filter(Boolean);
    declarations.push(`${kind === 'marked' ? `@injectable({ ${options} })` : ''} class ${name} {
      ${fields.map((need, at) => `readonly f${at} = inject<${typeOf(need)}>();`).join(' ')}
      constructor(${given.map((need, at) => `readonly p${at}: ${typeOf(need)}`)}) { ${kind === 'value' ? '' : event('build')}; }
      ${each.stop === 'disposer' ? `[Symbol.dispose]() { ${event('stop')}; }` : ''} }`);

    const parameters = given.map((need, at) => `p${at}: ${typeOf(need)}`);
    const create = `(${parameters}) => new ${name}(${given.map((_, at) => `p${at}`)})`;
    const isEager = each.isEager && !isPlain && each.fails !== 'build' && scope === 'Singleton' && !needs.length;
    const settings = `${scope ? `.in(${scope})` : ''}${isEager ? '.eager()' : ''}${hooks.map(([hook, code]) => `.${hook}(() => ${code})`).join('')}`;
    const own = `Named<object, '${name}'>`;
    const type =
      { marked: name, bound: name, child: name, hidden: name, template: `Of${name}<Date>`, elements: `${own}[]` }[kind] ?? own;
    if (kind === 'template') declarations.push(`interface Of${name}<T> {}`);
    const passed = given.findIndex(({ as, type }) => as === 'plain' && !type.endsWith('[]'));
    const rule =
      {
        marked: '',
        link: `bind<${own}>().to(${name})${settings}`,
        factory: `bind<${own}>().toFactory(${create})${settings}`,
        passing: `bind<${own}>().toFactory(${passed < 0 ? create : `(${parameters}) => p${passed} as object`})${settings}`,
        async: `bind<${own}>().toAsyncFactory(async ${create})${settings}`,
        value: `bind<${own}>().toValue(new ${name}())`,
        template: `forAll(<T,>() => bind<Of${name}<T>>().toFactory(${create})${settings})`,
        elements: `[intoSet<${own}>().toFactory(${create}), flag('b') && intoSet<${own}>().toValue({}).order(-1)]`,
        hidden: `privateModule([bind(${name})${settings}, expose<${name}>()])`,
      }[kind] ?? `bind(${name})${settings}`;
    const other = each.flag && type === own ? `flag('${each.flag}') ? bind<${own}>().toValue({ other: 1 } as object) : ` : '';
    const wrapper =
      each.isWrapped &&
      !isPlain &&
      kind !== 'elements' &&
      `flag('a') && decorate<${type}>().withFactory((inner: ${type}) => ({ inner }) as never)`;
    (kind === 'child' ? childRules : rules).push(...[other + rule, wrapper].filter((text): text is string => !!text));
    const rank = scope ? each.scope : Math.max(0, ...needs.filter(({ as }) => !isLate(as)).map((need) => need.rank));
    made.push({ type, rank, isChilds: kind === 'child' });
  });

  const places = ['root', 'session', 'request', 'second', 'alone', ...(isPlain ? [] : ['child', 'childs'])];
  const steps = actions.map(({ kind, place, on, within }) => {
    const name = hasScopes ? places[place % places.length] : 'root';
    const possible = made.filter(({ isChilds }) => !isChilds || name.startsWith('child'));
    if ((kind === 'dispose' && hasScopes) || !possible.length) return `await show(() => ${name}.dispose());`;
    if (kind === 'start' && !isPlain) return `await show(() => ${name}.start());`;
    const request = `${name}.${isPlain || on % 3 === 0 ? 'get' : 'getAsync'}<${possible[on % possible.length].type}>()`;
    // The check refuses a request that must fail for its timing.
    return `// typekey-ignore\nawait show(() => ${within || isPlain ? request : `second.run(() => ${request})`});`;
  });
  if (!hasScopes) return `${declarations.join('\n')}\n{ const root = createInjector([${rules}]);\n${steps.join('\n')} }`;
  return `${declarations.join('\n')}
    { const root = createInjector([${rules.join(',\n')}]);
      const session = root.openScope(SessionScope), alone = root.openScope(RequestScope);
      const request = session.openScope(RequestScope), second = session.openScope(RequestScope);
      ${isPlain ? '' : `const child = root.child([${childRules.join(',\n')}]), childs = child.openScope(RequestScope);`}
      ${steps.join('\n')}
      await show(() => root.dispose()); }`;
}

const NOTE = `function note(text: string, fails: boolean): void { console.log(text); if (fails) throw text; }\n`;
const [SEED, RUNS] = [Number(process.env.SEED ?? 1), Number(process.env.RUNS ?? 40)];

test.each([
  ['singletons and transients', 'plain', ['#', 'provision-failed']],
  ['plain graphs with scopes', 'plainScopes', ['#', 'stop S', 'out-of-scope', 'provision-failed', 'hook-failed', 'disposed']],
  [
    'any graphs',
    'injector',
    ['#', 'start S', 'stop S', 'out-of-scope', 'async-required', 'provision-failed', 'hook-failed', 'disposed'],
  ],
])('%s', (_, form, wanted) => {
  const stories = fc.sample(story, { seed: SEED, numRuns: RUNS });
  const { code, outputs } = bothWays(
    NOTE + stories.map((each, id) => programOf(each, id, form)).join('\n'),
    combinations('a', 'b'),
  );
  const count = (name: string) => code.split(`return __tk.${name}(`).length - 1;
  expect(form === 'plain' ? Math.min(count(form), count('plainTable')) * 8 : count(form) * 2).toBeGreaterThan(RUNS);
  expect(wanted.filter((text) => !outputs[0].includes(text))).toEqual([]);
});
