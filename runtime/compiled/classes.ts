// A compiled application's marked classes. The build knows what they need, so only the classes and their options are noted.
import { shortError } from '../errors.js';
import { type InjectableOptions, type Target, catalog, ifLoaded } from '../graph/catalog.js';
import type { Class, ClassDescription } from '../graph/descriptions.js';

/** Notes an `@injectable()` class. `isPlain` is whether constructing it runs nothing but its `inject` calls. */
export function mark(
  implementation: Class<unknown>,
  [head, isPlain]: [string, 1?],
  options: InjectableOptions<unknown> = {},
): void {
  const description = [{ head }] as unknown as ClassDescription;
  catalog.classes.set(head, { implementation, description, options, plain: !!isPlain && implementation });
}

export function missing(id: string): never {
  throw shortError('missing-binding', `nothing provides ${id}`);
}

/** The `@injectable()` class `head`, if its module has run. */
export const loaded = (head: string): Target | undefined => (ifLoaded(catalog.readers?.get(head)), catalog.classes.get(head));

export const marked = (head: string): Target => loaded(head) ?? missing(head);

/** The class that the `ImplementedBy` or the `ProvidedBy` of the type `head` names. */
export const hinted = (head: string): Class<unknown> => catalog.hints.get(head)?.load?.() ?? missing(head);
