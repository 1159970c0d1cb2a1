import type { CheckedNode, Layer, Settings } from '../graph/model.js';
import type { Scope } from '../graph/scope.js';
import type { Key } from '../keys/key.js';
import { type Task, type Work, begin } from './tasks.js';

/** What `supply` gives: a value with its key, to pass to `openScope`. */
export interface Supplied {
  readonly key: Key;
  /** @internal */
  readonly value: unknown;
}

/** @internal An object that has something to start or to stop. */
export interface Kept {
  readonly value: unknown;
  /** The first node that gave it. */
  readonly node: CheckedNode;
  onStart: Settings['onStart'];
  onStop: Settings['onStop'];
  /** Whether this store is the one to call its `Symbol.dispose`. */
  readonly disposes: boolean;
  starting?: Work | undefined;
  started?: boolean;
  stopped?: boolean;
}

/** @internal What starting and disposal need to know of a store. Most request scopes never have any of it. */
export class Lifecycle {
  /** Set from the moment that disposal begins. */
  closing: Work<void> | undefined;
  /** How many calls of `start` are under way, or have failed. */
  starts = 0;
  readonly kept = new Map<unknown, Kept>();
  /** The stores within it that have something to dispose. */
  readonly children = new Set<Store>();
  /** Factories and hooks in flight: those of scoped nodes under the node, others under themselves. */
  readonly pending = new Map<unknown, Work>();
}

/** @internal What one injector, or one open scope, keeps. */
export class Store {
  /** Scoped values, by their producer's slot. With room for the first few: growing it costs more than making them. */
  readonly slots: unknown[] = new Array(6);
  /** How many of its values are being built. */
  building = 0;
  /** Whether disposal has come so far that it refuses requests. */
  ended = false;
  /** Nothing, until `lifecycle` is first read. */
  usedLifecycle: Lifecycle | undefined = undefined;

  constructor(
    /** Its injector, which can give a view of itself for a private module's layer. */
    readonly injector: { injectorOf(layer: Layer): unknown },
    readonly layer: Layer,
    readonly scope: Scope,
    readonly parent: Store | undefined,
    readonly supplied: readonly Supplied[],
  ) {}

  get lifecycle(): Lifecycle {
    return (this.usedLifecycle ??= new Lifecycle());
  }

  /** Whether it, or a store around it, refuses requests. A loop, because the engine can't inline recursion. */
  get closed(): boolean {
    if (this.ended === true) return true;
    for (let store = this.parent; store !== undefined; store = store.parent) if (store.ended === true) return true;
    return false;
  }

  /** The nearest store, from this one outwards, that passes `test`. */
  nearest(test: (store: Store) => boolean): Store | undefined {
    return test(this) ? this : this.parent?.nearest(test);
  }

  /** The injector that a binding in `layer` is given. */
  injectorOf(layer: Layer): unknown {
    return this.injector.injectorOf(layer);
  }

  /** Keeps this store among its parent's children only while it has something to dispose, so that it can be freed. */
  updateParent(): void {
    const { parent } = this;
    if (!parent) return;
    const { kept, children, pending } = this.lifecycle;
    if (kept.size || children.size || pending.size) parent.lifecycle.children.add(this);
    else if (!parent.usedLifecycle?.children.delete(this)) return;
    parent.updateParent();
  }

  /** Starts work that disposal will wait for. Until it ends, it can be found under `subject`. */
  track<T>(start: (task: Task) => Promise<T>, subject?: unknown): Work<T> {
    const { pending } = this.lifecycle;
    const work = begin(start);
    const done = (): void => {
      pending.delete(subject ?? work);
      this.updateParent();
    };
    pending.set(subject ?? work, work);
    this.updateParent();
    work.promise.then(done, done);
    return work;
  }
}
