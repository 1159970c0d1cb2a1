// What a node's own code can ask for while it runs: `inject`, and its class's type arguments.
import { type Fault, fail } from '../errors.js';
import { INJECTION_POINT } from '../keys/built-in.js';
import type { Key } from '../keys/key.js';
import { given } from '../keys/key-of.js';
import { typeArguments } from '../linking/class-plan.js';
import { Node, askerOf } from '../linking/node.js';
import { valuePlan } from '../linking/plans.js';
import type { Supplier } from '../rules/descriptions.js';
import { invalidRule } from '../rules/rule.js';
import { type Frame, context } from './context.js';
import { explain } from './failure.js';
import { prepare } from './prepare.js';
import { request } from './requests.js';
import { servedTo } from './suppliers.js';

/** A node's view of the context. `ready` holds values that were awaited for it, each of which serves one `inject`. */
export class NodeFrame implements Frame {
  /** The object under construction, once it has shown itself; before `super()`, the call of each of its constructors. */
  claims: Map<string, object> | undefined = undefined;

  constructor(
    readonly node: Node,
    private readonly keys: (Key | undefined)[],
    private readonly suppliers: readonly Supplier[],
    private readonly ready: boolean,
  ) {}

  supplierOf(key: Key): Supplier {
    const { keys } = this;
    for (let index = 0; index < keys.length; index++) {
      if (keys[index] !== key) continue;
      if (this.ready) keys[index] = undefined;
      return this.suppliers[index]!;
    }
    return this.lateSupplierOf(key);
  }

  private lateSupplierOf(key: Key): Supplier {
    const late = this.linkLate(key);
    // No check has seen who holds this node, so the current scope must not reach an object that is being kept.
    return context.store!.building ? late.supply : (store) => request(late, store);
  }

  explain(error: unknown): Error {
    return explain(error, context.frame!.node, this.node);
  }

  /** Checks a key that was not recorded, as if the node had listed it. */
  private linkLate(key: Key): Node {
    const { node } = this;
    let target = node.late?.get(key);
    if (target) return target;
    if (given(key, 'inject').head === INJECTION_POINT)
      fail(
        invalidRule(
          node.site,
          `${node.key} calls inject<InjectionPoint>() in a factory or a helper function, where who asked is not known`,
          'Take it as a parameter.',
        ),
        key,
      );
    const dependencies = [{ key, role: 'inject' }];
    const probe = new Node(node.key, node.layer, valuePlan(undefined), { scope: node.scope, site: node.site });
    probe.plan = { ...probe.plan, dependencies };
    probe.asker = askerOf(node, dependencies[0]!);
    prepare(node.layer, { key: node.key, node: probe }, probe);
    target = servedTo(probe, 0);
    (node.late ??= new Map()).set(key, target);
    return target;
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
        ['free-type-parameter', `${node.key} passes its base class a type argument that can't be computed at run time`],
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

/** Lets one object, and only the one that is returned, read the node's type arguments. */
export function claiming(frame: NodeFrame, make: Supplier): Supplier {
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
