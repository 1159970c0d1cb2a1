/** A shared empty list, so that hot code can test `holds !== NONE`. */
export const NONE: readonly never[] = [];

/** Appends `value` to the list that `map` holds under `key`. */
export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}

/** What `map` holds under `key`, made by `create` the first time. */
export function remember<K, V>(map: { get(key: K): V | undefined; set(key: K, value: V): unknown }, key: K, create: () => V): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

/** Sets `text` for `key`, unless `map` has one that is no longer. */
export function keepShortest<K>(map: Map<K, string>, key: K, text: string): void {
  if (text.length < (map.get(key)?.length ?? Infinity)) map.set(key, text);
}
