import { type Extension, type Node, type Site, describe, given, isOpen } from '../extension.js';
import type { Key, Reified } from '../types.js';
import { checkedAs } from './usage.js';
import {
  type DecorationStatement,
  type Undecorated,
  checkDecoration,
  undecorated,
  wrapWithAll,
  wrapperNode,
} from './wrappers.js';

/** For each wrapper node, the decorations that it and the nodes inside it have applied, so that none is applied twice. */
const applied = new WeakMap<Node, ReadonlySet<DecorationStatement>>();

const decorations: Extension<DecorationStatement> = {
  name: 'decorate',

  open(decoration, layer) {
    const { key, site } = decoration;
    checkDecoration(decoration, layer);
    if (!isOpen(key)) layer.require({ key, role: 'decorated', site });
  },

  alters: (key, layer) => layer.about(decorations, key).length > 0,

  wrap(node, layer) {
    const done = new Set(applied.get(node));
    const outer = wrapWithAll(decorations, node, layer, (inner, decoration, declaring) => {
      if (done.has(decoration)) return inner;
      done.add(decoration);
      return wrapperNode(decoration, inner, declaring, layer);
    });
    if (outer !== node) applied.set(outer, done);
    return outer;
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

checkedAs(decorate, { methods: { with: ['class'], withFactory: ['factory'] } });
