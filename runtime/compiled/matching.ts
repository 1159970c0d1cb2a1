// Compares the rules that an injector is given with those that the build foresaw.
import { shortError } from '../errors.js';
import type { Key } from '../keys/key.js';
import { remember } from '../maps.js';
import type { Written } from './recorded-rules.js';
import { textOf } from './signatures.js';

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

/** A rule, and where it was met. */
export interface Found {
  readonly rule: Written;
  /** Orders all the rules of an injector as they are written. */
  readonly place: number;
  readonly foreseen: Foreseen;
  /** Its position in its module; and the rule that holds that, as which of its modules. */
  readonly index: number;
  readonly holder: readonly [Found, side: number, read: Reader | undefined] | undefined;
}

/** Makes sense of a rule that was not recorded for a compiled injector. */
type Reader = (rule: any) => Written;

export function unforeseen(what = 'these rules'): never {
  throw shortError('invalid-rule', `the build did not foresee ${what}`);
}

/** The rules of a module, in the order written, each once. */
export function rulesIn(module: unknown, read?: Reader): Written[] {
  const seen = new Set<unknown>();
  const rules: Written[] = [];
  const add = (item: any): void => {
    if (!item || seen.size === seen.add(item).size) return;
    if (Array.isArray(item)) item.forEach(add);
    else rules.push((item as Written).signature ? (item as Written) : (read?.(item) ?? unforeseen('a rule')));
  };
  add(module);
  return rules;
}

const modulesOf = (rule: Written, foreseen: Foreseen, keys?: Parameters<Opener>[1]): readonly unknown[] =>
  foreseen[5]?.(rule, keys) ?? rule.args;

/** Adds each rule of a module to `found`. It gives the signature of one that is wrong or missing, if any is. */
function pair(
  module: unknown,
  all: readonly Foreseen[],
  found: Found[],
  read?: Reader,
  holder?: Found['holder'],
): string | undefined {
  const met: boolean[] = [];
  const rules = rulesIn(module, read);
  // The rules nearly always come in the order that was foreseen, so each search goes on from the last.
  for (let index = 0, at = 0, tries = 0; index < rules.length; at = (at + 1) % all.length) {
    const rule = rules[index]!;
    if (tries++ === all.length) return rule.signature;
    const foreseen = all[at]!;
    const modules = foreseen[4];
    if (foreseen[0] !== rule.signature || (foreseen[3] && !foreseen[3](rule)) || (modules && met[at])) continue;
    const own: Found = { rule, place: found.length, foreseen, index, holder };
    found.push(own);
    if (modules?.some((each, side) => pair(modulesOf(rule, foreseen)[side], each, found, read, [own, side, read]))) {
      found.length = own.place;
    } else {
      met[at] = true;
      index++;
      tries = 0;
    }
  }
  return all.find((each, at) => !met[at] && !each[2])?.[0];
}

/** The rules under each number; or else the signature of one that is wrong or missing. */
export function tryMatch(module: unknown, all: readonly Foreseen[], read?: Reader): Found[][] | string {
  const found: Found[] = [];
  const byNumber: Found[][] = [];
  const wrong = pair(module, all, found, read);
  found.forEach((each) => byNumber[each.foreseen[1]]?.push(each) ?? (byNumber[each.foreseen[1]] = [each]));
  return wrong ?? byNumber;
}

/** As `tryMatch`, and it throws if the rules differ. */
export function match(module: unknown, all: readonly Foreseen[], read?: Reader): Found[][] {
  const found = tryMatch(module, all, read);
  return typeof found === 'string' ? unforeseen(`these rules, which differ at "${found}"`) : found;
}

/** The same, for rules that hold no modules and depend on no condition, and that have these signatures in this order. */
export function matchAll(module: unknown, signatures: readonly string[]): Written[] {
  const rules = rulesIn(module);
  return rules.length === signatures.length && rules.every((each, index) => each.signature === signatures[index])
    ? rules
    : unforeseen();
}

/** The first rule under each number. */
export const firsts = (all: readonly Found[][]): Written[] => all.map(the);

const runs = /* @__PURE__ */ new WeakMap<Written, Map<string, unknown[]>>();

/** Opens a template, which runs once for each list of keys. Its first run has `variables`. */
export const template =
  (...variables: (Key | string)[]): Opener =>
  (rule, keys) => {
    const own = keys?.shift() ?? variables;
    const run = (): unknown[] => [(rule.args[0] as (...keys: unknown[]) => unknown)(...own)];
    return remember(
      remember(runs, rule, () => new Map<string, unknown[]>()),
      own.map(textOf).join(),
      run,
    );
  };

/** The same rule in the runs of the templates round it for these keys, outermost first. Each run has its rules in one order. */
const ruleFor = ({ rule, index, holder }: Found, keys: (readonly (Key | string)[])[]): Written =>
  holder ? rulesIn(modulesOf(ruleFor(holder[0], keys), holder[0].foreseen, keys)[holder[1]], holder[2])[index]! : rule;

/** These rules of a template, as it makes them for these keys. */
export const instances = (rules: readonly Found[] | undefined, ...keys: (readonly (Key | string)[])[]): Found[] | undefined =>
  rules?.map((each) => ({ ...each, rule: ruleFor(each, [...keys]) }));

/** Those of `rules` that are not among `dropped`. */
export const except = (rules: readonly Found[] | undefined, dropped: readonly Found[] = []): Found[] | undefined =>
  rules?.filter(({ rule }) => !dropped.some((each) => each.rule === rule));

/** The rule that the code counts on. */
export const the = (rules: readonly Found[] | undefined): Written => rules?.[0]?.rule ?? unforeseen();
