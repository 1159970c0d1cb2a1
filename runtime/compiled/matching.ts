// Compares the rules that an injector is given with those that the build foresaw.
import { shortError } from '../errors.js';
import type { Key } from '../keys/key.js';
import { remember } from '../maps.js';
import { type Written, textOf } from './recorded-rules.js';

/** The rules of one signature in one module, as the build foresaw them. */
export type Foreseen = readonly [
  signature: string,
  /** Under which number the code looks for them. */
  number: number,
  isConditional?: 0 | 1,
  /** Tells them from others of this signature. */
  test?: ((rule: Written) => boolean) | 0,
  /** Of a rule that holds modules: what is in each, and how to get those. */
  modules?: readonly (readonly Foreseen[])[],
  open?: Opener,
];

/** Gives the modules within a rule. A template's are for the first of `keys`, which it takes off. */
type Opener = (rule: Written, keys?: (readonly (Key | string)[])[]) => readonly unknown[];

/** A rule, where it was met. */
export interface Found {
  readonly rule: Written;
  /** Orders all the rules of an injector as they are written. */
  place: number;
  /** Finds the same rule in the runs of the templates round it for these keys, outermost first. */
  readonly forKeys: (keys: (readonly (Key | string)[])[]) => Written;
}

/** Makes sense of a rule that was not recorded for a compiled injector. */
type Reader = (rule: any) => Written;

export function unforeseen(what = 'a combination of rules'): never {
  throw shortError('invalid-rule', `the build did not foresee ${what}. Build again, with every file.`);
}

/** The rules of a module, in the order written, each once. */
export function rulesIn(module: unknown, read?: Reader): Written[] {
  const items = new Set<any>();
  const add = (item: unknown): unknown => item && !items.has(item) && items.add(item) && Array.isArray(item) && item.forEach(add);
  add(module);
  return [...items].filter((each) => !Array.isArray(each)).map((each: { written?: Written }) => each.written ?? read?.(each) ?? unforeseen('a rule'));
}

type Pairs = [number, Found][];

/** Each rule of a module with its number; or else the signature of one that is wrong or missing. `again` is as `Found.forKeys`. */
function pair(module: unknown, all: readonly Foreseen[], read: Reader | undefined, again?: (keys: any[]) => unknown): Pairs | string {
  const pairs: Pairs = [];
  const met = new Set<Foreseen>();
  const rules = rulesIn(module, read);
  // The rules nearly always come in the order that was foreseen, so each search goes on from the last.
  for (let index = 0, at = 0, tries = 0; index < rules.length; at++) {
    const rule = rules[index]!;
    if (tries++ === all.length) return rule.signature;
    const foreseen = all[at % all.length]!;
    const modules = foreseen[4];
    if (foreseen[0] !== rule.signature || (foreseen[3] && !foreseen[3](rule)) || (modules && met.has(foreseen))) continue;
    const position = index;
    const forKeys: Found['forKeys'] = (keys) => (again ? rulesIn(again(keys), read)[position]! : rule);
    const open: Opener = foreseen[5] ?? ((own) => own.args);
    const within = modules?.map((each, side) => pair(open(rule)[side], each, read, (keys) => open(forKeys(keys), keys)[side]));
    if (within?.some((each) => typeof each === 'string')) continue;
    pairs.push([foreseen[1], { rule, place: 0, forKeys }]);
    within?.forEach((each) => pairs.push(...(each as Pairs)));
    met.add(foreseen);
    index++;
    tries = 0;
  }
  return all.find((each) => !each[2] && !met.has(each))?.[0] ?? pairs;
}

/** The rules under each number; or else the signature of one that is wrong or missing. */
export function tryMatch(module: unknown, all: readonly Foreseen[], read?: Reader): Found[][] | string {
  const pairs = pair(module, all, read);
  if (typeof pairs === 'string') return pairs;
  const found: Found[][] = [];
  pairs.forEach((each, place) => ((each[1].place = place), (found[each[0]] ??= []).push(each[1])));
  return found;
}

/** As `tryMatch`, and it throws if the rules differ. */
export function match(module: unknown, all: readonly Foreseen[], read?: Reader): Found[][] {
  const found = tryMatch(module, all, read);
  return typeof found === 'string' ? unforeseen(`that the rules would differ at "${found}"`) : found;
}

const runs = /* @__PURE__ */ new WeakMap<Written, Map<string, unknown[]>>();

/** Opens a template, which runs once for each list of keys. Its first run has `variables`. */
export const template =
  (...variables: (Key | string)[]): Opener =>
  (rule, keys) => {
    const own = keys?.shift() ?? variables;
    const run = (): unknown[] => [(rule.args[0] as (...keys: unknown[]) => unknown)(...own)];
    return remember(remember(runs, rule, () => new Map<string, unknown[]>()), own.map(textOf).join(), run);
  };

/** These rules of a template, as it makes them for these keys. */
export const instances = (rules: readonly Found[] | undefined, ...keys: (readonly (Key | string)[])[]): Found[] | undefined =>
  rules?.map((each) => ({ ...each, rule: each.forKeys([...keys]) }));

/** Those of `rules` that are not among `dropped`. */
export const except = (rules: readonly Found[] | undefined, dropped: readonly Found[] = []): Found[] | undefined =>
  rules?.filter(({ rule }) => !dropped.some((each) => each.rule === rule));

/** The rule that the code counts on. */
export const the = (rules: readonly Found[] | undefined): Written => rules?.[0]?.rule ?? unforeseen();
