// Which statements could change what a key gives.
import { genericKey } from '../../../runtime/composition/inspection.js';
import { covers } from '../../../runtime/composition/match.js';
import { canonical, required } from '../../../runtime/composition/optional.js';
import type { Statement } from '../../../runtime/graph/model.js';
import type { Key } from '../../../runtime/keys/key.js';

const HOLDER = /^((Readonly)?(Array|Set|Map)|Promise|typekey#Provider)$/;

/** `key`, and the keys that the injector may look up on its account: `T` for `Set<Provider<T>>`, `Map<K, V>` for `Map<K, Set<V>>`. */
export function topicsOf(key: Key): Key[] {
  const base = required(key);
  const inner = HOLDER.test(base.head) ? topicsOf(base.parts.at(-1)!) : [];
  const maps = base.head.endsWith('Map') ? inner.map((each) => genericKey('Map', base.parts[0]!, each)) : [];
  return [...new Set([canonical(key), base, ...inner, ...maps])];
}

export function isAbout(statement: Statement, topics: readonly Key[]): boolean {
  const { key, provides } = statement as Statement & { provides?: Key };
  // `collect` gathers bindings of any key.
  if (topics.some(({ id }) => id.startsWith('ReadonlyMap<typekey#Key<'))) return true;
  return [key, provides].some((own) => own && topics.some((topic) => covers(own, topic) || (topic.open && covers(topic, own))));
}
