// Turns checked nodes into closures, and runs them.
import { type Fault, fail } from '../errors.js';
import { INJECTION_POINT, type InjectionPoint } from '../keys/built-in.js';
import type { Key } from '../keys/key.js';
import { given } from '../keys/key-of.js';
import { required } from '../keys/optional.js';
import { typeArguments } from '../linking/class-plan.js';
import { type Dependency, NONE, Node, askerOf } from '../linking/node.js';
import { valuePlan } from '../linking/plans.js';
import type { Supplier } from '../rules/descriptions.js';
import { invalidRule } from '../rules/rule.js';
import { Singleton, Transient } from '../rules/scope.js';
import { requestAsync } from './async.js';
import { type Frame, context } from './context.js';
import { innermost } from './current-scope.js';
import { explain, failure } from './failure.js';
import { disown } from './lifecycle.js';
import { prepare } from './prepare.js';
import { cacheOf } from './scoping.js';
import type { Store } from './store.js';

/** Calls a supplier on behalf of `node`: the way in from users' code, and the one place that catches. */
export function run(node: Node, store: Store, supply: Supplier): unknown {
  const { frame, store: outer } = context;
  context.store = store;
  try {
    return supply(store);
  } catch (error) {
    throw explain(error, context.frame === frame ? node : context.frame!.node, node);
  } finally {
    context.frame = frame;
    context.store = outer;
  }
}

export const disposedFault: Fault = ['disposed', 'this injector or scope has been disposed'];

/** The store in which `node` is requested from `store`: that of the current scope, if it needs one. */
export function storeFor(node: Node, store: Store): Store {
  if (node.holds !== NONE) store = innermost(store);
  if (store.closed) fail(disposedFault, node.key);
  return store;
}

/** What `get` does, on an injector or a provider. */
export function request(node: Node, store: Store): unknown {
  return node.ready === true && !store.closed ? node.value : run(node, storeFor(node, store), node.supply);
}

/** A node's view of the context. `ready` holds values that were awaited for it, each of which serves one `inject`. */
class NodeFrame implements Frame {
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
function claiming(frame: NodeFrame, make: Supplier): Supplier {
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
function servedTo(node: Node, index: number, point?: InjectionPoint): Node {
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
