// 10,000 rules against 1,000: the time to create the injector and get everything, and the memory that it then holds.
import { execFileSync } from 'node:child_process';
import { compile } from './programs.mjs';

const SOURCE = `
  import { type Key, type Reified, Singleton, bind, createInjector, forAll, intoSet, keyOf } from 'typekey';
  declare const process: any, console: any, performance: any, gc: () => void;
  interface Item {}
  interface Repo<T> {}
  class Thing {}
  class SqlRepo<T> { constructor(readonly of: Key<T>) {} }
  const repoOf = <T,>(key?: Reified<T>) => keyOf<Repo<T>>();

  const KINDS: Record<string, (keys: Key<Item>[]) => [unknown, unknown[]]> = {
    bindings(keys) {
      const injector = createInjector(keys.map((key) => bind(key).toConstructor(Thing).in(Singleton)));
      return [injector, keys.map((key) => injector.get(key))];
    },
    "templates' instances"(keys) {
      const injector = createInjector(forAll(<T,>() => bind<Repo<T>>().to(SqlRepo<T>).in(Singleton)));
      return [injector, keys.map((key) => injector.get(repoOf(key)))];
    },
    'set elements'(keys) {
      const injector = createInjector(keys.map(() => intoSet<Item>().to(Thing)));
      return [injector, injector.get<Item[]>()];
    },
  };

  const [kind, count] = process.argv.slice(2);
  const heap = () => (gc(), process.memoryUsage().heapUsed);
  const keysNamed = (prefix: string, length: number) => Array.from({ length }, (_, index) => keyOf<Item>().named(prefix + index));
  // Warm code, or the smaller case would pay more for compiling, and flatter the ratio.
  for (let round = 0; round < 10; round++) KINDS[kind](keysNamed('warm' + round, 1000));
  const keys = keysNamed('key', Number(count));
  const before = heap();
  const start = performance.now();
  const kept = KINDS[kind](keys);
  const time = performance.now() - start;
  const memory = heap() - before;
  if (new Set(kept[1]).size !== keys.length) throw new Error('The objects are wrong.');
  console.log(JSON.stringify({ time, memory }));`;

/** The least would not do: now and then the growth of the heap in the smaller case reads as nothing, or less. */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** For each kind of rule, the ratios of time and of memory. */
export function measureScaling({ rounds }) {
  const [file] = compile('scaling', [SOURCE], 'typekey');
  const measure = (kind, count) =>
    JSON.parse(execFileSync(process.execPath, ['--expose-gc', file, kind, count], { encoding: 'utf8' }));
  return ['bindings', "templates' instances", 'set elements'].map((kind) => {
    const pairs = Array.from({ length: 2 * rounds + 1 }, () => [measure(kind, 1000), measure(kind, 10_000)]);
    const ratio = (field) => median(pairs.map(([, large]) => large[field])) / median(pairs.map(([small]) => small[field]));
    return { kind, time: ratio('time'), memory: ratio('memory') };
  });
}
