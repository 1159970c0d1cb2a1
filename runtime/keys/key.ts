import { keysById } from '../process.js';
import type { Form } from './id.js';

declare const phantom: unique symbol;
declare const qualifier: unique symbol;

/** A type at run time. Keys are interned: compare them with `===`. A `Key<T>` can be injected. */
export interface Key<T = unknown> {
  readonly [phantom]?: T;
  /** Unique, and the same on every machine and build. */
  readonly id: string;
  /** `'Repo'` for `Repo<User>`, qualified or not. A type with no name of its own has that of its alias, if it has one. */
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
  /** @internal What its name was before an alias gave it one: `'object'` or `'function'`, say. */
  readonly unaliased?: string;
  /** @internal The id without the parts. For a named type, that is the id of its declaration. */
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
  /** @internal Remembers what `fill` made of it: on `Repo<T>`, it maps `User` to `Repo<User>`. */
  filled: WeakMap<Key, Key> | undefined;
  /** @internal Of a local class, with any type arguments: which evaluation of it this is. */
  readonly local: LocalClass | undefined;
  /** @internal The latest evaluation among its own and those of its parts. That one has it in its `keys`. */
  readonly newestLocal: LocalClass | undefined;
  /** @internal Of a template's variable: what its values must extend. */
  constraint?: Constraint;
}

/** One evaluation of a class that is declared in a function. Only its keys refer to it, so they are collected together. */
export interface LocalClass {
  readonly number: number;
  readonly keys: Map<string, unknown>;
  /** The class, if it is `@injectable()`. */
  marked?: unknown;
}

/** @internal What follows `extends` in a template's type parameter. */
export interface Constraint {
  /** `T extends string`, as it was written. */
  readonly text: string;
  /** The constraint's key, with `any` for the template's variables. */
  readonly widest: Key | undefined;
  /** Whether the variable can't stand for `value`, when the template's variables have these values. */
  refuses(value: Key, assignment: ReadonlyMap<Key, Key>): boolean;
}

/** Makes a separate key from `T` and any type `Q`, to bind `T` more than once. A plain `T` is assignable to it, and back. */
export type Qualified<T, Q> = T & { readonly [qualifier]?: [T, Q] };
/**
 * Makes a separate key from `T` and a name, to bind `T` more than once. `Named<string | null, 'x'>` can't hold `null`, and
 * `Named<string, 'x'> | null` can.
 */
export type Named<T, Name extends string> = Qualified<T, Name>;

/**
 * A literal's value; a variable's position; or, for a mapped type such as `Partial<T>`, the positions of the
 * arguments that it maps over.
 */
export type Detail = Key['literal'] | readonly number[];

/** Whether `value` is a key, from this copy of typekey or another. */
export const isKey = (value: unknown): value is Key =>
  !!value && ((value as Key).newestLocal?.keys ?? keysById).get((value as Key).id) === value;
