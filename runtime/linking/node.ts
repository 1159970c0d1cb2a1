import { type Fault, type Step, at } from '../errors.js';
import type { InjectionPoint } from '../keys/built-in.js';
import type { Key } from '../keys/key.js';
import { required } from '../keys/optional.js';
import type { Store } from '../provision/store.js';
import type { Target } from '../rules/catalog.js';
import type { Class, Supplier } from '../rules/descriptions.js';
import { type Scope, Transient } from '../rules/scope.js';
import type { Layer } from './layer.js';

/** Something that a plan needs. */
export interface Dependency {
  readonly key: Key;
  /**
   * How the value arrives, if not as itself: as a `Provider`, as a `Promise`, or when the code calls `inject`.
   * A `link` is the value itself, passed on as the plan's own.
   */
  readonly mode?: 'provider' | 'promise' | 'inject' | 'link' | undefined;
  /** Whether it is asked for on behalf of whoever asked for the plan's own value, as a link is. */
  readonly forwards?: boolean | undefined;
  /** The parameter or field that takes it. */
  readonly name?: string | undefined;
  /** What it is to the plan, for messages, if not a parameter. */
  readonly role?: string | undefined;
  readonly site?: string | undefined;
  /** The node that serves it, if that is not to be looked up. */
  readonly node?: Node | undefined;
  /** Where to look it up, if not in the node's own layer. */
  readonly from?: Layer | undefined;
  /** The class that a rule names for it, built if nothing binds the key. */
  readonly target?: Target | undefined;
}

/** How to make a value. */
export interface Plan {
  readonly dependencies: readonly Dependency[];
  /**
   * Given a supplier for each dependency, returns the supplier of the value. That must call `enter` after it
   * has used the suppliers, just before it runs the user's code: `inject` and error messages depend on it.
   * A plan that constructs a class builds `subclass` in its place, if given.
   */
  build(suppliers: readonly Supplier[], enter: () => void, subclass?: Class<unknown>): Supplier;
  /** The class that it constructs. */
  readonly constructs?: Target | undefined;
  /** @internal Whether that class reads its own type arguments. */
  readonly generic?: boolean;
  /** Whether it gives a promise of the value. */
  readonly awaited?: boolean;
  /** Whether the value was made elsewhere, and so is never disposed. */
  readonly foreign?: boolean;
  /** @internal The value, where it is known beforehand. */
  readonly value?: unknown;
  /** Why it can't work. */
  readonly fault?: Fault | undefined;
  /** What the user's code threw, if that is the fault. */
  readonly cause?: unknown;
  /** @internal As `build`, but slower to set up and faster to run: for values that are made many times. */
  readonly buildHot?: Plan['build'] | undefined;
}

export type Origin = 'explicit' | 'default' | 'open-generic' | 'just-in-time' | 'on-missing' | 'built-in';

/** What is said of a node beside its key and its plan. */
export interface Settings {
  readonly origin?: Origin | undefined;
  readonly site?: string | undefined;
  readonly scope?: Scope | undefined;
  /** `'first'`: ahead of the other eager objects, and in every stage. */
  readonly eager?: boolean | 'first' | undefined;
  readonly onStart?: ((value: any) => unknown) | undefined;
  readonly onStop?: ((value: any) => unknown) | undefined;
  /** The layer whose injector keeps the value, if not the node's own. */
  readonly home?: Layer | undefined;
}

/** Who asks for a dependency: `for` bindings and injection points go by it. */
export interface Asker extends Omit<InjectionPoint, 'key'> {
  /** The bound key, where the consumer is a class that a binding of another key constructs. */
  readonly alias?: Key;
}

/** @internal The one empty list, which a node can be tested for by identity. */
export const NONE: readonly never[] = [];

/** One way of providing a key in one place: a vertex of the graph. */
export class Node {
  readonly origin: Origin;
  readonly site: string | undefined;
  scope: Scope;
  plan: Plan;
  /** @internal The layer of the injector that keeps its value. */
  readonly home: Layer;
  /** @internal */ readonly eager: Settings['eager'];
  /** @internal */ onStart: Settings['onStart'];
  /** @internal */ onStop: Settings['onStop'];
  /** @internal Of a node that only hands a dependency over, such as a `Provider`: whose dependency it is. */
  asker: Asker | undefined = undefined;
  /** @internal Whether a template made it with placeholders for its types: it is checked, and never built. */
  placeholder: boolean;

  // Filled by linking.
  /** The node that serves each dependency. */
  targets: Node[] = [];
  /** @internal Whether it and all that it reaches have passed their checks. */
  checked = false;
  /** @internal The number of the last walk that came to it, negative while that walk is below it. */
  walk = 0;
  /** @internal The scopes shorter than an injector's whose objects its value is, or holds. */
  holds: readonly Scope[] = NONE;
  /** @internal Whether an async factory may have to run before it can be built. */
  async = false;
  /** @internal Whether such a factory runs for each new value: it is the node's own, or lies behind transients alone. */
  awaits = false;
  /** @internal Whether its value depends on who asks. */
  contextual = false;

  // Filled by provision.
  /** @internal Gives the value, from its scope if it has one. */
  supply: Supplier = undefined as never;
  /** @internal The supplier of each dependency. */
  suppliers: readonly Supplier[] = NONE;
  /** @internal Gives the value from its scope, where `make`, or else its own plan, puts it if it is not there. */
  cached: ((store: Store, make?: Supplier) => unknown) | undefined = undefined;
  /** @internal Of a singleton: whether `value` is there. */
  ready = false;
  /** @internal */ value: unknown = undefined;
  /** @internal What its code turned out to ask for, through `inject` calls that were not recorded. */
  late: Map<Key, Node> | undefined = undefined;

  /** `layer` is where its dependencies are looked up. */
  constructor(
    readonly key: Key,
    readonly layer: Layer,
    plan: Plan,
    settings: Settings = {},
  ) {
    this.origin = settings.origin ?? 'built-in';
    this.site = settings.site;
    this.scope = settings.scope ?? Transient;
    this.home = (settings.home ?? layer).owner;
    this.eager = settings.eager;
    this.onStart = settings.onStart;
    this.onStop = settings.onStop;
    this.placeholder = key.open || layer.placeholder;
    this.plan = plan;
    for (let index = 0; index < layer.extensions.length; index++) {
      const revised = layer.extensions[index]!.revise?.(this.plan, this) ?? this.plan;
      if (revised !== this.plan) this.plan = { ...revised, buildHot: undefined };
    }
  }
}

/** Who asks for `dependency` of `node`. A link asks on nobody's behalf, unless it only hands a dependency over. */
export function askerOf(node: Node, dependency: Dependency): Asker | undefined {
  if (node.asker || dependency.mode === 'link') return node.asker;
  return { consumer: node.plan.constructs?.description[0] ?? node.key, parameter: dependency.name, alias: node.key };
}

/** The line of a chain for `key`, which `dependency` asks for and `node` serves. */
export function stepOf({ key, name, role, mode, site }: Dependency, node?: Node): Step {
  const what = role ?? (name && `${mode === 'inject' ? 'inject in' : 'parameter'} ${name}`);
  const bound = node?.site && `bound${at(node.site)}`;
  return { key: node?.key ?? required(key), note: what ? (site ? `${what}, ${site}` : what) : bound };
}
