import { fail, notTransformed } from './errors.js';
import type { Key } from './keys/key.js';
import { given } from './keys/key-of.js';
import { unify } from './keys/match.js';
import { type InjectorOptions, Layer, newTree } from './linking/layer.js';
import { NONE, type Node } from './linking/node.js';
import { dependenciesOf } from './linking/plans.js';
import { provides, resolve } from './linking/resolve.js';
import type { ParametersOf, Reified, Site } from './markers.js';
import { requestAsync } from './provision/async.js';
import { call, membersOf } from './provision/calls.js';
import { runIn } from './provision/current-scope.js';
import { ASYNC_DISPOSE, type HookFailure, close, hooksError } from './provision/lifecycle.js';
import { prepare } from './provision/prepare.js';
import { disposedFault, request } from './provision/requests.js';
import { start } from './provision/start.js';
import { Store, type Supplied } from './provision/store.js';
import { catalog } from './rules/catalog.js';
import type { Factory } from './rules/descriptions.js';
import { type Module, flatten, invalidRule } from './rules/rule.js';
import { type Scope, Singleton } from './rules/scope.js';
import { shared } from './shared.js';

// So that these types load under any `lib` setting, and on TypeScript 4.9.
declare global {
  interface SymbolConstructor {
    readonly asyncDispose: unique symbol;
  }
}

/** Turns keys into objects. It can be injected. */
export interface Injector {
  /** The object for `T`. `T | undefined` makes it optional. */
  get<T>(key?: Reified<T>): T;
  /** As `get`, after the async factories that it needs have run. */
  getAsync<T>(key?: Reified<T>): Promise<T>;
  /** Whether anything provides the key, even in a scope that is not open. Builds nothing. */
  has<T>(key?: Reified<T>): boolean;
  /** Calls `fn` with its parameters injected; `inject` works inside it. */
  call<R>(fn: Factory<R>, parameters?: ParametersOf): R;
  /** Calls the `@injected()` methods of an object built elsewhere. */
  injectMembers<T extends object>(target: T): T;
  /** An injector whose rules come ahead of this one's. */
  child(modules: Module, site?: Site): Injector;
  /** Opens a request, a session or a scope of your own, with the values that it is supplied. */
  openScope(scope: Scope, ...values: Supplied[]): OpenScope;
  /** Builds async singletons and all that has an `onStart`, and runs those hooks, dependencies first. */
  start(): Promise<void>;
  /** Stops and disposes what it built and kept, dependents first. */
  dispose(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}

/** An injector with one more scope open. */
export interface OpenScope extends Injector {
  /**
   * Makes this the current scope for providers held by longer-lived objects, across `await` too.
   * Where there is no AsyncLocalStorage, as in browsers, a provider used after an `await` throws `out-of-scope`.
   */
  run<R>(fn: () => R): R;
}

const slots = shared('slots', { count: 0 });

/** An injector is a layer, to look keys up in, and a store, to keep objects in. */
class LayerInjector {
  readonly store: Store;
  /** Its layer's, one step nearer. */
  private readonly requests: Layer['requests'];

  /** Opens a new store, in `scope`; without one, it is a view of `parent` itself. */
  constructor(
    readonly layer: Layer,
    parent: Store | undefined,
    scope?: Scope,
    supplied: readonly Supplied[] = NONE,
  ) {
    this.requests = layer.requests;
    this.store = scope ? new Store(this as never, layer, scope, parent, supplied) : parent!;
  }

  get<T>(key?: Key<T>): T {
    return request(this.requests[key?.slot ?? 0] ?? this.link(key, 'get'), this.store) as T;
  }

  async getAsync<T>(key?: Key<T>): Promise<T> {
    return requestAsync(this.requests[key?.slot ?? 0] ?? this.link(key, 'getAsync'), this.store) as Promise<T>;
  }

  has(key?: Key): boolean {
    return provides(this.open(), given(key, 'has'));
  }

  call<R>(fn: Factory<R>, parameters?: ParametersOf): R {
    return call(this.open(), this.store, dependenciesOf(parameters ?? notTransformed('call')), (values) => fn(...values));
  }

  injectMembers<T extends object>(target: T): T {
    call(this.open(), this.store, ...membersOf(target));
    return target;
  }

  child(modules: Module, site?: Site): Injector {
    return create(new Layer(this.layer.tree, flatten(modules, site), this.open()), this.store);
  }

  openScope(scope: Scope, ...values: Supplied[]): OpenScope {
    const layer = this.open();
    if (!scope?.opens || values.length) checkOpening(layer, scope, values);
    const opened = new LayerInjector(layer, this.store, scope, values.length ? values : NONE);
    if (layer.tree.eagerWhenOpened) buildEager(opened.store);
    return opened as never;
  }

  run<R>(fn: () => R): R {
    this.open();
    return runIn(this.store, fn);
  }

  start(): Promise<void> {
    return start(this.store);
  }

  async dispose(): Promise<void> {
    const failures: HookFailure[] = [];
    await close(this.store, failures);
    if (failures.length) throw hooksError(failures);
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.dispose();
  }

  /** This injector as a private module sees it. */
  within(layer: Layer, store: Store): Injector {
    return new LayerInjector(layer, store) as never;
  }

  private open(): Layer {
    if (this.store.closed) fail(disposedFault);
    return this.layer;
  }

  private link(wanted: Key | undefined, method: string): Node {
    const key = given(wanted, method);
    const layer = this.open();
    const node = resolve(layer, { key });
    if (!node?.checked) prepare(layer, { key, node });
    return (layer.requests[(key.slot ||= ++slots.count)] = node!);
  }
}

/** Builds the eager objects of a scope that has just been opened. */
function buildEager(store: Store): void {
  try {
    for (const { eager } of store.layer.chain)
      for (const node of eager) if (node.scope === store.scope && !node.async) request(node, store);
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
    if (values.findIndex((each) => each.key === key) < index) fail(['invalid-rule', `${key} is supplied twice`], key);
    const taken = layer.chain.some(({ supplies }) =>
      supplies.some((each) => each.supplied === scope && (each.provides === key || unify(each.provides, key))),
    );
    if (!taken)
      fail(
        invalidRule(
          undefined,
          `${key} is supplied to ${scope.name}, but no binding takes it`,
          `Add bind<${key}>().suppliedBy(${scope.name}), or name the bound type in supply<T>(value).`,
        ),
        key,
      );
  });
}

function create(layer: Layer, parent?: Store): Injector {
  const injector = new LayerInjector(layer, parent, Singleton);
  layer.store = injector.store;
  try {
    prepare(layer);
  } catch (error) {
    // An eager object may have been built before the one that failed.
    void close(layer.store, []);
    throw error;
  }
  return injector as never;
}

/** Checks the whole graph, and throws one `InjectionError` that holds every problem. */
export function createInjector(modules?: Module, options?: InjectorOptions, site?: Site): Injector {
  const layer = new Layer(newTree(catalog, options), flatten(modules, site));
  if (![undefined, 'development', 'production', 'lazy'].includes(options?.stage)) {
    layer.report(invalidRule(site, `there is no stage "${options!.stage}"`, 'Use development, production or lazy.'));
  }
  return create(layer);
}

/** A value for `openScope`, which a binding takes with `suppliedBy`. */
export function supply<T>(value: T, key?: Reified<T>): Supplied {
  return { key: given(key, 'supply'), value };
}
