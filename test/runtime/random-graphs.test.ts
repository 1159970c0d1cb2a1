import fc from 'fast-check';
import {
  InjectionError,
  type Injector,
  type Key,
  type Module,
  type Provider,
  RequestScope,
  Singleton,
  Transient,
  bind,
  createInjector,
  expose,
  forAll,
  intoSet,
  keyOf,
  privateModule,
} from 'typekey';
import { raise } from './outcomes';
import { Keeps, Needs, type Repo } from './shop';
import { Failure, NaiveResolver, type Place, type Recipe, type Type } from './naive-resolver';

const KEYS = 5;
const weighted = <T>(...choices: [number, T][]) =>
  fc.constantFrom(...choices.flatMap(([weight, value]) => Array<T>(weight).fill(value)));
const rarely = (odds: number) => weighted([odds, false], [1, true]);
const index = fc.constantFrom(...Array(KEYS).keys());

const leaf: fc.Arbitrary<Type> = fc.record({
  kind: weighted<'plain' | 'repo' | 'set'>([4, 'plain'], [1, 'repo'], [1, 'set']),
  index,
});
const around = (of: fc.Arbitrary<Type>, ...kinds: ('needs' | 'keeps' | 'optional' | 'provider')[]) =>
  fc.oneof(of, fc.record({ kind: fc.constantFrom(...kinds), of }));
const type = around(around(around(leaf, 'optional'), 'needs', 'keeps', 'provider'), 'needs', 'keeps');
const rank = (each: Type): number => ('of' in each ? rank(each.of) : each.index);

const recipe = fc
  .record({
    type: leaf,
    kind: weighted<Recipe['kind']>([4, 'binding'], [1, 'default'], [3, 'template']),
    label: fc.nat(9999).map(String),
    needs: fc.array(type, { maxLength: 3 }),
    scope: weighted<Recipe['scope']>([4, 'Transient'], [3, 'Singleton'], [2, 'RequestScope']),
    throws: rarely(15),
    order: fc.nat(2),
    // Most needs point downwards, or nearly every graph would have a cycle.
    anyNeeds: rarely(12),
  })
  .map(({ anyNeeds, ...each }): Recipe => ({
    ...each,
    kind: each.type.kind === 'set' ? 'element' : each.type.kind === 'plain' && each.kind === 'template' ? 'binding' : each.kind,
    needs: each.needs.filter((need) => anyNeeds || rank(need) < rank(each.type)),
  }));

const recipes = fc.oneof(
  {
    weight: 9,
    arbitrary: fc.uniqueArray(recipe, {
      maxLength: 4,
      selector: (each) => (each.kind === 'element' ? each.label : rank(each.type)),
    }),
  },
  { weight: 1, arbitrary: fc.array(recipe, { maxLength: 4 }) },
);
const place = (depth: number): fc.Arbitrary<Place> =>
  fc
    .record({
      recipes,
      privates: depth < 2 ? fc.array(place(depth + 1), { maxLength: 2 - depth }) : fc.constant(0).map((): Place[] => []),
      sealed: rarely(6),
      count: fc.nat(1),
    })
    .map(({ count, ...each }) => {
      const bound = [...each.privates.flatMap((inner) => inner.exposes), ...each.recipes.map((one) => one.type)];
      return {
        ...each,
        sealed: depth > 0 && each.sealed,
        exposes: depth ? bound.filter((one) => one.kind !== 'set').slice(0, count) : [],
      };
    });

/** So that most keys are provided. */
const ground = (): Recipe[] =>
  (['plain', 'repo', 'set'] as const).flatMap((kind) =>
    Array.from({ length: KEYS - 1 }, (_, index): Recipe => {
      return {
        kind: kind === 'set' ? 'element' : 'default',
        type: { kind, index },
        label: `ground ${index}`,
        needs: [],
        scope: 'Singleton',
        throws: false,
        order: 1,
      };
    }),
  );

const wrappers = {
  repo: <T>(of: Key<T>) => keyOf<Repo<T>>(),
  set: <T>(of: Key<T>) => keyOf<T[]>(),
  needs: <T>(of: Key<T>) => keyOf<Needs<T>>(),
  keeps: <T>(of: Key<T>) => keyOf<Keeps<T>>(),
  optional: <T>(of: Key<T>) => keyOf<T | undefined>(),
  provider: <T>(of: Key<T>) => keyOf<Provider<T>>(),
};
const plain = (index: number): Key => keyOf<object>().named(`${index}`);
const keyFor = (each: Type): Key =>
  each.kind === 'plain' ? plain(each.index) : wrappers[each.kind]('of' in each ? keyFor(each.of) : plain(each.index));

function ruleFor({ kind, type, label, needs, scope, throws, order }: Recipe, awaited: boolean): Module {
  const parameters = needs.map((need, position) => [keyFor(need), `p${position}`, label] as const);
  const make = (...values: unknown[]) => (throws ? raise(label) : { label, values });
  const finish = (start: ReturnType<typeof intoSet<any>>) =>
    (awaited ? start.toAsyncFactory(async (...values) => make(...values), parameters) : start.toFactory(make, parameters)).in(
      { Transient, Singleton, RequestScope }[scope],
    );
  if (kind === 'template') return forAll(<T>() => finish(bind<Repo<T>>()));
  if (kind === 'element') return finish(intoSet(plain(rank(type)))).order(order);
  return kind === 'default' ? finish(bind(keyFor(type))).asDefault() : finish(bind(keyFor(type)));
}

const moduleFor = ({ recipes, privates, exposes }: Place, awaited: boolean): Module => [
  recipes.map((each) => ruleFor(each, awaited && each.order === 0)),
  privates.map((each) => privateModule(moduleFor(each, awaited), { sealed: each.sealed })),
  exposes.map((each) => expose(keyFor(each))),
];

/** A copy in which each place knows its parent. */
function nest(original: Place, parent: Place | undefined): Place {
  const copy: Place = { ...original, recipes: original.recipes.map((each) => ({ ...each })), parent };
  copy.privates = original.privates.map((each) => nest(each, copy));
  return copy;
}

/** Values as text, in which an object met before is its number: so it shows what is shared. */
function show(values: unknown[]): string[] {
  const seen: unknown[] = [];
  const visit = (value: unknown): string => {
    if (typeof value !== 'object') return String(value);
    if ('get' in value!) return 'provider';
    return seen.includes(value)
      ? `#${seen.indexOf(value)}`
      : (seen.push(value), `(${Object.values(value!).map(visit).join(' ')})`);
  };
  return values.map(visit);
}

/** Within a cycle, what an object holds has no settled meaning. */
const summary = (codes: string[]) =>
  [...new Set(codes)]
    .filter((code) => code !== 'captive-dependency' || !codes.includes('cycle'))
    .sort()
    .join();

function told(error: unknown): string {
  if (error instanceof Failure) return error.message;
  if (!(error instanceof InjectionError)) throw error;
  return summary(error.problems.map((each) => each.code)) + (error.cause ? ` ${error.cause}` : '');
}

const world = fc.record({
  places: fc.tuple(place(0), place(0), place(0)),
  lastParent: fc.nat(1),
  requests: fc.array(fc.record({ injector: fc.nat(2), scope: fc.nat(2), type, turn: fc.nat(99) }), {
    minLength: 12,
    maxLength: 12,
  }),
});
type World = typeof world extends fc.Arbitrary<infer T> ? T : never;

function placesOf({ places: [first, second, third], lastParent }: World): Place[] {
  const own = (each: Recipe) => first.recipes.some((one) => one.kind === 'default' && keyFor(one.type) === keyFor(each.type));
  const root = nest({ ...first, recipes: [...ground().filter((each) => !own(each)), ...first.recipes] }, undefined);
  const child = nest(second, root);
  return [root, child, nest(third, [root, child][lastParent])];
}

function expected(subject: World): string[] {
  const resolver = new NaiveResolver();
  const places = placesOf(subject);
  const created = places.map((each) => summary(resolver.check(resolver.roots(each))));
  const alive = (each: Place | undefined): boolean => !each || (!created[places.indexOf(each)] && alive(each.parent));
  const scopes = places.map(() => [undefined, {}, {}]);
  const values = subject.requests.map(({ injector, scope, type }) => {
    if (!alive(places[injector])) return 'no injector';
    const found = resolver.find(places[injector], type);
    try {
      return summary(resolver.check([found])) || resolver.build(found, scopes[injector][scope]);
    } catch (error) {
      return told(error);
    }
  });
  return [...places.map((each, index) => (alive(each.parent) ? created[index] : 'no parent')), ...show(values)];
}

async function actual(subject: World, shuffled: boolean, awaited: boolean): Promise<string[]> {
  const places = placesOf(subject);
  const injectors = new Map<Place, Injector[]>();
  const created = places.map((each) => {
    if (each.parent && !injectors.has(each.parent)) return 'no parent';
    try {
      const module = moduleFor(each, awaited);
      const injector = each.parent ? injectors.get(each.parent)![0].child(module) : createInjector(module);
      injectors.set(each, [injector, injector.openScope(RequestScope), injector.openScope(RequestScope)]);
      return '';
    } catch (error) {
      return told(error);
    }
  });
  const values: unknown[] = [];
  const requests = [...subject.requests.entries()].sort(([, a], [, b]) => (shuffled ? a.turn - b.turn : 0));
  const work = requests.map(async ([position, { injector, scope, type }]) => {
    const asked = injectors.get(places[injector])?.[scope];
    try {
      values[position] = !asked ? 'no injector' : awaited ? await asked.getAsync(keyFor(type)) : asked.get(keyFor(type));
    } catch (error) {
      values[position] = told(error);
    }
  });
  await Promise.all(work);
  return [...created, ...show(values)];
}

test('the injector agrees with a naive resolver, in any order of requests, sync or async', async () => {
  const met = new Set<string>();
  // Where one request has two faults, running factories at once may find the other first.
  const anyFault = (lines: string[]) => lines.map((line) => line.replace(/^(provision-failed|out-of-scope).*/, 'fault'));
  await fc.assert(
    fc.asyncProperty(world, async (subject) => {
      const lines = expected(subject);
      expect(await actual(subject, false, false)).toEqual(lines);
      expect(await actual(subject, true, false)).toEqual(lines);
      expect(anyFault(await actual(subject, true, true))).toEqual(anyFault(lines));
      for (const line of lines) met.add(line.includes('#') ? 'shared' : line.split(' ')[0]);
    }),
    { seed: 1, numRuns: Number(process.env.RANDOM_GRAPHS ?? 300), endOnFailure: true },
  );
  expect([...met]).toEqual(
    expect.arrayContaining([
      'shared',
      'undefined',
      'missing-binding',
      'duplicate-binding',
      'cycle',
      'captive-dependency',
      'out-of-scope',
      'provision-failed',
    ]),
  );
});
