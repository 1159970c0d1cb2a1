// How the values of a collection's elements become an array, a set or a map.
import { type Fault, describe, fail } from '../extension.js';
import type { Key } from '../types.js';

/** What is known of an element before it is built. */
interface Element {
  readonly site?: string | undefined;
  readonly entry?: unknown;
}

export interface CollectionKind {
  readonly name: 'array' | 'set' | 'map' | 'map of sets';
  /** `used` are the positions of the elements whose values `create` takes. */
  of(
    key: Key,
    elements: readonly Element[],
    permitDuplicates: boolean,
  ): { used: number[]; create: (values: unknown[]) => unknown; fault?: Fault | undefined };
}

/** Fails for the values that a collection can't hold: nothing at all, and, unless it may, the same value twice. */
function checkValues(key: Key, values: readonly unknown[], elements: readonly Element[], unique: boolean): void {
  const seen = new Map<unknown, number>();
  values.forEach((value, index) => {
    const { site } = elements[index]!;
    if (value === null || value === undefined)
      fail(['provision-failed', `an element of ${describe(key)} is ${value}`, ...(site ? [`It is added at ${site}.`] : [])], key);
    if (unique && seen.has(value)) {
      const places = site ? [`They are added at ${elements[seen.get(value)!]!.site} and at ${site}.`] : [];
      const advice = 'Remove one, or declare the collection with permitDuplicates.';
      fail(['duplicate-element', `two elements of ${describe(key)} are the same value`, ...places, advice], key);
    }
    seen.set(value, index);
  });
}

const setKind = (name: 'array' | 'set'): CollectionKind => ({
  name,
  of: (key, elements, permitDuplicates) => ({
    used: [...elements.keys()],
    create(values) {
      checkValues(key, values, elements, !permitDuplicates);
      return name === 'array' ? [...new Set(values)] : new Set(values);
    },
  }),
});

function duplicates(key: Key, elements: readonly Element[], groups: Map<unknown, number[]>): Fault | undefined {
  const show = (entry: unknown): string =>
    typeof entry === 'string' ? JSON.stringify(entry) : Object(entry) === entry ? 'an object' : String(entry);
  const lines = [...groups.values()]
    .flatMap((positions) => (positions.length > 1 ? positions.map((index) => elements[index]!) : []))
    .map(({ entry, site }) => show(entry) + (site ? `, added at ${site}` : ''));
  const advice = 'Remove one, replace it with override, or declare the map with permitDuplicates.';
  return lines.length ? ['duplicate-element', `${describe(key)} has an entry more than once`, ...lines, advice] : undefined;
}

const mapKind = (name: 'map' | 'map of sets'): CollectionKind => ({
  name,
  of(key, elements, permitDuplicates) {
    const groups = new Map<unknown, number[]>();
    elements.forEach(({ entry }, index) => groups.set(entry, [...(groups.get(entry) ?? []), index]));
    // Where duplicates are permitted, the last entry wins, and the others are not built.
    const used = name === 'map' ? [...groups.values()].map((positions) => positions.at(-1)!) : [...elements.keys()];
    const built = used.map((index) => elements[index]!);
    const create = (values: unknown[]): unknown => {
      checkValues(key, values, built, false);
      const valueAt = (positions: number[], index: number): unknown =>
        name === 'map' ? values[index] : new Set(positions.map((at) => values[at]));
      return new Map([...groups].map(([entry, positions], index) => [entry, valueAt(positions, index)]));
    };
    return { used, create, fault: permitDuplicates ? undefined : duplicates(key, elements, groups) };
  },
});

export const asArray = /* @__PURE__ */ setKind('array');
export const asSet = /* @__PURE__ */ setKind('set');
export const asMap = /* @__PURE__ */ mapKind('map');
export const asMapOfSets = /* @__PURE__ */ mapKind('map of sets');
