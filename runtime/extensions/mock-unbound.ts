import { type Extension, Node, Singleton, type Site, type Statement, argumentsOf, defineRule, plan } from '../extension.js';
import type { Key, Rule } from '../types.js';
import { checkedAs } from './usage.js';

interface Mocks extends Statement {
  readonly create: (key: Key) => unknown;
}

const COLLECTIONS = ['Array', 'ReadonlyArray', 'Set', 'ReadonlySet', 'Map', 'ReadonlyMap'];

/** Whether each value of the type is an object or a function, and no collection. A branded string is still a string. */
function isMockable(key: Key): boolean {
  const { form, parts, head } = key;
  if (form === 'union' || form === 'intersection') return parts.every(isMockable);
  if (form === 'qualified') return isMockable(parts[0]!);
  // A shape is written out: as an object, a function, a tuple or a template literal.
  if (form === 'shape') return /^([{(<]|(abstract )?new\b)/.test(head);
  return form !== 'primitive' && form !== 'variable' && !argumentsOf(key, ...COLLECTIONS);
}

const mocks: Extension<Mocks> = {
  name: 'mock-unbound',
  alters: (key, layer) => isMockable(key) && layer.about(mocks).length > 0,
  standIn(key, layer) {
    const last = isMockable(key) ? layer.about(mocks).at(-1) : undefined;
    if (!last) return undefined;
    const nodes = layer.once(mocks, () => new WeakMap<Key, Node>());
    // A mock has every method, and must not be disposed for that.
    const mocking = { ...plan([], () => last.create(key)), foreign: true };
    if (!nodes.has(key))
      nodes.set(key, new Node(key, layer, mocking, { origin: 'on-missing', site: last.site, scope: Singleton }));
    return nodes.get(key);
  },
};

/**
 * For tests: serves each object type that no rule binds, `@injectable()` classes too, with one mock from `create`. A primitive,
 * a collection or a built-in key is never mocked. The graph check follows it.
 */
export function mockUnbound(create: (key: Key) => unknown, site?: Site): Rule {
  return defineRule<Mocks>({ extension: mocks, create, site });
}

checkedAs(mockUnbound, { arguments: ['code'], changesAnyKey: true });
