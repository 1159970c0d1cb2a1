// Turns checked nodes into closures.
import { required } from '../composition/optional.js';
import { type CheckedNode, askerOf } from '../graph/model.js';
import { Singleton, Transient } from '../graph/scope.js';
import { INJECTION_POINT, type InjectionPoint } from '../keys/built-in.js';
import { nameOf } from '../keys/print.js';
import { requestAsync } from './async.js';
import { failure } from './failure.js';
import { assemble } from './frame.js';
import { disown } from './lifecycle.js';
import { Producer, type Supply, producerOf, stateOf } from './producer.js';
import { request } from './requests.js';
import { cacheOf } from './scoping.js';

/** What serves dependency `index` of a producer's node. A target whose value depends on who asks is compiled anew for this asker. */
export function servedTo({ node, linkLate }: Producer, index: number, point?: InjectionPoint): Producer {
  const target = node.targets[index]!;
  if (!target.contextual) return producerOf(target);
  const dependency = node.plan.dependencies[index]!;
  const asker = askerOf(node, dependency);
  const own = { key: required(dependency.key), consumer: asker?.consumer, parameter: asker?.parameter };
  const producer = new Producer(target, stateOf(target.home), linkLate);
  // So that disposal and messages, which go by the node, see what any of its producers asks for.
  producer.late = producerOf(target).late ??= new Map();
  return compile(producer, point && dependency.forwards && !node.asker ? point : own);
}

function supplierOf(producer: Producer, index: number, point: InjectionPoint | undefined): Supply {
  const { mode } = producer.node.plan.dependencies[index]!;
  // What lies behind a provider may not have been compiled yet.
  let later: Producer | undefined;
  if (mode === 'provider') return (store) => ({ get: () => request((later ??= servedTo(producer, index)), store) });
  const target = servedTo(producer, index, point);
  if (target.node.async) (producer.asyncTargets ??= [])[index] = target;
  if (target.node.key.head === INJECTION_POINT) return () => point;
  if (mode !== 'promise') return target.supply;
  return (store) => {
    const promise = requestAsync(target, store);
    // Its holder may await it much later, or never.
    promise.catch(() => {});
    return promise;
  };
}

function refuseSync(node: CheckedNode): never {
  const advice = `Use getAsync, or take a Promise of it${node.scope === Singleton ? ', or await injector.start() first' : ''}.`;
  throw failure(['async-required', `${nameOf(node.key)} comes from an async factory that has yet to run`, advice], node);
}

/** Gives a producer its supplier. The nodes that its own node holds must have been compiled. `asked` says who asks for it. */
export function compile(producer: Producer, asked?: InjectionPoint): Producer {
  const { node } = producer;
  const { plan, scope, key } = node;
  const point = node.contextual ? (asked ?? { key, consumer: undefined, parameter: undefined }) : undefined;
  // A template's node has no target for a dependency such as `T`, which only a real type can resolve.
  producer.suppliers = plan.dependencies.map((_, index) => node.targets[index]! && supplierOf(producer, index, point));
  const make = plan.awaited ? () => refuseSync(node) : assemble(producer, producer.suppliers);
  if (scope === Transient) disown(plan.value);
  producer.supply = scope === Transient ? make : cacheOf(producer, make);
  return producer;
}
