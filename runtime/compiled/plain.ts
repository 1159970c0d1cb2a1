// The injector of a graph of singletons and transients, which is only ever asked with `get`. It needs no scopes and no lifecycle.
import { InjectionError, shortError } from '../errors.js';
import type { Class } from '../graph/descriptions.js';
import type { Provider } from '../keys/built-in.js';
import type { Key } from '../keys/key.js';
import { textOf } from '../keys/print.js';
import type { Scope } from '../scopes/scope.js';
import { marked, missing } from './classes.js';
import { type Found, unforeseen } from './matching.js';

type Getter = () => unknown;

/** Makes the getter of new values, from a rule's class, factory or value and the getters of what that needs. */
type Maker = (value: any, ...needs: Getter[]) => Getter;

/** The position of a row; or the id of a key that nothing provides. */
type Need = number | string;

/** `rules` has the value and the scope. Where it has neither, they come from the marked class `head`. */
type Row = readonly [make: Maker, needs: readonly Need[], rules?: (() => readonly Found[]) | readonly Found[] | 0, head?: string];

const valuesOf = (needs: readonly Getter[]): unknown[] => needs.map((get) => get());

export const byNew: Maker = (Built: Class<unknown>, ...needs) => () => new Built(...valuesOf(needs));
export const byCall: Maker = (factory: (...values: unknown[]) => unknown, ...needs) => () => factory(...valuesOf(needs));
export const byValue: Maker = (value: unknown) => () => value;
export const byLink: Maker = (_rule, target) => target;
export const byProvider: Maker = (_rule, provider) => () => (provider() as Provider<unknown>).get();

function inScope(make: Getter, { name }: Scope): Getter {
  let value: unknown;
  let isBuilt = false;
  if (name !== 'Singleton') return name === 'Transient' ? make : unforeseen(`the scope ${name}`);
  return () => (isBuilt ? value : ((value = make()), (isBuilt = true), value));
}

/** `keys` has the row of each key's id. */
export function plain(keys: Readonly<Record<string, Need>>, rows: readonly Row[]): unknown {
  const getters: Record<Need, Getter> = [] as never;
  const served: Record<string, Getter> = {};
  const create = (row: Row): Getter => {
    const rules = row[2];
    const rule = rules === 0 ? undefined : ((typeof rules === 'function' ? rules() : rules)?.[0] ?? unforeseen()).rule;
    const target = row[3] ? marked(row[3]) : undefined;
    const scope = rule?.scope ?? target?.options!.scope;
    const make = row[0](rule ? rule.value : target?.implementation, ...row[1].map(getterOf));
    return scope ? inScope(make, scope) : make;
  };
  const getterOf = (need: Need): Getter => (getters[need] ??= create(rows[need as number] ?? missing(need as string)));
  return {
    get(subject: Key | string, key = subject): unknown {
      const id = typeof key === 'string' ? key : key.id;
      try {
        return (served[id] ??= getterOf(keys[id] ?? id))();
      } catch (cause) {
        throw cause instanceof InjectionError ? cause : shortError('provision-failed', `building ${id} threw ${textOf(cause)}`, { cause });
      }
    },
  };
}
