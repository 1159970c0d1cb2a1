import {
  type BindingStatement,
  type Extension,
  type Site,
  argumentsOf,
  defineRule,
  describe,
  genericKey,
  given,
  unbound,
} from '../extension.js';
import type { Key, Reified, Rule, Unbound } from '../types.js';
import { asArray, asSet } from './collection-kinds.js';
import { type Declaration, checkElement, collectionNode, elementKeys, gather, isElement, keysOf } from './elements.js';
import { checkedAs } from './usage.js';

const ARRAYS = ['Array', 'ReadonlyArray'];
const FORMS = ['Array', 'ReadonlyArray', 'Set', 'ReadonlySet'];

/** The types of element that would make `key` a set. */
const elementsOf = (key: Key): Key[] =>
  argumentsOf(key, ...FORMS)
    ?.slice(0, 1)
    .flatMap(elementKeys) ?? [];

const sets: Extension<BindingStatement | Declaration> = {
  name: 'set',

  open(statement, layer) {
    if (isElement(statement)) {
      checkElement(statement, layer);
      if (statement.consumer) return;
    }
    const key = genericKey('Set', statement.key);
    layer.once(`set ${key.id}`, () => layer.require({ key }));
  },

  topicsOf: elementsOf,

  serve(key, layer) {
    for (const element of elementsOf(key)) {
      const collection = gather(sets, element, key, layer);
      if (collection)
        return collectionNode(key, layer, collection, argumentsOf(key, ...ARRAYS) ? asArray : asSet, element !== key.args[0]);
    }
    return undefined;
  },

  explain(key, layer) {
    // `Named<Set<T>, 'a'>`, where the set that exists is `Set<Named<T, 'a'>>`.
    const { name, args, qualifier } = key;
    const elements = keysOf(sets, layer);
    const meant =
      qualifier &&
      FORMS.includes(name) &&
      elements.find((each) => each.qualifier === qualifier && argumentsOf(each, 'typekey#Qualified')![0] === args[0]);
    if (meant) return [`Similar: ${describe(genericKey(name, meant))}; the qualifier of a collection goes on its elements`];
    const element = argumentsOf(key, ...FORMS)?.[0];
    if (element)
      return [
        `For a collection, add to it with intoSet<${describe(element)}>(), or let it be empty with declareSet<${describe(element)}>().`,
      ];
    return elements.includes(key) ? [`Similar: Set<${describe(key)}>, a collection`] : [];
  },
};

/** Adds an element to the set that serves `T[]`, `Set<T>`, their readonly forms, and each of these with `Provider<T>` elements. */
export function intoSet<T>(element?: Reified<T>, site?: Site): Unbound<T> {
  const key = given(element, 'intoSet');
  return unbound({ extension: sets, key, provides: key, site });
}

/** Makes the set exist, even empty. With `permitDuplicates`, equal elements merge. */
export function declareSet<T>(options?: { permitDuplicates?: boolean }, element?: Reified<T>, site?: Site): Rule {
  return defineRule<Declaration>({
    extension: sets,
    key: given(element, 'declareSet'),
    site,
    permitDuplicates: !!options?.permitDuplicates,
  });
}

checkedAs(intoSet, {});
checkedAs(declareSet, { arguments: [{ flag: 'permitDuplicates' }] });
