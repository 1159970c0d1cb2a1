// What is known of classes and interfaces before any rule names them.
import type { Key } from '../keys/key.js';
import { classBodies, markedClasses, sharedCatalog } from '../process.js';
import type { BodyDescription, Class, ClassDescription } from './descriptions.js';
import type { Scope } from '../scopes/scope.js';

/** The options of `@injectable()`. They act as `in`, `eager`, `onStart` and `onStop` do. A binding's own setting wins. */
export interface InjectableOptions<T> {
  scope?: Scope;
  eager?: boolean;
  onStart?: (value: T) => unknown;
  onStop?: (value: T) => unknown;
}

/** @internal */
export type Hooks = Pick<InjectableOptions<any>, 'onStart' | 'onStop'>;

/** @internal With `withMarks`, if the class marks methods as hooks. That adds them, and its base classes', to its options' hooks. */
export type Body = BodyDescription & { readonly withMarks?: (options: Hooks | undefined) => Hooks };

/** A class, and what is known of it. */
export interface Target {
  readonly implementation: Class<unknown>;
  readonly description: ClassDescription;
  /** Present if the class is `@injectable()`. */
  readonly options?: InjectableOptions<any> | undefined;
  /** @internal The class whose construction is known to run nothing but `inject` calls. A mock in its place is not. */
  readonly plain?: Class<unknown> | false;
}

/** What a type's `ImplementedBy` or `ProvidedBy` names. Variable `n` in its key is the type's argument `n`. */
export interface Hint {
  readonly provides: boolean;
  readonly description: ClassDescription;
  readonly load?: (() => Class<unknown>) | undefined;
}

/** What compiled modules have said of their types, by head. */
export interface Catalog {
  readonly classes: Map<string, Target>;
  readonly hints: Map<string, Hint>;
  /** The file of each `@injectable()` class that the transformer could not import for a file that names its type. */
  readonly unloaded: Map<string, string>;
  /** Each reads an imported class. That keeps its module in a bundle, and makes a lazy loader run the module. */
  readonly loaders: (() => unknown)[];
  /** The same, by the head of the class, so that a module that is loaded again replaces its own. */
  readers?: Map<string, () => unknown>;
  /** What to do about a class of another package that the transformer could not see or load. */
  cures?: Map<string, string>;
  /** Whether one type is assignable to another. Only the graph check can tell. */
  readonly isAssignable?: (from: Key, to: Key) => boolean;
}

export const catalog = sharedCatalog as Catalog;
export const marked = markedClasses as WeakMap<object, Target>;
/** @internal What each class's body asks for. The key is the prototype, which can be reached from an object and from a subclass. */
export const bodies = classBodies as WeakMap<object, Body>;

/** What `read` gives, or nothing if the module that it reads from has yet to run. */
export function ifLoaded<T>(read: (() => T) | undefined): T | undefined {
  try {
    return read?.();
  } catch {
    return undefined;
  }
}

/** @internal The `@injectable()` class of this key, if its module has run. */
export const knownClass = ({ classes }: Catalog, { head, local }: Key): Target | undefined =>
  (local?.marked as Target | undefined) ?? classes.get(head);

/** @internal Whether a compiled application has marked the class. It notes no key and no parameters, so the linker can't use it. */
export const isCompiledClass = ({ description: [key] }: Target): boolean => !key.id;

/** As `knownClass`, after it has tried to load that module. */
export function markedClass(catalog: Catalog, key: Key): Target | undefined {
  const { readers, loaders } = catalog;
  if (!knownClass(catalog, key)) ifLoaded(readers?.get(key.head));
  while (loaders.length && !knownClass(catalog, key)) ifLoaded(loaders.pop());
  return knownClass(catalog, key);
}

/**
 * Finds what is known of the class that a rule names. `description` is `null` where the class came as a value, as in
 * `bind(list[0])`. The class must then be `@injectable()`, and not generic.
 */
export function targetOf(implementation: Class<unknown>, description: ClassDescription | null): Target | undefined {
  const own = marked.get(implementation);
  if (!description) return own?.description[0].open ? undefined : own;
  if (own?.description[0] === description[0]) return own;
  if (own && description[0])
    return { ...own, description: [description[0], ...own.description.slice(1)] as unknown as ClassDescription };
  return typeof implementation === 'function' && description[1] ? { implementation, description } : undefined;
}

/** @internal What to do, if a server of React has only a stand-in for a class. */
export const clientOnly = (value: unknown): string | false =>
  (Object(value) as { $$typeof?: unknown }).$$typeof === Symbol.for('react.client.reference') &&
  "Its file has 'use client', so the server has only a reference to the class. Move it to a file without that.";

/** Why `targetOf` found nothing. A pick that misses its table gives an empty description, which says so. */
export function untraceable(implementation: unknown, description?: unknown): [summary: string, advice: string] {
  const { fault } = Object(description) as { fault?: [string, string] };
  if (fault) return fault;
  const cure = clientOnly(implementation);
  if (cure) return ['the class does not run on the server', cure];
  if (typeof implementation !== 'function')
    return [`a class was expected, but the value is ${typeof implementation}`, 'Look for a cycle of imports.'];
  const name = `the class ${implementation.name}`.trim();
  return marked.has(implementation)
    ? [`${name} is generic, and a value has no type arguments`, 'Name the class itself, with its type arguments.']
    : [`${name} came as a value, and is not @injectable()`, 'Mark it, or name the class itself.'];
}
