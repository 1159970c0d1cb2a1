import {
  type BindingStatement,
  type Extension,
  type Layer,
  Node,
  type Site,
  type Statement,
  argumentsOf,
  bindings,
  defineRule,
  genericKey,
  given,
  isOpen,
  keyword,
  matches,
  plan,
} from '../extension.js';
import type { Key, Reified, Rule } from '../types.js';
import { checkedAs, withMeaning } from './usage.js';

/** The keys that `layer` itself binds exactly, for every consumer, and that fit `pattern`. */
function boundKeys(layer: Layer, pattern: Key): Key[] {
  const own = layer.statements.filter((each): each is BindingStatement => each.extension.name === bindings.name);
  return own.filter(({ key, consumer }) => !consumer && !isOpen(key) && matches(key, pattern)).map(({ key }) => key);
}

const collections: Extension<Statement & { readonly key: Key }> = {
  name: 'collect',

  open: ({ key }, layer) => layer.require({ key }),

  topicsOf: (key) => (key.args[0]?.name === 'Key' && argumentsOf(key, 'ReadonlyMap')?.slice(1)) || [],

  serve(key, layer) {
    const [rule] = layer.chain.flatMap((each) => each.about(collections, key));
    if (!rule) return undefined;
    const pattern = key.args[1]!;
    // A layer that changes nothing shares the map of the layer around it.
    if (!layer.about(collections, key).length && !boundKeys(layer, pattern).length) return undefined;

    const visible = layer.chain.reduce<Key[]>(
      (outer, each) => [...outer.filter((one) => each.sees?.(one) !== false), ...boundKeys(each, pattern)],
      [],
    );
    const keys = [...new Set(visible)];
    const create = (values: unknown[]): unknown => new Map(keys.map((each, index) => [each, values[index]]));
    const dependencies = keys.map((each) => ({ key: each, role: 'collected' }));
    return withMeaning(new Node(key, layer, plan(dependencies, create), { origin: 'explicit', site: rule.site }), {
      kind: 'collect',
      keys,
    });
  },
};

/** Serves a `ReadonlyMap<Key, Pattern>` of every binding whose key fits `Pattern`, in which `any` stands for every type. */
export function collect<Pattern>(pattern?: Reified<Pattern>, site?: Site): Rule {
  const key = genericKey('ReadonlyMap', genericKey('typekey#Key', keyword('unknown')), given(pattern, 'collect'));
  return defineRule({ extension: collections, key, site });
}

checkedAs(collect, {});
