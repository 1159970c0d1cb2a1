import {
  type BindingStatement,
  type Extension,
  type Site,
  argumentsOf,
  defineRule,
  describe,
  genericKey,
  given,
  invalidRule,
  unbound,
} from '../extension.js';
import type { Key, Reified, Rule, Unbound } from '../types.js';
import { asMap, asMapOfSets } from './collection-kinds.js';
import { type Declaration, checkElement, collectionNode, elementKeys, gather, isElement, keysOf } from './elements.js';
import { checkedAs } from './usage.js';

/** Its `key` is that of the whole `Map<K, V>`. */
interface Entry extends BindingStatement {
  readonly entry: unknown;
}

/** Each map of which `key` would be a form: with providers, if `lazy`; with a set under each entry, if `many`. */
function formsOf(key: Key): { map: Key; value: Key; lazy: boolean; many: boolean }[] {
  const [entries, values] = argumentsOf(key, 'Map', 'ReadonlyMap') ?? [];
  if (!entries || !values) return [];
  return [values, ...(argumentsOf(values, 'Set', 'ReadonlySet') ?? [])].flatMap((argument) =>
    elementKeys(argument).map((value) => ({
      map: genericKey('Map', entries, value),
      value,
      lazy: value !== argument,
      many: argument !== values,
    })),
  );
}

const maps: Extension<Entry | Declaration> = {
  name: 'map',

  replaces: (replacement, original) =>
    isElement(replacement) && isElement(original) && Object.is(replacement.entry, original.entry),

  open(statement, layer) {
    const { key, site } = statement;
    if (isElement(statement)) {
      checkElement(statement, layer);
      if (statement.entry === null || statement.entry === undefined)
        layer.report(invalidRule(site, `an entry of ${describe(key)} is ${statement.entry}`), key);
      if (statement.consumer) return;
    }
    layer.once(`map ${key.id}`, () => {
      const [entries, values] = key.args as [Key, Key];
      layer.require({ key });
      layer.require({ key: genericKey('Map', entries, genericKey('Set', values)) });
    });
  },

  topicsOf: (key) => formsOf(key).flatMap(({ map, value }) => [map, value]),

  serve(key, layer) {
    for (const { map, value, lazy, many } of formsOf(key)) {
      const collection = gather(maps, map, key, layer, value);
      if (collection) return collectionNode(key, layer, collection, many ? asMapOfSets : asMap, lazy);
    }
    return undefined;
  },

  explain(key, layer) {
    if (!argumentsOf(key, 'Map', 'ReadonlyMap')) return [];
    const similar = [...new Set(keysOf(maps, layer))]
      .filter((each) => each.args.some((arg, index) => arg === key.args[index]))
      .map((each) => `Similar: ${describe(each)}, a collection`);
    const types = key.args.map(describe).join(', ');
    return [
      ...similar,
      `For a collection, add to it with intoMap<${types}>(entry), or let it be empty with declareMap<${types}>().`,
    ];
  },
};

/** Adds an entry to the map that serves `Map<K, V>`, `Map<K, Provider<V>>`, `Map<K, Set<V>>`, `Map<K, Set<Provider<V>>>` and their readonly forms. */
export function intoMap<K, V>(entry: K, key?: Reified<K>, value?: Reified<V>, site?: Site): Unbound<V> {
  const provides = given(value, 'intoMap');
  return unbound<V, Entry>({ extension: maps, key: genericKey('Map', given(key, 'intoMap'), provides), provides, site, entry });
}

/** Makes the map exist, even empty. With `permitDuplicates`, an entry may have many values. */
export function declareMap<K, V>(
  options?: { permitDuplicates?: boolean },
  key?: Reified<K>,
  value?: Reified<V>,
  site?: Site,
): Rule {
  const map = genericKey('Map', given(key, 'declareMap'), given(value, 'declareMap'));
  return defineRule<Declaration>({ extension: maps, key: map, site, permitDuplicates: !!options?.permitDuplicates });
}

checkedAs(intoMap, { arguments: ['entry'] });
checkedAs(declareMap, { arguments: [{ flag: 'permitDuplicates' }] });
