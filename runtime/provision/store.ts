import type { Injector } from '../injector.js';
import type { Key } from '../keys/key.js';
import type { Layer } from '../linking/layer.js';
import type { Node } from '../linking/node.js';
import type { Scope } from '../rules/scope.js';

/** A value on its way to `openScope`. */
export interface Supplied {
  readonly key: Key;
  /** @internal */
  readonly value: unknown;
}

/** @internal An object that has something to start or to stop. */
export interface Kept {
  readonly value: unknown;
  readonly nodes: Node[];
  onStart: Node['onStart'];
  onStop: Node['onStop'];
  /** Whether this store is the one to call its `Symbol.dispose`. */
  readonly disposes: boolean;
  starting?: Promise<unknown> | undefined;
  started?: boolean;
  stopped?: boolean;
}

/** What one injector, or one open scope, keeps. Opaque to extensions: they only pass it on. */
export class Store {
  /** @internal Scoped values, by their node's slot. With room for the first few: growing it costs more than making them. */
  readonly slots: unknown[] = new Array(6);
  /** @internal How many of its values are being built. */
  building = 0;
  /** @internal Set from the moment that disposal begins. */
  closing: Promise<void> | undefined = undefined;
  /** @internal Whether disposal has come so far that it refuses requests. */
  ended = false;
  /** @internal How many calls of `start` are under way, or have failed. */
  starts = 0;
  /** @internal */ kept: Map<unknown, Kept> | undefined = undefined;
  /** @internal The stores within it that have something to dispose. */
  children: Set<Store> | undefined = undefined;
  /** @internal Factories and hooks in flight: those of scoped nodes under the node, others under themselves. */
  pending: Map<unknown, Promise<unknown>> | undefined = undefined;

  /** @internal */
  constructor(
    /** @internal */ readonly injector: Injector & { within(layer: Layer, store: Store): Injector },
    /** @internal */ readonly layer: Layer,
    /** @internal */ readonly scope: Scope,
    /** @internal */ readonly parent: Store | undefined,
    /** @internal */ readonly supplied: readonly Supplied[],
  ) {}

  /** @internal Whether it, or a store around it, refuses requests. A loop, because the engine can't inline recursion. */
  get closed(): boolean {
    if (this.ended === true) return true;
    for (let store = this.parent; store !== undefined; store = store.parent) if (store.ended) return true;
    return false;
  }

  /** @internal The nearest store, from this one outwards, that passes `test`. */
  nearest(test: (store: Store) => boolean): Store | undefined {
    return test(this) ? this : this.parent?.nearest(test);
  }

  /** @internal The injector that a binding in `layer` is given: its own, with the scopes that are open on it. */
  injectorOf(layer: Layer): Injector {
    const store = this.nearest((each) => each.layer.owner === layer.owner) ?? layer.owner.store;
    return store.layer === layer ? store.injector : store.injector.within(layer, store);
  }

  /** @internal Has its parent hold it if, and only if, it has something to dispose. */
  updateParent(): void {
    const { parent } = this;
    if (!parent) return;
    if (this.kept?.size || this.children?.size || this.pending?.size) (parent.children ??= new Set()).add(this);
    else if (!parent.children?.delete(this)) return;
    parent.updateParent();
  }

  /** @internal Has disposal wait for `work`. */
  during<T>(work: Promise<T>, subject: unknown = work): Promise<T> {
    const done = (): void => {
      this.pending!.delete(subject);
      this.updateParent();
    };
    (this.pending ??= new Map()).set(subject, work);
    this.updateParent();
    work.then(done, done);
    return work;
  }
}
