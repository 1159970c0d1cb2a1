import { covers } from './composition/match.js';
import { type Problem, fail, invalidRule, notTransformed } from './errors.js';
import { catalog } from './graph/catalog.js';
import type { AnyClass, Factory } from './graph/descriptions.js';
import type { KeyOfClass, ParametersOf, Reified, Site } from './graph/markers.js';
import { type InjectorOptions, type Layer, NONE, type Node } from './graph/model.js';
import { dependenciesOf } from './graph/plans.js';
import { type Scope, Singleton } from './graph/scope.js';
import type { Key } from './keys/key.js';
import { nameOf } from './keys/print.js';
import { childLayer, rootLayer } from './linking/layer.js';
import { link } from './linking/link.js';
import { provides, resolve } from './linking/resolve.js';
import { keySlots } from './process.js';
import { requestAsync } from './provision/async.js';
import { call, membersOf } from './provision/calls.js';
import { runIn } from './provision/current-scope.js';
import { ASYNC_DISPOSE, close, dispose } from './provision/lifecycle.js';
import { prepare, prepareInjector } from './provision/prepare.js';
import { type LayerState, type Producer, producerOf, stateOf } from './provision/producer.js';
import { disposedFault, request } from './provision/requests.js';
import { start } from './provision/start.js';
import { Store, type Supplied } from './provision/store.js';
import type { BindingStatement } from './rules/bindings.js';
import { given, requested } from './rules/key-of.js';
import { type Module, flatten } from './rules/rule.js';

// So that these types load under any `lib` setting, and on TypeScript 4.9.
declare global {
  interface SymbolConstructor {
    readonly asyncDispose: unique symbol;
  }
}

/** Gives the object for a type, by the rules that it was created with. A class can take it as a dependency. */
export interface Injector {
  /** The object for `T`. `T | undefined` makes it optional. */
  get<T>(key?: Reified<T>): T;
  /** `get(Checkout)` is `get<Checkout>()`. The class may be abstract, or have type arguments: `get(Repo<User>)`. */
  get<T>(type: AnyClass<T>, key?: KeyOfClass): T;
  /** As `get`, after the async factories that it needs have run. */
  getAsync<T>(key?: Reified<T>): Promise<T>;
  /** `getAsync(Db)` is `getAsync<Db>()`. */
  getAsync<T>(type: AnyClass<T>, key?: KeyOfClass): Promise<T>;
  /** Whether anything provides the key, even in a scope that is not open. Builds nothing. */
  has<T>(key?: Reified<T>): boolean;
  /** `has(Clock)` is `has<Clock>()`. */
  has<T>(type: AnyClass<T>, key?: KeyOfClass): boolean;
  /** Calls `fn` with its parameters injected; `inject` works inside it. */
  call<R>(fn: Factory<R>, parameters?: ParametersOf): R;
  /** Calls the `@injected()` methods of an object built elsewhere. */
  injectMembers<T extends object>(target: T): T;
  /** Makes an injector that tries `modules` first, and then this injector's rules. */
  child(modules: Module, site?: Site): Injector;
  /** Opens a request, a session or a scope of your own, with the values that it is supplied. */
  openScope(scope: Scope, ...values: Supplied[]): OpenScope;
  /** Builds the async singletons and each object that has an `onStart`, then runs those hooks, dependencies first. */
  start(): Promise<void>;
  /** Stops and disposes what it built and kept, dependents first. */
  dispose(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}

/** An injector that also keeps the objects of one request, session or other scope. Dispose it to end that scope. */
export interface OpenScope extends Injector {
  /**
   * Calls `fn` with this scope as the current one, across `await` too. A singleton's `Provider<User>` then gives this scope's
   * user. Where there is no AsyncLocalStorage, as in browsers, a provider used after an `await` throws `out-of-scope`.
   */
  run<R>(fn: () => R): R;
}

/** An injector is a layer, to look keys up in, and a store, to keep objects in. */
class LayerInjector {
  readonly store: Store;
  /** A shortcut to `state.singletons`. It is empty in a scope or a child, which must notice a disposed parent. */
  private readonly singletons: unknown[];

  /** With a `scope`, it opens a new store within `parent`. Without one, it uses `parent` itself as its store. */
  constructor(
    private readonly state: LayerState,
    parent: Store | undefined,
    scope?: Scope,
    supplied: readonly Supplied[] = NONE,
  ) {
    this.singletons = parent === undefined ? state.singletons : (NONE as never);
    this.store = scope === undefined ? parent! : new Store(this, state.layer, scope, parent, supplied);
  }

  get layer(): Layer {
    return this.state.layer;
  }

  get(subject?: unknown, ofClass?: KeyOfClass): unknown {
    const key = typeof subject === 'object' && subject !== null ? (subject as Key) : requested(subject, ofClass, 'get');
    const singleton = this.singletons[key.slot];
    if (singleton !== undefined) return singleton;
    const producer = this.state.requests[key.slot] ?? this.link(key, 'get');
    const value = request(producer, this.store);
    if (producer.ready === true && this.store.parent === undefined && !this.store.ended) this.singletons[key.slot] = value;
    return value;
  }

  getAsync(subject?: unknown, ofClass?: KeyOfClass): Promise<unknown> {
    try {
      const key = requested(subject, ofClass, 'getAsync');
      return requestAsync(this.state.requests[key.slot] ?? this.link(key, 'getAsync'), this.store);
    } catch (error) {
      return Promise.reject(error as Error);
    }
  }

  has(subject?: unknown, ofClass?: KeyOfClass): boolean {
    return provides(this.open(), requested(subject, ofClass, 'has'));
  }

  call<R>(fn: Factory<R>, parameters?: ParametersOf): R {
    return call(this.open(), this.store, dependenciesOf(parameters ?? notTransformed('call')), (values) => fn(...values));
  }

  injectMembers<T extends object>(target: T): T {
    call(this.open(), this.store, ...membersOf(target));
    return target;
  }

  child(modules: Module, site?: Site): Injector {
    return create(childLayer(flatten(modules, site), this.open()), this.store);
  }

  openScope(scope: Scope, ...values: Supplied[]): OpenScope {
    const layer = this.open();
    if (scope?.opens !== true || values.length) checkOpening(layer, scope, values);
    const opened = new LayerInjector(this.state, this.store, scope, values.length ? values : NONE);
    if (this.state.root.hasEagerScopes === true) buildEager(opened.store);
    return opened as never;
  }

  run<R>(fn: () => R): R {
    this.open();
    return runIn(this.store, fn);
  }

  start(): Promise<void> {
    return start(this.store);
  }

  dispose(): Promise<void> {
    return dispose(this.store);
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.dispose();
  }

  /** The `Injector` that a binding in `layer` gets. It looks keys up in that layer, with the scopes that are open here. */
  injectorOf(layer: Layer): unknown {
    const store = this.store.nearest((each) => each.layer.owner === layer.owner) ?? stateOf(layer.owner).store;
    return store.layer === layer ? store.injector : new LayerInjector(stateOf(layer), store);
  }

  private open(): Layer {
    if (this.store.closed) fail(disposedFault);
    return this.state.layer;
  }

  /** Links a key that this layer is asked for the first time, and remembers its producer. */
  private link(key: Key, method: string): Producer {
    given(key, method);
    const layer = this.open();
    const producer = prepare(layer, key, resolve(layer, { key }));
    return (this.state.requests[(key.slot ||= ++keySlots.count)] = producer);
  }
}

/** Builds the eager objects of a scope that has just been opened. */
function buildEager(store: Store): void {
  try {
    for (const node of store.layer.chain.flatMap((layer) => stateOf(layer).eager))
      if (node.scope === store.scope && !node.async) request(producerOf(node), store);
  } catch (error) {
    void close(store, []);
    throw error;
  }
}

function checkOpening(layer: Layer, scope: Scope, values: readonly Supplied[]): void {
  if (!scope?.opens)
    fail([
      'invalid-rule',
      `${scope?.name} is not a scope that can be opened`,
      'Open RequestScope, SessionScope, or one from defineScope.',
    ]);
  // A value that no binding takes would be dropped in silence.
  values.forEach((supplied, index) => {
    const key = supplied?.key;
    if (!key) fail(['invalid-rule', 'openScope takes its values from supply(value)']);
    if (values.findIndex((each) => each.key === key) < index) fail(['invalid-rule', `${nameOf(key)} is supplied twice`], key);
    const taken = layer.chain.some(({ supplies }) =>
      (supplies as BindingStatement[]).some((each) => each.supplied === scope && covers(each.provides, key)),
    );
    if (taken) return;
    const advice = `Add bind<${nameOf(key)}>().suppliedBy(${scope.name}), or name the bound type in supply<T>(value).`;
    fail(['invalid-rule', `${nameOf(key)} is supplied to ${scope.name}, but no binding takes it`, advice], key);
  });
}

function create(layer: Layer, parent?: Store): Injector {
  const state = stateOf(layer);
  const injector = new LayerInjector(state, parent, Singleton);
  state.store = injector.store;
  try {
    prepareInjector(layer);
  } catch (error) {
    // An eager object may have been built before the one that failed.
    void close(state.store, []);
    throw error;
  }
  return injector as never;
}

/** Makes an injector from rules. It checks the whole graph first, and throws one `InjectionError` that holds every problem. */
export function createInjector(modules?: Module, options?: InjectorOptions, site?: Site): Injector {
  const layer = rootLayer(flatten(modules, site), catalog, options);
  if (![undefined, 'development', 'production', 'lazy'].includes(options?.stage)) {
    layer.report(invalidRule(site, `there is no stage "${options!.stage}"`, 'Use development, production or lazy.'));
  }
  return create(layer);
}

/** Pairs a value with the key of `T`, for `openScope`. A `bind<T>().suppliedBy(scope)` then gives that value. */
export function supply<T>(value: T, key?: Reified<T>): Supplied {
  return { key: given(key, 'supply'), value };
}

/** The nodes of a graph, and the problems that linking found in it. */
export interface LinkedGraph {
  readonly nodes: readonly Node[];
  readonly problems: readonly Problem[];
}

/** Links a module and gives its graph, or gives the nodes that an injector has linked so far. It builds no object. */
export function graphOf(subject: Module | Injector, site?: string): LinkedGraph {
  const { layer } = Object(subject) as Partial<LayerInjector>;
  if (layer) return { nodes: layer.chain.flatMap((each) => each.nodes), problems: [] };
  const { fresh, problems } = link(rootLayer(flatten(subject as Module, site), catalog));
  return { nodes: fresh.filter((node) => node.origin !== 'built-in' && !node.placeholder) as Node[], problems };
}
