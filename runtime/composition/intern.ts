// Makes the one object that stands for each type.
import { fail } from '../errors.js';
import { type Form, MAX_DEPTH, MAX_PARTS, idOf, isSet, isTooLarge } from '../keys/id.js';
import type { Detail, Key, LocalClass } from '../keys/key.js';
import { print } from '../keys/print.js';
import { keysById } from '../process.js';

const keys = keysById as Map<string, Key>;

class InternedKey implements Key {
  open: boolean;
  recursive = false;
  depth = 0;
  size = 1;
  slot = 0;
  filled: WeakMap<Key, Key> | undefined = undefined;

  constructor(
    readonly id: string,
    readonly form: Form,
    readonly head: string,
    readonly name: string,
    public parts: readonly Key[],
    readonly detail: Detail,
    readonly local: LocalClass | undefined = undefined,
    readonly newestLocal: LocalClass | undefined = undefined,
  ) {
    this.open = form === 'variable';
    for (const part of parts) {
      this.open ||= part.open;
      this.depth = Math.max(this.depth, part.depth + (isSet(form) ? 0 : 1));
      this.size += part.size;
    }
  }

  get args(): readonly Key[] {
    return this.form === 'qualified' ? this.parts[0]!.args : this.parts;
  }

  get qualifier(): Key | undefined {
    return this.form === 'qualified' ? this.parts[1] : undefined;
  }

  get literal(): Key['literal'] {
    return this.form === 'primitive' ? (this.detail as Key['literal']) : undefined;
  }

  named(name: string): Key {
    const text = JSON.stringify(name);
    return intern('qualified', QUALIFIED, '', [this, intern('primitive', text, text, [], name)]);
  }

  toString(): string {
    return print<Key>(this);
  }

  /** For `JSON.stringify`, and for test runners that send failures between processes. */
  toJSON(): string {
    return print<Key>(this);
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Key<${print<Key>(this)}>`;
  }
}

const QUALIFIED = 'typekey#Qualified';

const byId = (a: Key, b: Key): number => (a.id < b.id ? -1 : 1);
const idFrom = (form: Form, head: string, parts: readonly Key[]): string =>
  idOf(
    form,
    head,
    parts.map((part) => part.id),
  );

/** Gives the key of this form, head and parts, and makes it if it is new. */
export function intern(
  form: Form,
  head: string,
  name: string,
  parts: readonly Key[] = [],
  detail?: Detail,
  local?: LocalClass,
): Key {
  const id = idFrom(form, head, parts);
  let newest = local;
  for (const { newestLocal } of parts) if (newestLocal && newestLocal.number > (newest?.number ?? 0)) newest = newestLocal;
  const table = (newest?.keys ?? keys) as Map<string, Key>;
  let key = table.get(id);
  if (key) return key;
  key = new InternedKey(
    id,
    form,
    head,
    form === 'qualified' ? parts[0]!.name : name,
    Object.freeze(isSet(form) ? [...parts].sort(byId) : parts),
    detail,
    local,
    newest,
  );
  if (isTooLarge(key)) {
    fail([
      'too-deep',
      `a key of ${key.name} nests deeper than ${MAX_DEPTH} or has more than ${MAX_PARTS} parts`,
      'Look for a generic class that needs a larger form of itself.',
    ]);
  }
  table.set(id, key);
  return key;
}

/**
 * The key of a recursive type, whose id comes from the compiler. Its parts include itself, so they are given
 * afterwards, to the function that is returned with it.
 */
export function internRecursive(id: string, form: Form, head: string, name: string): [Key, (parts: Key[]) => void] {
  const key = (keys.get(id) ?? new InternedKey(id, form, head, name, [], undefined)) as InternedKey;
  keys.set(id, key);
  key.recursive = true;
  const setParts = (parts: Key[]): void => {
    key.parts = Object.freeze(isSet(form) ? parts.sort(byId) : parts);
    // Given `type Json = string | Json[]`, filling `T[]` with `Json` must find the same key as the `Json[]` inside `Json`.
    keys.set(idFrom(form, head, parts), key);
  };
  return [key, setParts];
}

/** Gives a structural key the name of its alias, or a qualified key that of its base. Of several programs' aliases, the first in order counts. */
export function rename(key: Key, alias: string | undefined): void {
  const named = key as { name: string; unaliased?: string };
  if (!alias) named.name = key.parts[0]!.name;
  else if (!named.unaliased || alias < key.name) Object.assign(named, { unaliased: named.unaliased ?? key.name, name: alias });
}

/** The key of a keyword type, such as `undefined`. */
export const keyword = (name: string): Key => intern('primitive', name, name);

/** The key of a template's variable. `substitute` looks its value up by `head`. */
export const variable = (head: string, name: string): Key => intern('variable', head, name, [], head);
