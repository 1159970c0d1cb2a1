import { type Extension, type Site, type Statement, defineRule, given, isOpen } from '../extension.js';
import type { Key, Reified, Rule } from '../types.js';
import { checkedAs } from './usage.js';

export const requirements: Extension<Statement & { readonly key: Key }> = {
  name: 'requires',
  open({ key, site }, layer) {
    if (!isOpen(key)) layer.require({ key, role: 'required', site });
  },
};

/** Fails at creation unless something else provides `T`. In a sealed private module, it also lets `T` in. */
export function requires<T>(key?: Reified<T>, site?: Site): Rule {
  return defineRule({ extension: requirements, key: given(key, 'requires'), site });
}

checkedAs(requires, {});
