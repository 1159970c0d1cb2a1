import {
  type BindingStatement,
  type Dependency,
  type Fault,
  type Layer,
  Node,
  type Plan,
  type ProductOf,
  type SignatureOf,
  type Site,
  Transient,
  bindings,
  canonicalKey,
  classPlan,
  defineRule,
  describe,
  faultPlan,
  given,
  invalidRule,
  notTransformed,
  requiredKey,
  withClass,
} from '../extension.js';
import type { Class, Key, Reified, Rule } from '../types.js';
import { assistedPlan } from './assisted-plan.js';
import { checkedAs, withMeaning } from './usage.js';

type Product<F> = F extends (...args: any[]) => infer R ? R : F[keyof F] extends (...args: any[]) => infer R ? R : never;

type Argument = SignatureOf<unknown>[1][number];

/** Whether a parameter can take an argument: it has the same type, or that type made optional. */
const takes = ({ key }: Dependency, [type]: Argument): boolean => key === type || requiredKey(key) === type;

/** For each parameter that the caller fills, the position of its argument. */
function route(
  parameters: readonly Dependency[],
  args: readonly Argument[],
  factory: Key,
  product: Key,
): Map<number, number> | Fault {
  const routes = new Map<number, number>();
  const unnamed: Argument[] = [];
  args.forEach((argument, position) => {
    const index = parameters.findIndex((parameter) => parameter.name === argument[1] && takes(parameter, argument));
    if (index < 0) unnamed.push(argument);
    else routes.set(index, position);
  });
  for (const argument of unnamed) {
    const [type, name] = argument;
    const free = parameters.flatMap((parameter, index) => (!routes.has(index) && takes(parameter, argument) ? [index] : []));
    if (free.length !== 1) {
      const options = free.map((index) => parameters[index]!.name).join(', ');
      const summary = free.length
        ? `fits several parameters of ${describe(product)}: ${options}`
        : `fits no free parameter of ${describe(product)}`;
      return [
        'ambiguous-argument',
        `the argument ${name}: ${describe(type)} of ${describe(factory)} ${summary}`,
        'Give the argument the name and the type of its parameter.',
      ];
    }
    routes.set(free[0]!, args.indexOf(argument));
  }
  return routes;
}

/** The plan of the factory. The product's routed parameters read the arguments of the call at hand. */
function factoryPlan(
  key: Key,
  [method, args]: SignatureOf<unknown>,
  product: Plan,
  layer: Layer,
  site: string | undefined,
): Plan {
  if (!product.constructs) return product;
  const { description, options } = product.constructs;
  const [productKey, parameters] = description;
  if (options?.eager || (options?.scope ?? Transient) !== Transient) {
    return faultPlan(
      invalidRule(site, `${describe(productKey)} has a scope, but its factory makes a new one for each call`, 'Drop the scope.'),
    );
  }
  const routes = route(product.dependencies.slice(0, parameters!.length), args, key, productKey);
  if (!(routes instanceof Map)) return faultPlan(routes);

  return assistedPlan(method, (argument) => {
    const dependencies = product.dependencies.map((dependency, index) => {
      const position = routes.get(index);
      if (position === undefined) return dependency;
      return {
        ...dependency,
        node: withMeaning(new Node(dependency.key, layer, argument(position)), { kind: 'argument', position }),
      };
    });
    return new Node(productKey, layer, { ...product, dependencies }, { origin: 'explicit', site });
  });
}

/**
 * Implements a factory type: a function type, or an interface with one method. Each argument goes to the constructor
 * parameter of the same name and type, else to the only one left of its type. The rest are injected.
 */
export function assisted<F>(
  factory?: Reified<F>,
  signature?: SignatureOf<F>,
  site?: Site,
): { to(implementation: Class<Product<F>>, description?: ProductOf): Rule } {
  const key = given(factory, 'assisted');
  const shape = signature ?? notTransformed('assisted');
  return {
    to(implementation, description) {
      const product = withClass(implementation, description, site, classPlan);
      const node = (layer: Layer): Node =>
        withMeaning(new Node(key, layer, factoryPlan(key, shape, product, layer, site), { origin: 'explicit', site }), {
          kind: 'assisted',
          method: shape[0],
        });
      return defineRule<BindingStatement>({
        extension: bindings,
        key: canonicalKey(key),
        provides: key,
        site,
        plan: product,
        node,
      });
    },
  };
}

checkedAs(assisted, { methods: { to: ['class'] } });
