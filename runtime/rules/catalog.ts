import { fail } from '../errors.js';
import type { Key } from '../keys/key.js';
import { shared } from '../shared.js';
import type { BodyDescription, Class, ClassDescription } from './descriptions.js';
import type { InjectableOptions } from './marks.js';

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
  /** The file of each `@injectable()` class whose module could not be loaded on its account. */
  readonly unloaded: Map<string, string>;
  /** Reading a module's export is what keeps it in a bundle, and what runs it under a lazy loader. */
  readonly loaders: (() => unknown)[];
}

export const emptyCatalog = (): Catalog => ({ classes: new Map(), hints: new Map(), unloaded: new Map(), loaders: [] });

export const catalog = shared('catalog', emptyCatalog());
export const marked = shared('marked', new WeakMap<object, Target>());
/** By prototype, which an object and a subclass lead to alike. */
export const bodies = shared('bodies', new WeakMap<object, BodyDescription>());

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

/** The key of a non-generic `@injectable()` class held as a value, as frameworks hand them over. */
export function keyOfClass<T>(implementation: Class<T>): Key<T> {
  return (targetOf(implementation, null) ?? fail(['invalid-rule', ...untraceable(implementation)])).description[0] as Key<T>;
}
