import {
  type Extension,
  Node,
  Singleton,
  type Site,
  type Statement,
  defineRule,
  describe,
  genericKey,
  invalidRule,
  membersOf,
  plan,
} from '../extension.js';
import type { Rule } from '../types.js';
import { checkedAs } from './usage.js';

interface Request extends Statement {
  readonly target: object;
}

const requests: Extension<Request> = {
  name: 'request-injection',
  open({ target, site }, layer) {
    if (Object(target) !== target)
      return layer.report(invalidRule(site, `requestInjection was given ${describe(target)}, not an object`));
    layer.owner.once(target, () => {
      const key = genericKey('typekey#requestInjection');
      const node = new Node(key, layer, plan(...membersOf(target)), { site, scope: Singleton, eager: 'first' });
      layer.require({ key, node });
    });
  },
};

/** Calls the `@injected()` methods of an object built elsewhere, when the injector is created. */
export function requestInjection(target: object, site?: Site): Rule {
  return defineRule({ extension: requests, target, site });
}

checkedAs(requestInjection, { arguments: ['object'] });
