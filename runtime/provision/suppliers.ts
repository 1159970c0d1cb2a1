// Turns checked nodes into closures.
import { INJECTION_POINT, type InjectionPoint } from '../keys/built-in.js';
import { required } from '../keys/optional.js';
import { type Dependency, Node, askerOf } from '../linking/node.js';
import type { Supplier } from '../rules/descriptions.js';
import { Singleton, Transient } from '../rules/scope.js';
import { requestAsync } from './async.js';
import { context } from './context.js';
import { failure } from './failure.js';
import { NodeFrame, claiming } from './frame.js';
import { disown } from './lifecycle.js';
import { request } from './requests.js';
import { cacheOf } from './scoping.js';

/** The supplier that makes a new value of `node` from these suppliers of its dependencies. */
export function assemble(node: Node, suppliers: readonly Supplier[], ready = false): Supplier {
  const { plan } = node;
  const keys = plan.dependencies.map(({ key, mode }) => (mode === 'inject' ? key : undefined));
  const frame = new NodeFrame(node, keys, suppliers, ready);
  const enter = (): void => {
    context.frame = frame;
  };
  const make = (!ready && node.scope !== Singleton && plan.buildHot ? plan.buildHot : plan.build)(suppliers, enter);
  return plan.generic ? claiming(frame, make) : make;
}

/** A copy of a node whose value depends on who asks, for one asker. */
function specialise(node: Node, point: InjectionPoint): Node {
  const copy = Object.assign(Object.create(Node.prototype) as Node, node, { targets: [...node.targets] });
  compile(copy, point);
  return copy;
}

/** The node that serves dependency `index` of `node`, as that node must see it. */
export function servedTo(node: Node, index: number, point?: InjectionPoint): Node {
  const target = node.targets[index]!;
  const dependency = node.plan.dependencies[index]!;
  if (!target.contextual) return target;
  if (point && dependency.forwards && !node.asker) return specialise(target, point);
  const asker = askerOf(node, dependency);
  return specialise(target, { key: required(dependency.key), consumer: asker?.consumer, parameter: asker?.parameter });
}

function supplierOf(node: Node, index: number, { mode }: Dependency, point: InjectionPoint | undefined): Supplier {
  // What lies behind a provider may not have been compiled yet.
  let later: Node | undefined;
  if (mode === 'provider')
    return (store) => ({ get: () => request((later ??= node.targets[index] = servedTo(node, index)), store) });
  const target = (node.targets[index] = servedTo(node, index, point));
  if (target.key.head === INJECTION_POINT) return () => point;
  if (mode !== 'promise') return target.supply;
  return (store) => {
    const promise = requestAsync(target, store);
    // Its holder may await it much later, or never.
    promise.catch(() => {});
    return promise;
  };
}

/** The supplier of each of `node`'s dependencies. A placeholder may lack some, which only real types can be served. */
const suppliersOf = (node: Node, point?: InjectionPoint): Supplier[] =>
  node.plan.dependencies.map((dependency, index) => node.targets[index]! && supplierOf(node, index, dependency, point));

/** Gives a checked node its supplier. What it holds must have one already. */
export function compile(node: Node, asked?: InjectionPoint): void {
  const { plan, scope, key } = node;
  const suppliers = suppliersOf(
    node,
    node.contextual ? (asked ?? { key, consumer: undefined, parameter: undefined }) : undefined,
  );
  node.suppliers = suppliers;
  const make: Supplier = plan.awaited
    ? () => {
        throw failure(
          [
            'async-required',
            `${key} comes from an async factory that has yet to run`,
            `Use getAsync, or take a Promise of it${scope === Singleton ? ', or await injector.start() first' : ''}.`,
          ],
          node,
        );
      }
    : assemble(node, suppliers);

  if (scope === Transient) {
    disown(plan.value);
    node.supply = make;
    return;
  }
  node.supply = node.cached = cacheOf(node, make);
}
