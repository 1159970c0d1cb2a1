import { type Node, type Plan, plan } from '../extension.js';
import type { Provider } from '../types.js';

/**
 * The plan of an assisted factory, which holds a provider of its product. `productOf` is given a function that makes the plan of
 * one argument of the call at hand. With no `method`, the factory is a function.
 */
export function assistedPlan(method: string | null, productOf: (argument: (position: number) => Plan) => Node): Plan {
  let current: readonly unknown[] = [];
  const node = productOf((position) => plan([], () => current[position]));
  return plan([{ key: node.key, node, mode: 'provider', role: 'its product', site: node.site }], ([provider]) => {
    const create = (...values: unknown[]): unknown => {
      const outer = current;
      current = values;
      try {
        return (provider as Provider<unknown>).get();
      } finally {
        current = outer;
      }
    };
    return method === null ? create : { [method]: create };
  });
}
