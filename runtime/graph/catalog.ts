// What is known of classes and interfaces before any rule names them.
import type { Key } from '../keys/key.js';
import { classBodies, markedClasses, sharedCatalog } from '../process.js';
import type { BodyDescription, Class, ClassDescription } from './descriptions.js';
import type { Scope } from './scope.js';

/** As the `Binding` methods of these names. A binding's own setting wins. */
export interface InjectableOptions<T> {
  scope?: Scope;
  eager?: boolean;
  onStart?: (value: T) => unknown;
  onStop?: (value: T) => unknown;
}

/** A class, and what is known of it. */
export interface Target {
  readonly implementation: Class<unknown>;
  readonly description: ClassDescription;
  /** Present if the class is `@injectable()`. */
  readonly options?: InjectableOptions<any> | undefined;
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
  /** Reading a module's export is what keeps it in a bundle, and what runs it under a lazy loader. */
  readonly loaders: (() => unknown)[];
  /** What to do about a class of another package that the transformer could not see or load. */
  cures?: Map<string, string>;
  /** Whether one type is assignable to another. Only the graph check can tell. */
  readonly isAssignable?: (from: Key, to: Key) => boolean;
}

export const catalog = sharedCatalog as Catalog;
export const marked: WeakMap<object, Target> = markedClasses;
/** By prototype, which an object and a subclass lead to alike. */
export const bodies: WeakMap<object, BodyDescription> = classBodies;

/** What `read` gives, or nothing if the module that it reads from has yet to run. */
export function ifLoaded<T>(read: (() => T) | undefined): T | undefined {
  try {
    return read?.();
  } catch {
    return undefined;
  }
}

/** The `@injectable()` class of this head. */
export function markedClass({ classes, loaders }: Catalog, head: string): Target | undefined {
  while (!classes.has(head) && loaders.length) ifLoaded(loaders.pop());
  return classes.get(head);
}

/**
 * The class that a rule names. With no description from the place of the rule, it must describe itself, and so
 * must have no type parameters.
 */
export function targetOf(implementation: Class<unknown>, description: ClassDescription | null): Target | undefined {
  const own = marked.get(implementation);
  if (!description) return own?.description[0].open ? undefined : own;
  if (own?.description[0] === description[0]) return own;
  if (own) return { ...own, description: [description[0], ...own.description.slice(1)] as unknown as ClassDescription };
  return typeof implementation === 'function' && description[1] ? { implementation, description } : undefined;
}

/** Why `targetOf` found nothing. */
export function untraceable(implementation: unknown): [summary: string, advice: string] {
  if (typeof implementation !== 'function')
    return [`a class was expected, but the value is ${typeof implementation}`, 'Look for a cycle of imports.'];
  const name = `the class ${implementation.name}`.trim();
  return marked.has(implementation)
    ? [`${name} is generic, and a value has no type arguments`, 'Name the class itself, with its type arguments.']
    : [`${name} came as a value, and is not @injectable()`, 'Mark it, or name the class itself.'];
}
