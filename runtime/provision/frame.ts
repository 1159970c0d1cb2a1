// What a node's own code can ask for while it runs: `inject`, and its class's type arguments.
import { type Fault, fail } from '../errors.js';
import { typeArguments } from '../graph/class-plan.js';
import type { CheckedNode } from '../graph/model.js';
import { Singleton } from '../graph/scope.js';
import type { Key } from '../keys/key.js';
import { nameOf } from '../keys/print.js';
import { remember } from '../maps.js';
import { type Frame, context } from './context.js';
import { explain } from './failure.js';
import type { Producer, Supply } from './producer.js';
import { request } from './requests.js';

/** The frame of one node. If `awaited`, each supplier has one value that was awaited earlier, for one `inject`. */
class NodeFrame implements Frame {
  readonly node: CheckedNode;
  /** Who has read the type arguments: the object under `''`, and before `super()` each constructor's call, by head. */
  claims: Map<string, object> | undefined = undefined;
  /** For each dependency that is an `inject` call, its key. Made at the first such call. */
  private keys: (Key | undefined)[] | undefined = undefined;

  constructor(
    private readonly producer: Producer,
    private readonly suppliers: readonly Supply[],
    private readonly awaited: boolean,
  ) {
    this.node = producer.node;
  }

  supplierOf(key: Key): Supply {
    const keys = this.keys ?? this.listKeys();
    for (let index = 0; index < keys.length; index++) {
      if (keys[index] !== key) continue;
      if (this.awaited === true) keys[index] = undefined;
      return this.suppliers[index]!;
    }
    return this.lateSupplierOf(key);
  }

  private listKeys(): (Key | undefined)[] {
    return (this.keys = this.node.plan.dependencies.map(({ key, mode }) => (mode === 'inject' ? key : undefined)));
  }

  private lateSupplierOf(key: Key): Supply {
    const { node, producer } = this;
    const late = remember((producer.late ??= new Map<Key, Producer>()), key, () => producer.linkLate(node, key));
    // Linking did not see this call, so it checked no lifetimes above it. While a scoped object is being built, ignore the scope
    // that `run` made current: a singleton could otherwise keep that request's object.
    return context.store!.building ? late.supply : (store) => request(late, store);
  }

  explain(error: unknown): Error {
    return explain(error, context.frame!.node, this.node);
  }

  typeArgument(head: string, index: number, self: object, call?: object): Key | undefined {
    const { claims, node } = this;
    const target = node.plan.constructs;
    // A subclass made for interception names the class as its constructor.
    if (
      !claims ||
      (call ? (self as { prototype: object }).prototype : self).constructor !==
        (target!.implementation.prototype as object).constructor
    )
      return undefined;
    const role = call ? head : '';
    if (!claims.has(role)) claims.set(role, call ?? self);
    if (claims.get(role) !== (call ?? self)) return undefined;
    return (
      typeArguments(target!.description, head)[index] ??
      fail(
        ['free-type-parameter', `${nameOf(node.key)} passes its base class a type argument that can't be computed at run time`],
        node.key,
      )
    );
  }
}

export const byHandFault: Fault = [
  'no-injection-context',
  'a type parameter was needed in an object that the injector is not constructing',
  'Get the object from the injector, or give its constructor a Reified<T> parameter and use that.',
];

function checkClaim({ claims, node }: NodeFrame, object: unknown): void {
  const claimed = claims!.get('');
  // A constructor may return a wrapper in place of `this`, but then not one of its own class.
  if (claimed && claimed !== object && Object.getPrototypeOf(claimed) === Object.getPrototypeOf(object))
    fail(byHandFault, node.key);
}

/** Lets only the object that `make` returns read the node's type arguments, and not one that its constructor makes with `new`. */
function claiming(frame: NodeFrame, make: Supply): Supply {
  return (store) => {
    const outer = frame.claims;
    frame.claims = new Map<string, object>();
    try {
      const object = make(store);
      checkClaim(frame, object);
      return object;
    } finally {
      frame.claims = outer;
    }
  };
}

/** The supplier that makes a new value from these suppliers of the node's dependencies, with `inject` at work. */
export function assemble(producer: Producer, suppliers: readonly Supply[], awaited = false): Supply {
  const { plan, scope } = producer.node;
  const frame = new NodeFrame(producer, suppliers, awaited);
  const enter = (): void => {
    context.frame = frame;
  };
  const make = (!awaited && scope !== Singleton && plan.buildHot ? plan.buildHot : plan.build)(suppliers, enter);
  return plan.generic ? claiming(frame, make) : make;
}
