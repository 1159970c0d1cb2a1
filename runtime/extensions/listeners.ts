import { type Extension, type Node, type Site, type Statement, defineRule, describe, fail, invalidRule } from '../extension.js';
import type { Rule } from '../types.js';
import { type BindingInfo, infoOf } from './inspect.js';
import { checkedAs } from './usage.js';

interface Listener<L> extends Statement {
  readonly listener: L;
}

type ProvisionListener = (binding: BindingInfo, provision: () => unknown) => void;

const listenersOf = <L>(extension: Extension<Listener<L>>, node: Node): Listener<L>[] =>
  node.origin === 'built-in' ? [] : node.layer.chain.flatMap((layer) => layer.about(extension));

const bindingListeners: Extension<Listener<(binding: BindingInfo) => void>> = {
  name: 'on-binding',
  linked(node) {
    for (const { listener, site } of listenersOf(bindingListeners, node)) {
      try {
        listener(infoOf(node));
      } catch (cause) {
        fail(invalidRule(site, `an onBinding listener threw ${describe(cause)} for ${describe(node.key)}`), node.key, { cause });
      }
    }
  },
};

/** Has `listener` wrap `make`. If it does not call for the value, that is made afterwards; and it can't hide a failure. */
function throughListener(listener: ProvisionListener, binding: BindingInfo, make: () => unknown): unknown {
  let outcome: { value: unknown } | { error: unknown } | undefined;
  const provision = (): unknown => {
    if (outcome)
      fail(['provision-failed', `an onProvision listener called provision twice for ${describe(binding.key)}`], binding.key);
    try {
      const value = make();
      outcome = { value };
      return value;
    } catch (error) {
      outcome = { error };
      throw error;
    }
  };
  listener(binding, provision);
  if (!outcome) return provision();
  if ('error' in outcome) throw outcome.error;
  return outcome.value;
}

const provisionListeners: Extension<Listener<ProvisionListener>> = {
  name: 'on-provision',
  revise(plan, node) {
    const listeners = listenersOf(provisionListeners, node);
    // A link makes nothing. The listeners are called for its target.
    if (!listeners.length || plan.kind === 'link') return plan;
    return {
      ...plan,
      build(suppliers, enter, subclass) {
        const make = plan.build(suppliers, enter, subclass);
        const binding = infoOf(node);
        const from = (index: number, store: Parameters<typeof make>[0]): unknown => {
          enter();
          return index < listeners.length
            ? throughListener(listeners[index]!.listener, binding, () => from(index + 1, store))
            : make(store);
        };
        return (store) => from(0, store);
      },
    };
  },
};

/** Calls `listener` once for each binding that has passed its checks: at creation, or when its key is first asked for. */
export function onBinding(listener: (binding: BindingInfo) => void, site?: Site): Rule {
  return defineRule({ extension: bindingListeners, listener, site });
}

/**
 * Calls `listener` each time that a value is made, but not when a scope already has it. `provision()` makes the value, with its
 * dependencies, and returns it. If the listener does not call it, the value is made afterwards.
 */
export function onProvision(listener: (binding: BindingInfo, provision: () => unknown) => void, site?: Site): Rule {
  return defineRule({ extension: provisionListeners, listener, site });
}

checkedAs(onBinding, { arguments: ['code'] });
checkedAs(onProvision, { arguments: ['code'] });
