// What a linked injector and a compiled one have in common. Whatever a program may never call is a function, and not a method.
import type { Layer, Node } from '../graph/model.js';
import type { Key } from '../keys/key.js';
import type { Module } from '../rules/rule.js';
import { NONE } from '../maps.js';
import { behind, isOpen } from '../scopes/home.js';
import { Home, type Slot, type Supplied } from '../scopes/model.js';
import { admit } from '../scopes/requests.js';
import { type Scope, Singleton } from '../scopes/scope.js';
import { start } from '../scopes/start.js';
import { type LayerHome, type LayerState, slotOf, stateOf } from './layer-state.js';

/** @internal An injector is a home, to keep objects in, with a layer to look keys up in. With no `scope`, it is a view of `parent`. */
export abstract class BaseInjector extends Home implements LayerHome {
  constructor(
    readonly state: LayerState,
    scope: Scope | undefined,
    parent: Home | undefined,
    supplied: readonly Supplied[],
  ) {
    super(scope, parent, supplied);
  }

  get layer(): Layer {
    return this.state.layer;
  }

  /** The slot that serves `key`; or that of `node`, whose dependencies are looked up here. */
  abstract prepare(key: Key, node?: Node): Slot;
  /** Whether a binding takes the value of `key` from this scope. */
  abstract takes(scope: Scope, key: Key): boolean;
  /** What a module comes to. Two modules with the same items here make the same child. */
  abstract contentOf(module: Module): readonly unknown[];
  /** An open scope within this one; or, with no `scope`, a view of it. */
  abstract within(scope: Scope | undefined, supplied: readonly Supplied[]): BaseInjector;

  viewOf(home: Home, state: LayerState): unknown {
    const Injector = this.constructor as new (...args: [LayerState, undefined, Home, readonly Supplied[]]) => BaseInjector;
    return (home as BaseInjector).state === state ? home : new Injector(state, undefined, home, NONE);
  }

  /** Its layer. It throws if it has been disposed. */
  open(): Layer {
    if (!isOpen(this)) admit(this);
    return this.state.layer;
  }
}

/** @internal The nodes of a layer, and of those around it. */
export const nodesOf = ({ chain }: Layer): Node[] => chain.flatMap((layer) => [...layer.nodes.values()]);

/** @internal What `start` does. */
export function startInjector(injector: BaseInjector): Promise<void> {
  const home = behind(injector);
  const { scope } = home;
  const { layer } = injector;
  const nodes = scope === Singleton ? [...layer.owner.nodes.values(), ...stateOf(layer.owner).required] : nodesOf(layer);
  const slots = nodes.filter((node) => !node.placeholder).map(slotOf);
  return start(home, scope === Singleton ? slots : slots.filter((slot) => slot.scope === scope));
}
