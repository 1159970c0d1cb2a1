import {
  type ConstructorOf,
  type Extension,
  type Plan,
  type Site,
  type Statement,
  defineRule,
  plan,
  withClass,
} from '../extension.js';
import type { Class, Rule } from '../types.js';
import { type Interceptor, type Method, intercepted } from './interception.js';
import { checkedAs } from './usage.js';

interface Interception extends Statement {
  readonly matcher: (method: Method) => boolean;
  /** Its one dependency is the interceptor, unless it has a fault. */
  readonly plan: Plan;
}

const interceptions: Extension<Interception> = {
  name: 'intercept',

  open({ plan: { fault, dependencies } }, layer) {
    if (fault) layer.report(fault);
    else layer.require(dependencies[0]!);
  },

  revise(original, node) {
    if (!original.constructs) return original;
    const rules = node.layer.chain.flatMap((from) =>
      from
        .about(interceptions)
        .flatMap(({ matcher, site, plan: own }) =>
          own.dependencies.map((each) => ({ matcher, site, interceptor: { ...each, from } })),
        ),
    );
    return intercepted(original, rules);
  },
};

/**
 * Sends each call of a method that `matcher` accepts through an interceptor. It applies to objects that the injector constructs,
 * even to their calls of their own methods. The first rule written is the outermost.
 */
export function intercept(
  matcher: (method: Method) => boolean,
  site?: Site,
): { with(interceptor: Class<Interceptor>, description?: ConstructorOf): Rule } {
  return {
    with(interceptor, description) {
      const needs = withClass(interceptor, description, site, (target) =>
        plan([{ key: target.description[0], target, role: 'interceptor', site }], () => {}),
      );
      return defineRule<Interception>({ extension: interceptions, matcher, site, plan: needs });
    },
  };
}

// The check does not run the matcher. An interceptor adds dependencies, and takes none away.
checkedAs(intercept, { arguments: ['code'], methods: { with: ['class'] } });
