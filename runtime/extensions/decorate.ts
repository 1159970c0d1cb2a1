import { type Extension, type Node, type Site, describe, given, isOpen } from '../extension.js';
import type { Key, Reified } from '../types.js';
import { checkedAs } from './usage.js';
import { type Decoration, type Undecorated, checkDecoration, inOrder, undecorated, wrapperNode } from './wrappers.js';

/** For each wrapper node, the decorations that it and the nodes inside it have applied, so that none is applied twice. */
const applied = new WeakMap<Node, ReadonlySet<Decoration>>();

const decorations: Extension<Decoration> = {
  name: 'decorate',

  open(decoration, layer) {
    const { key, site } = decoration;
    checkDecoration(decoration, layer);
    if (!isOpen(key)) layer.require({ key, role: 'decorated', site });
  },

  alters: (key, layer) => layer.about(decorations, key).length > 0,

  wrap(node, layer) {
    for (const declaring of inOrder(layer)) {
      for (const decoration of declaring.about(decorations, node.key)) {
        const inner = node;
        if (applied.get(inner)?.has(decoration)) continue;
        node = wrapperNode(decoration, inner, declaring, layer);
        applied.set(node, new Set([...(applied.get(inner) ?? []), decoration]));
      }
    }
    return node;
  },

  explain(key, { chain }) {
    const statements = chain.flatMap((each) => each.statements);
    const isDecorated = statements.some((each) => each.extension.name === decorations.name && each.key === key);
    const isElement = statements.some(
      (each) => /^(set|map)$/.test(each.extension.name) && (each as { provides?: Key }).provides === key,
    );
    return isDecorated && isElement
      ? [`To wrap the elements of a collection, write decorateEach<${describe(key)}>() in place of decorate.`]
      : [];
  },
};

/**
 * Wraps whatever provides `T`, for as long as that lives. The wrapper's parameter of type `T` or `Provider<T>` receives the wrapped
 * object. The first written is innermost.
 */
export function decorate<T>(key?: Reified<T>, site?: Site): Undecorated<T> {
  return undecorated(decorations, given(key, 'decorate'), site);
}

checkedAs(decorate, { methods: { with: ['class'], withFactory: ['code'] } });
