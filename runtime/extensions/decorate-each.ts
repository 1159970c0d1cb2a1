import {
  type Extension,
  type Layer,
  type Node,
  type Site,
  bindings,
  covers,
  describe,
  given,
  invalidRule,
  isOpen,
} from '../extension.js';
import type { Key, Reified } from '../types.js';
import type { ElementWrapper } from './elements.js';
import { checkedAs } from './usage.js';
import {
  type DecorationStatement,
  type Undecorated,
  checkDecoration,
  undecorated,
  wrapWithAll,
  wrapperNode,
} from './wrappers.js';

/** Whether `key` is bound, and is in no collection. */
function isOnlyBound(key: Key, { chain }: Layer): boolean {
  const about = chain
    .flatMap(({ statements }) => statements)
    .filter(
      (each) => each.key && [each.key, ...(each.extension.name === 'map' ? each.key.args : [])].some((own) => covers(own, key)),
    )
    .map(({ extension }) => extension.name);
  return about.includes(bindings.name) && !about.includes('set') && !about.includes('map');
}

const decorations: Extension<DecorationStatement> & ElementWrapper = {
  name: 'decorate-each',

  open(decoration, layer) {
    const { key, site, plan } = decoration;
    checkDecoration(decoration, layer);
    if (plan.fault) layer.report(plan.fault, key);
    if (!isOpen(key) && layer.once(`only bound ${key.id}`, () => isOnlyBound(key, layer)))
      layer.report(
        invalidRule(site, `${describe(key)} is in no collection`, `To wrap its binding, write decorate<${describe(key)}>().`),
        key,
      );
  },

  wrapsElementsIn: (key, layer) => layer.about(decorations, key).length > 0,

  wrapElement(node, holder, layer) {
    let home = holder;
    return wrapWithAll(decorations, node, layer, (inner, decoration, declaring) => {
      if (declaring.chain.length > home.chain.length) home = declaring;
      // Every form of the collection, in every child, gets the same wrapper.
      const wrappers = home.once(decoration, () => new WeakMap<Node, Node>());
      if (!wrappers.has(inner)) wrappers.set(inner, wrapperNode(decoration, inner, declaring, home));
      return wrappers.get(inner)!;
    });
  },
};

/** As `decorate`, for each `T` in a set or a map, in every form that the collection is served in. */
export function decorateEach<T>(key?: Reified<T>, site?: Site): Undecorated<T> {
  return undecorated(decorations, given(key, 'decorateEach'), site);
}

checkedAs(decorateEach, { methods: { with: ['class'], withFactory: ['factory'] } });
