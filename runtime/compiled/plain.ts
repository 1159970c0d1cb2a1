// The injector of a graph in which nothing is async or lazy, and no object asks for another. Most laws of scopes then have no case.
import { InjectionError, shortError } from '../errors.js';
import type { InjectableOptions } from '../graph/catalog.js';
import type { Class } from '../graph/descriptions.js';
import type { Provider } from '../keys/built-in.js';
import type { Key } from '../keys/key.js';
import { textOf } from '../keys/print.js';
import type { Scope } from '../scopes/scope.js';
import { marked, missing } from './classes.js';
import { unforeseen } from './matching.js';
import type { RuleSettings, Written } from './recorded-rules.js';

/** `home` stands for the open scopes. */
export type Getter = (home?: any) => unknown;

/** Makes the getter of new values, from a rule's class, factory or value and the getters of what that needs. */
export type Maker = (value: any, ...needs: Getter[]) => Getter;

/** The position of a row; or the id of a key that nothing provides. */
export type Need = number | string;

/**
 * With no maker, it calls `new`. Its rule has the value and the settings, and is given by its number or by a function. Where that
 * has none, they come from the marked class `head`. In the place of that, `0` says that the value is made elsewhere,
 * and `false` that the rule is a link's, whose scope is not this row's.
 */
export type Row = readonly [
  make: Maker | 0,
  needs: readonly Need[],
  rules: number | (() => Written) | null,
  head?: string | 0 | false | null,
  isObject?: 1,
];

/** The row of each key's id. */
export type Keys = Readonly<Record<string, Need>>;

/** Has a scope keep the values of a row. */
type Keeper = (make: Getter, scope: Scope, row: Row, settings?: RuleSettings, options?: InjectableOptions<unknown>) => Getter;

const valuesOf = (needs: readonly Getter[], home: unknown): unknown[] => needs.map((need) => need(home));

export const byCall: Maker =
  (factory: (...values: unknown[]) => unknown, ...needs) =>
  (home) =>
    factory(...valuesOf(needs, home));
export const byValue: Maker = (value: unknown) => () => value;
export const byLink: Maker = (_rule, target) => target;
export const byProvider: Maker = (_rule, provider) => (home) => (provider(home) as Provider<unknown>).get();

/** Gives a function that makes the getter of a row, once. */
export function gettersOf(rows: readonly Row[], rules: readonly Written[], keep: Keeper): (need: Need) => Getter {
  const getters = new Array<Getter>(rows.length);
  const create = (row: Row): Getter => {
    const source = row[2];
    const rule = typeof source === 'number' ? (rules[source] ?? unforeseen()) : source?.();
    const target = row[3] ? marked(row[3]) : undefined;
    const value = (rule ? rule.value : target?.implementation) as Class<unknown>;
    const scope = rule?.settings?.scope ?? target?.options!.scope;
    const needs = row[1].map(getterOf);
    const make: Getter = row[0] ? row[0](value, ...needs) : (home) => Reflect.construct(value, valuesOf(needs, home));
    return !scope || row[3] === false || scope.name === 'Transient'
      ? make
      : keep(make, scope, row, rule?.settings, target?.options);
  };
  const getterOf = (need: Need): Getter => (getters[need as number] ??= create(rows[need as number] ?? missing(need as string)));
  return getterOf;
}

export const failure = (id: string, cause: unknown): unknown =>
  cause instanceof InjectionError ? cause : shortError('provision-failed', `building ${id} threw ${textOf(cause)}`, { cause });

/** Gives a function that does what `get` does, in some home. */
export function serving(
  keys: Keys,
  getterOf: (need: Need) => Getter,
): (subject: unknown, key?: Key | string, home?: unknown) => unknown {
  const served: Record<string, Getter> = {};
  return (subject, key = subject as string, home) => {
    const id = typeof key === 'string' ? key : key.id;
    try {
      return (served[id] ??= getterOf(keys[id] ?? missing(id)))(home);
    } catch (cause) {
      throw failure(id, cause);
    }
  };
}

export function singleton(make: Getter, { name }: Scope): Getter {
  let value: unknown;
  let isBuilt = false;
  if (name !== 'Singleton') unforeseen();
  return () => value ?? (isBuilt ? value : ((value = make()), (isBuilt = true), value));
}

/** An injector of singletons and transients, which has only `get`. */
export const plain = (keys: Keys, rows: readonly Row[], rules: readonly Written[]): unknown => ({
  get: serving(keys, gettersOf(rows, rules, singleton)),
});
