import {
  type BindingStatement,
  type Extension,
  type Layer,
  Node,
  type Site,
  type Statement,
  bindingIn,
  defineRule,
  describe,
  faultPlan,
  flatten,
  invalidRule,
} from '../extension.js';
import type { Key, Module, Rule } from '../types.js';
import { checkedAs } from './usage.js';

interface Handler extends Statement {
  readonly handler: (key: Key) => Module;
}

function answerTo(key: Key, layer: Layer): Node | undefined {
  for (const { handler, site } of layer.about(handlers)) {
    let statements: Statement[];
    try {
      statements = flatten(handler(key), site);
    } catch (cause) {
      const summary = `the onMissing handler at ${site} threw ${cause instanceof Error ? String(cause) : describe(cause)}`;
      return new Node(key, layer, { ...faultPlan(['provision-failed', summary]), cause });
    }
    if (!statements.length) continue;
    // The rules get their own layer, so that whatever else they bind can't change the answer to a later request.
    const answer = layer.nest(
      statements.map((each) => ('plan' in each ? ({ ...each, origin: 'on-missing' } as BindingStatement) : each)),
    );
    const summary = `the onMissing handler gave rules that do not bind ${describe(key)}`;
    return (
      bindingIn(answer, key) ?? new Node(key, layer, faultPlan(invalidRule(site, summary, 'Return bind(key).to…, or false.')))
    );
  }
  return undefined;
}

const handlers: Extension<Handler> = {
  name: 'on-missing',
  fallback(key, layer) {
    const answers = layer.once(handlers, () => new WeakMap<Key, Node | undefined>());
    if (!answers.has(key)) answers.set(key, answerTo(key, layer));
    return answers.get(key);
  },
};

/**
 * Calls `handler` for a key that nothing else provides. It returns rules that bind the key, or `false` to leave it to the next
 * handler. Each handler is asked once for each key.
 */
export function onMissing(handler: (key: Key) => Module, site?: Site): Rule {
  return defineRule({ extension: handlers, handler, site });
}

checkedAs(onMissing, { arguments: ['provider of any key'] });
