import { fail } from '../errors.js';
import { shared } from '../shared.js';
import { type Form, MAX_DEPTH, MAX_PARTS, idOf, isSet } from './id.js';
import { print } from './print.js';

declare const phantom: unique symbol;
declare const qualifier: unique symbol;

/** A type at run time. Keys are interned: compare them with `===`. A `Key<T>` can be injected. */
export interface Key<T = unknown> {
  readonly [phantom]?: T;
  /** Unique, and the same on every machine and build. */
  readonly id: string;
  /** `'Repo'` for `Repo<User>`, qualified or not. */
  readonly name: string;
  /** The type arguments; the members of a union, an intersection or an inline type. */
  readonly args: readonly Key[];
  /** `"dsn"` for `Named<string, 'dsn'>`. */
  readonly qualifier: Key | undefined;
  /** The value of a literal type: `60` for `keyOf<60>()`. */
  readonly literal: string | number | bigint | boolean | undefined;
  /** The key of `Named<T, name>`, for names known only at run time. */
  named(name: string): Key<T>;
  /** As a person writes it: `Repo<User>`, `Named<string, "dsn">`. */
  toString(): string;

  /** @internal */ readonly form: Form;
  /** @internal What the id is made of, beside the parts: for a named type, the id of its declaration. */
  readonly head: string;
  /** @internal */ readonly parts: readonly Key[];
  /** @internal */ readonly detail: Detail;
  /** @internal Whether a variable occurs in it. */
  readonly open: boolean;
  /** @internal Whether it is part of itself. */
  readonly recursive: boolean;
  /** @internal */ readonly depth: number;
  /** @internal */ readonly size: number;
  /** @internal Its place in injectors' tables of requests; 0 until it is first requested. */
  slot: number;
  /** @internal What it became with one key in place of its only variable. */
  filled: Map<Key, Key> | undefined;
}

/** `T`, told apart from other `T`s by any type `Q`. A plain `T` is assignable to it, and back. */
export type Qualified<T, Q> = T & { readonly [qualifier]?: [T, Q] };
/** `T`, told apart from other `T`s by a name. */
export type Named<T, Name extends string> = Qualified<T, Name>;

/**
 * A literal's value; a variable's position; or, for a mapped type such as `Partial<T>`, the positions of the
 * arguments that it maps over.
 */
export type Detail = Key['literal'] | readonly number[];

const keys = shared('keys', new Map<string, Key>());

class InternedKey implements Key {
  open: boolean;
  recursive = false;
  depth = 0;
  size = 1;
  slot = 0;
  filled: Map<Key, Key> | undefined = undefined;

  constructor(
    readonly id: string,
    readonly form: Form,
    readonly head: string,
    readonly name: string,
    public parts: readonly Key[],
    readonly detail: Detail,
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
    return print(this);
  }

  /** For `JSON.stringify`, and for test runners that send failures between processes. */
  toJSON(): string {
    return print(this);
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Key<${print(this)}>`;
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

/** The one key of this form, head and parts. */
export function intern(form: Form, head: string, name: string, parts: readonly Key[] = [], detail?: Detail): Key {
  const id = idFrom(form, head, parts);
  let key = keys.get(id);
  if (key) return key;
  key = new InternedKey(
    id,
    form,
    head,
    form === 'qualified' ? parts[0]!.name : name,
    Object.freeze(isSet(form) ? [...parts].sort(byId) : parts),
    detail,
  );
  if (key.depth > MAX_DEPTH || key.size > MAX_PARTS) {
    fail([
      'too-deep',
      `a key of ${key.name} nests deeper than ${MAX_DEPTH} or has more than ${MAX_PARTS} parts`,
      'Look for a generic class that needs a larger form of itself.',
    ]);
  }
  keys.set(id, key);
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
  const tie = (parts: Key[]): void => {
    key.parts = Object.freeze(isSet(form) ? parts.sort(byId) : parts);
    // So that `T[]`, with `Json` for `T`, is the very `Json[]` that lies within `Json`.
    keys.set(idFrom(form, head, parts), key);
  };
  return [key, tie];
}

/** The key of a keyword type, such as `undefined`. */
export const keyword = (name: string): Key => intern('primitive', name, name);

/** Whether `value` is a key, from this copy of typekey or another. */
export const isKey = (value: unknown): value is Key => keys.get((value as Key | undefined)?.id as string) === value && !!value;
