import { covers } from './composition/match.js';
import { type Problem, invalidRule, notTransformed } from './errors.js';
import { catalog } from './graph/catalog.js';
import type { AnyClass, Factory } from './graph/descriptions.js';
import type { KeyOfClass, ParametersOf, Reified, Site } from './graph/markers.js';
import type { InjectorOptions, Layer, Node } from './graph/model.js';
import { dependenciesOf } from './graph/plans.js';
import type { Key } from './keys/key.js';
import type { BindingStatement } from './linking/bindings.js';
import { childLayer, rootLayer } from './linking/layer.js';
import { link } from './linking/link.js';
import { provides } from './linking/resolve.js';
import { flatten } from './linking/statements.js';
import { NONE, remember } from './maps.js';
import { injectorSites, keySlots } from './process.js';
import { BaseInjector, nodesOf, startInjector } from './provision/base-injector.js';
import { call, membersOf } from './provision/calls.js';
import { stateOf } from './provision/layer-state.js';
import { openScope, orClose, supplyTo } from './provision/opening.js';
import { prepare, prepareInjector } from './provision/prepare.js';
import { given, requested } from './rules/key-of.js';
import type { Module } from './rules/rule.js';
import { requestAsync } from './scopes/async.js';
import { followScopes } from './scopes/current-scope.js';
import { ASYNC_DISPOSE } from './scopes/disposers.js';
import { behind } from './scopes/home.js';
import { type Home, Phase, type Slot, type Supplied } from './scopes/model.js';
import { request } from './scopes/requests.js';
import { type Scope, Singleton } from './scopes/scope.js';
import { dispose } from './scopes/stop.js';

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
  /** Hands over values that were not known when the scope opened. A second value for a key is a `duplicate-binding`. */
  supply(...values: Supplied[]): void;
}

/** @internal An injector that links each key when it is first asked for. */
export class LayerInjector extends BaseInjector {
  get(subject?: unknown, ofClass?: KeyOfClass): unknown {
    const key = typeof subject === 'object' && subject !== null ? (subject as Key) : requested(subject, ofClass, 'get');
    const slot = this.state.requests[key.slot] ?? this.link(key, 'get');
    return slot.ready === true && this.parent === undefined && this.phase === Phase.Open ? slot.value : request(slot, this);
  }

  getAsync(subject?: unknown, ofClass?: KeyOfClass): Promise<unknown> {
    try {
      const key = requested(subject, ofClass, 'getAsync');
      return requestAsync(this.state.requests[key.slot] ?? this.link(key, 'getAsync'), this);
    } catch (error) {
      return Promise.reject(error as Error);
    }
  }

  has(subject?: unknown, ofClass?: KeyOfClass): boolean {
    return provides(this.open(), requested(subject, ofClass, 'has'));
  }

  call<R>(fn: Factory<R>, parameters?: ParametersOf): R {
    return call(this, dependenciesOf(parameters ?? notTransformed('call')), (values) => fn(...values));
  }

  injectMembers<T extends object>(target: T): T {
    call(this, ...membersOf(target));
    return target;
  }

  child(modules: Module, site?: Site): Injector {
    return create(childLayer(flatten(modules, site), this.open()), this);
  }

  openScope(scope: Scope, ...values: Supplied[]): OpenScope {
    return openScope(this, scope, values) as never;
  }

  supply(...values: Supplied[]): void {
    supplyTo(this, values);
  }

  run<R>(fn: () => R): R {
    this.open();
    return followScopes().run(this, fn);
  }

  start(): Promise<void> {
    return startInjector(this);
  }

  dispose(): Promise<void> {
    return dispose(behind(this));
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.dispose();
  }

  prepare(key: Key, node?: Node): Slot {
    return prepare(this.layer, key, node);
  }

  takes(scope: Scope, key: Key): boolean {
    return this.layer.chain.some(({ supplies }) =>
      (supplies as BindingStatement[]).some((each) => each.supplied === scope && covers(each.provides, key)),
    );
  }

  contentOf(module: Module): readonly unknown[] {
    return flatten(module, undefined);
  }

  within(scope: Scope | undefined, supplied: readonly Supplied[]): LayerInjector {
    return new LayerInjector(this.state, scope, this, supplied);
  }

  /** Links a key that this layer is asked for the first time, and remembers its slot. */
  private link(key: Key, method: string): Slot {
    given(key, method);
    const layer = this.open();
    if (key.newestLocal) return remember(this.state.localRequests, key, () => prepare(layer, key));
    return (this.state.requests[(key.slot ||= ++keySlots.count)] = prepare(layer, key));
  }
}

function create(layer: Layer, parent?: Home): Injector {
  const state = stateOf(layer);
  const injector = (state.injector = new LayerInjector(state, Singleton, parent, NONE));
  return orClose(injector, () => prepareInjector(layer)) as never;
}

/** Makes an injector from rules. It checks the whole graph first, and throws one `InjectionError` that holds every problem. */
export function createInjector(modules?: Module, options?: InjectorOptions, site?: Site): Injector {
  const layer = rootLayer(flatten(modules, site), catalog, options);
  if (![undefined, 'development', 'production', 'lazy'].includes(options?.stage)) {
    layer.report(invalidRule(site, `there is no stage "${options!.stage}"`, 'Use development, production or lazy.'));
  }
  const injector = create(layer);
  injectorSites.set(injector, site);
  return injector;
}

/** The nodes of a graph, and the problems that linking found in it. */
export interface LinkedGraph {
  readonly nodes: readonly Node[];
  readonly problems: readonly Problem[];
}

/** Links a module and gives its graph, or gives the nodes that an injector has linked so far. It builds no object. */
export function graphOf(subject: Module | Injector, site?: string): LinkedGraph {
  const { layer } = Object(subject) as Partial<LayerInjector>;
  if (layer) return { nodes: nodesOf(layer), problems: [] };
  const { fresh, problems } = link(rootLayer(flatten(subject as Module, site), catalog));
  return { nodes: fresh.filter((node) => node.origin !== 'built-in' && !node.placeholder), problems };
}
