// What a graph is made of. These types refer to one another: a layer holds statements, whose extensions make nodes from
// plans, whose dependencies are looked up in a layer. Linking makes and checks them, and provision only reads them.
import type { Fault, Problem } from '../errors.js';
import type { InjectionPoint } from '../keys/built-in.js';
import type { Key } from '../keys/key.js';
import { type Scope, Transient } from '../scopes/scope.js';
import type { Catalog, Hooks, Target } from './catalog.js';
import type { Class, Supplier } from './descriptions.js';

/** One piece of a rule. It is plain data, and its extension gives it a meaning. */
export interface Statement {
  readonly extension: Extension<any>;
  /** The key that it is about. If that has a variable in it, the statement is a template, and applies to every key that fits. */
  readonly key?: Key | undefined;
  readonly site?: string | undefined;
  /** Only a template has this. It makes the statement for one key that fits. */
  readonly instantiate?: ((key: Key) => Statement) | undefined;
}

/**
 * A kind of statement, and what it means. Each hook is optional. `open` runs for the layer that holds the
 * statement; the others also for every layer within that one.
 */
export interface Extension<S extends Statement = Statement> {
  /** Unique: it identifies the extension across installed copies. */
  readonly name: string;
  /** Checks a statement, and says what it needs, when its layer is made. */
  open?(statement: S, layer: Layer): void;
  /** Serves a key as an exact binding in `layer` would. */
  serve?(key: Key, layer: Layer): Node | undefined;
  /** @internal The other keys whose rules `serve` reads for `key`, so that the graph check tries their conditions with it. */
  topicsOf?(key: Key): readonly Key[];
  /** Serves a key that no rule binds or names, ahead of its `ImplementedBy` and its `@injectable()` class. */
  standIn?(key: Key, layer: Layer): Node | undefined;
  /** Serves a key that nothing else provides. */
  fallback?(key: Key, layer: Layer): Node | undefined;
  /** Puts another node in place of one that a request in `layer` has found. */
  wrap?(node: Node, layer: Layer): Node;
  /** Whether `layer` changes what `key` gives. An unbound class that needs the key then lives there, not in a parent. */
  alters?(key: Key, layer: Layer): boolean;
  /** Changes how a new node makes its value. */
  revise?(plan: Plan, node: Node): Plan;
  /** Hears of a node that has passed its checks. */
  linked?(node: Node): void;
  /** Lines for the message about a key that nothing provides. */
  explain?(key: Key, layer: Layer): readonly string[];
  /** Whether `override` puts one statement in place of another of the same key. */
  replaces?(replacement: S, original: S): boolean;
}

/** The options of `createInjector`. */
export interface InjectorOptions {
  /** `'production'` makes every bound singleton eager; `'lazy'`, for tests, makes nothing eager. */
  stage?: 'development' | 'production' | 'lazy';
  /** Refuses every class that no rule names. */
  explicitBindings?: boolean;
}

/** @internal What layers have required, and what they have reported, since they were last linked. */
export interface PendingChecks {
  readonly roots: [Layer, Dependency][];
  readonly problems: Problem[];
}

/** The rules of one injector or private module, and the nodes that they have given so far. */
export interface Layer {
  readonly statements: readonly Statement[];
  /** The layer around this one. */
  readonly parent?: Layer | undefined;
  /** The layer of its injector: itself, unless it is a private module's. */
  readonly owner: Layer;
  /** This layer and those around it, outermost first. */
  readonly chain: readonly Layer[];
  /** The extensions of its own statements, and of those around it. */
  readonly extensions: Extension[];
  /** Which keys of the layers around it can be seen from within. All of them, if not set. */
  sees: ((key: Key) => boolean) | undefined;

  /** A private layer within this one. */
  nest(statements: readonly Statement[]): Layer;
  /** The statements of an extension about `key`, or about no key, in the order written. Templates are filled in. */
  about<S extends Statement>(extension: Extension<S>, key?: Key): S[];
  /** Calls `create` the first time that this layer is asked about `subject`, and gives the same result from then on. */
  once<T>(subject: unknown, create: () => T): T;
  /** Makes `createInjector` check that this layer can serve the dependency. */
  require(dependency: Dependency): void;
  /** Makes `createInjector` throw this fault, together with any other problems. */
  report(fault: Fault, key?: Key): void;

  /** @internal As `about`, with templates as they are. */
  candidates<S extends Statement>(extension: Extension<S>, key: Key | undefined): S[];
  /** @internal What `once` remembers of objects. It does not keep a local class alive. */
  readonly cache: WeakMap<object, unknown>;
  /** @internal */ readonly options: InjectorOptions;
  /** @internal */ readonly catalog: Catalog;
  /** @internal The layer itself. `find` reads `options` and `catalog` here, where older copies of typekey have them. */
  readonly tree: Pick<Layer, 'options' | 'catalog'>;
  /** @internal */ readonly pending: PendingChecks;
  /** @internal Of an injector's layer: the bindings that take a value from `openScope`, its private modules' too. */
  readonly supplies: Statement[];
  /** @internal Of an injector's layer: the checked nodes whose values it keeps. */
  readonly nodes: Map<unknown, Node>;
  /** @internal Whether a `forAll` made it on its first run, when `T` is still a variable. */
  readonly placeholder: boolean;
  /** @internal Whether any of its extensions wraps nodes. */
  readonly wraps: boolean;
  /** @internal Whether any of its bindings has a `for<Consumer>()`. */
  contextual: boolean;
}

/** A key that a plan needs, and how its value is to arrive. */
export interface Dependency {
  readonly key: Key;
  /**
   * How the value arrives, if not as itself: as a `Provider`, as a `Promise`, or when the code calls `inject`. With `'link'`, the
   * plan only passes the value on, as `bind<A>().to<B>()` does.
   */
  readonly mode?: 'provider' | 'promise' | 'inject' | 'link' | undefined;
  /** Whether its `InjectionPoint` names whoever asked for the plan's own value, rather than the plan. A link sets this. */
  readonly forwards?: boolean | undefined;
  /** The parameter or field that takes it. */
  readonly name?: string | undefined;
  /** What messages call it, if it is not a parameter: `'element'`, for example. */
  readonly role?: string | undefined;
  /** Whose parameter it is, for messages, if the node's key does not tell: `'the decorator Retrying'`. */
  readonly owner?: string | undefined;
  readonly site?: string | undefined;
  /** The node that serves it, if that is not to be looked up. */
  readonly node?: Node | undefined;
  /** Where to look it up, if not in the node's own layer. */
  readonly from?: Layer | undefined;
  /** The class that a rule names for it, built if nothing binds the key. */
  readonly target?: Target | undefined;
}

/** How to make a value: the dependencies that it needs, and a function that puts them together. */
export interface Plan {
  /** What one of typekey's own plans does, such as `'construct'`, `'call'`, `'value'` or `'link'`. Leave it out of yours. */
  readonly kind?: string | undefined;
  readonly dependencies: readonly Dependency[];
  /**
   * Given a supplier for each dependency, returns the supplier of the value. That must call `enter` after it
   * has used the suppliers, just before it runs the user's code: `inject` and error messages depend on it.
   * A plan that constructs a class builds `subclass` in its place, if given.
   */
  build(suppliers: readonly Supplier[], enter: () => void, subclass?: Class<unknown>): Supplier;
  /** The class that it constructs. */
  readonly constructs?: Target | undefined;
  /** Whether it gives a promise of the value. */
  readonly awaited?: boolean | undefined;
  /** Whether the value was made elsewhere, and so is never disposed. */
  readonly foreign?: boolean;
  /** @internal Whether a framework hands the value over later, so that nothing eager can have it at creation. */
  readonly deferred?: boolean;
  /** Why it can't work. */
  readonly fault?: Fault | undefined;
  /** What the user's code threw, if that is the fault. */
  readonly cause?: unknown;
}

export type Origin = 'explicit' | 'default' | 'open-generic' | 'just-in-time' | 'on-missing' | 'built-in';

/** The optional last argument of `new Node`. `scope` and the hooks mean what they do on a binding. */
export interface Settings {
  readonly origin?: Origin | undefined;
  readonly site?: string | undefined;
  readonly scope?: Scope | undefined;
  /** Whether it is built when its scope opens. With `'first'`, it is built before other eager objects, and in every stage. */
  readonly eager?: boolean | 'first' | undefined;
  readonly onStart?: ((value: any) => unknown) | undefined;
  readonly onStop?: ((value: any) => unknown) | undefined;
  /** The layer whose injector keeps the value, if not the node's own. */
  readonly home?: Layer | undefined;
  /** Gives the scope of a node that has none, once it is linked. The node stays transient if it holds anything shorter-lived. */
  readonly borrowsScope?: (() => Scope) | undefined;
}

/** Who asks for a dependency: `for` bindings and injection points go by it. */
export interface Asker extends Omit<InjectionPoint, 'key'> {
  /** The key that the consumer is bound under: `Mailer`, given `bind<Mailer>().toConstructor(Smtp)`. */
  readonly alias?: Key;
}

/** @internal What linking has found out about a node. */
export interface Linkage {
  /** The node that serves each dependency. There is a hole where none does. */
  readonly targets: readonly Node[];
  /** Its own, or what it has taken on as a link or a wrapper. */
  readonly scope: Scope;
  readonly onStart: Settings['onStart'];
  readonly onStop: Settings['onStop'];
  /** The scopes that its value lives in or keeps objects of, such as `RequestScope`. `Singleton` is left out. */
  readonly holds: readonly Scope[];
  /** Whether an async factory may have to run before it can be built. */
  readonly async: boolean;
  /** Whether each new value runs an async factory: its own, or one that it reaches only through transient nodes. */
  readonly awaits: boolean;
  /** Whether its value depends on who asks. */
  readonly contextual: boolean;
}

/** @internal The hooks of the class that `plan` constructs. */
export const classHooksOf = (plan: Plan): Hooks | undefined => (plan as { hooks?: Hooks }).hooks ?? plan.constructs?.options;

/** @internal An extension's plan that only passes its one dependency on is a link too, with a `build` of its own. */
export function withLinkTag(plan: Plan): Plan {
  const { kind, dependencies } = plan;
  const isLink = kind !== 'link' && dependencies.length === 1 && dependencies[0]!.mode === 'link';
  return isLink ? ({ ...plan, kind: 'link', ownBuild: undefined } as Plan) : plan;
}

/** A vertex of the graph: the plan that provides one key in one layer, with its scope and hooks. */
export class Node {
  readonly origin: Origin;
  readonly site: string | undefined;
  plan: Plan;
  /** @internal The layer of the injector that keeps its value. */
  readonly home: Layer;
  /** @internal */ readonly eager: Settings['eager'];
  /** @internal */ readonly borrowsScope: Settings['borrowsScope'];
  /** @internal */ readonly onStart: Settings['onStart'];
  /** @internal */ readonly onStop: Settings['onStop'];
  /** @internal Set on a go-between, such as the node of a `Provider<T>`: who asked for it, and so really asks for `T`. */
  asker: Asker | undefined = undefined;
  /** @internal Whether a template made it with placeholders for its types: it is checked, and never built. */
  placeholder: boolean;
  /** @internal Whether it exists only to have a dependency checked, and so is not among its injector's nodes. */
  declare unlisted?: boolean;

  /** @internal Where linking leaves its result. */
  linkage: Linkage | undefined = undefined;
  /** @internal Whether it and all that it reaches have passed their checks. From then on, nothing changes. */
  checked = false;
  // What an extension has set. `scope` and `targets` show it until there is a linkage.
  private ownScope: Scope;
  private ownTargets: Node[] = [];

  /** `layer` is where its dependencies are looked up. */
  constructor(
    readonly key: Key,
    readonly layer: Layer,
    plan: Plan,
    settings: Settings = {},
  ) {
    this.origin = settings.origin ?? 'built-in';
    this.site = settings.site;
    this.ownScope = settings.scope ?? Transient;
    this.home = (settings.home ?? layer).owner;
    this.eager = settings.eager;
    this.borrowsScope = settings.borrowsScope;
    this.onStart = settings.onStart ?? classHooksOf(plan)?.onStart;
    this.onStop = settings.onStop ?? classHooksOf(plan)?.onStop;
    this.placeholder = key.open || layer.placeholder;
    this.plan = withLinkTag(plan);
    for (let index = 0; index < layer.extensions.length; index++)
      this.plan = withLinkTag(layer.extensions[index]!.revise?.(this.plan, this) ?? this.plan);
  }

  /** Once it is linked, a wrapper or a link with hooks may have the scope of its target. */
  get scope(): Scope {
    return this.linkage?.scope ?? this.ownScope;
  }

  set scope(scope: Scope) {
    this.ownScope = scope;
  }

  /** The node that serves each dependency, once it is linked. */
  get targets(): Node[] {
    return (this.linkage?.targets as Node[] | undefined) ?? this.ownTargets;
  }

  set targets(targets: Node[]) {
    this.ownTargets = targets;
  }
}

/** @internal Who asks for `dependency` of `node`. That is the node's class, unless the node is a link or a go-between: see `Node.asker`. */
export function askerOf(node: Node, dependency: Dependency): Asker | undefined {
  if (node.asker || dependency.mode === 'link') return node.asker;
  return { consumer: node.plan.constructs?.description[0] ?? node.key, parameter: dependency.name, alias: node.key };
}
