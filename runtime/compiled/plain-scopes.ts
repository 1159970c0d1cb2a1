// Open scopes, for a plain graph. test/compiled holds this to the same results as `runtime/scopes`.
import { shortError } from '../errors.js';
import type { Key } from '../keys/key.js';
import { FIELDS } from '../scopes/cells.js';
import { ASYNC_DISPOSE } from '../scopes/disposers.js';
import type { Hook, Supplied } from '../scopes/model.js';
import type { Scope } from '../scopes/scope.js';
import { unforeseen } from './matching.js';
import type { Written } from './recorded-rules.js';
import { type Getter, type Keys, type Maker, type Row, gettersOf, serving, singleton } from './plain.js';
import { type Supplies, isTaken } from './supplies.js';

/** What a family of homes can do. `supplying`, `disposing` and `claiming` each add to it. */
export interface Family {
  readonly serve: ReturnType<typeof serving>;
  /** Throws unless a scope can take these values. */
  check(scope: Scope, values: readonly Supplied[], repeatCode: string): void;
  /** Notes a value that a home has made. */
  note?(home: PlainHome, value: unknown, onStop: Hook | undefined): void;
  dispose?(home: PlainHome): Promise<void>;
}

/** An injector, or an open scope. */
export class PlainHome {
  declare readonly family: Family;
  declare readonly scope: Scope | undefined;
  declare readonly parent: PlainHome | undefined;
  declare supplied: readonly Supplied[];
  /** The values of its scope, as in a `Home`. Only an object goes in a field. */
  a: unknown = undefined;
  b: unknown = undefined;
  c: unknown = undefined;
  rest: unknown[] | undefined = undefined;
  /** Its objects that have something to stop, and the scopes within it that have any. */
  declare stops?: [value: unknown, hook: Hook][];
  declare scopes?: Set<PlainHome>;
  declare closing?: Promise<void>;

  constructor(family: Family, scope: Scope | undefined, parent: PlainHome | undefined, supplied: readonly Supplied[]) {
    this.family = family;
    this.scope = scope;
    this.parent = parent;
    this.supplied = supplied;
  }

  get(subject: Key | string, key = subject): unknown {
    return open(this).serve(key, key, this);
  }

  openScope(scope: Scope, ...values: Supplied[]): PlainHome {
    const family = open(this);
    if (!scope?.opens) unforeseen('this scope');
    if (values.length) family.check(scope, values, 'invalid-rule');
    return new PlainHome(family, scope, this, values);
  }

  supply(...values: Supplied[]): void {
    const all = [...this.supplied, ...values];
    open(this).check(this.scope!, all, 'duplicate-binding');
    this.supplied = all;
  }

  dispose(): Promise<void> {
    return this.family.dispose!(this);
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.dispose();
  }
}

function refuseIfClosing(home: PlainHome | undefined): void {
  for (; home; home = home.parent) if (home.closing) throw shortError('disposed', 'it has been disposed');
}

/** The loop is elsewhere, so that the engine can inline this. */
function open(home: PlainHome): Family {
  const { closing, parent } = home;
  if (closing ?? parent?.closing ?? parent?.parent) refuseIfClosing(home);
  return home.family;
}

function homeOf(scope: Scope, home: PlainHome | undefined): PlainHome {
  if (!home) throw shortError('out-of-scope', `${scope.name} is not open here`);
  return home.scope === scope ? home : homeOf(scope, home.parent);
}

interface Field {
  read(home: PlainHome): unknown;
  write(home: PlainHome, value: unknown): unknown;
}

const inField =
  (build: Getter, scope: Scope, { read, write }: Field): Getter =>
  (home: PlainHome) => {
    if (home.scope !== scope) home = homeOf(scope, home);
    return read(home) ?? write(home, build(home));
  };

const inList =
  (build: Getter, scope: Scope, place: number): Getter =>
  (asked: PlainHome) => {
    const home = homeOf(scope, asked);
    const values = (home.rest ??= []);
    return place in values ? values[place] : (values[place] = build(home));
  };

/** An injector that also has `openScope` and `dispose`. */
export function plainScopes(
  keys: Keys,
  rows: readonly Row[],
  rules: readonly Written[],
  ...features: Partial<Family>[]
): unknown {
  let [fields, places] = [0, 0];
  const getterOf = gettersOf(rows, rules, (make, scope, row, settings, options) => {
    const { note } = family;
    const noting = (home: PlainHome): unknown => {
      const value = make(home);
      note!(home, value, settings?.onStop ?? options?.onStop);
      return value;
    };
    const build = note && row[3] !== 0 ? noting : make;
    if (!scope.opens) return singleton(() => build(root), scope);
    const field = row[4] && (FIELDS[fields++] as unknown as Field | undefined);
    return field ? inField(build, scope, field) : inList(build, scope, places++);
  });
  const family = Object.assign({ serve: serving(keys, getterOf), check: () => unforeseen('this value') }, ...features) as Family;
  const root = new PlainHome(family, undefined, undefined, []);
  return root;
}

/** The maker of a value that a scope is handed. */
export const bySupply =
  (id: string): Maker =>
  () =>
  ({ supplied, scope }: PlainHome) => {
    const own = supplied.find(({ key }) => key.id === id);
    if (own) return own.value;
    throw shortError('missing-supply', `${scope!.name} was opened without ${id}`);
  };

export const supplying = (supplies: Supplies): Partial<Family> => ({
  check: (scope, values, repeatCode) =>
    values.forEach(({ key }, index) => {
      if (values.findIndex((each) => each.key.id === key.id) < index) throw shortError(repeatCode, `${key.id} is supplied twice`);
      if (!isTaken(supplies, scope, key)) unforeseen(`${key.id} in ${scope.name}`);
    }),
});
