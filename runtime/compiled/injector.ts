// The injector of a compiled graph. It has `get`, and the build adds each other method that the program may call.
import type { InjectorOptions, Node } from '../graph/model.js';
import type { Key } from '../keys/key.js';
import { NONE } from '../maps.js';
import { injectorSites } from '../process.js';
import { activate } from '../provision/activate.js';
import { BaseInjector } from '../provision/base-injector.js';
import { stateOf } from '../provision/layer-state.js';
import { orClose } from '../provision/opening.js';
import type { Module } from '../rules/rule.js';
import { type Home, Phase, type Slot, type Supplied } from '../scopes/model.js';
import { request } from '../scopes/requests.js';
import { type Scope, Singleton } from '../scopes/scope.js';
import { type CompiledLayer, type GraphMaker, follow, layerIn, linkLate, prepare, walk } from './graph.js';
import { key as keyOfId } from './keys.js';
import type { Found } from './matching.js';
import { isTaken } from './supplies.js';
import { keyOfValue } from './nodes.js';

/** The id that a request names: as the build has filled it in, or by a key, or by a class that only run time knows. */
export function idOf(subject: unknown, given = subject): string {
  const key = given === null ? keyOfValue(subject as object) : (given as Key | string);
  return typeof key === 'string' ? key : String(key?.id);
}

export class CompiledInjector extends BaseInjector {
  get(subject: unknown, given = subject): unknown {
    const slot =
      (typeof given === 'string' && (this.state.layer as CompiledLayer).slots[given]) || this.slotOf(idOf(subject, given));
    return slot.ready === true && this.parent === undefined && this.phase === Phase.Open ? slot.value : request(slot, this);
  }

  slotOf(id: string): Slot {
    return ((this.layer as CompiledLayer).slots[id] ??= prepare(this.open(), keyOfId(id)));
  }

  prepare(key: Key, node?: Node): Slot {
    return prepare(this.layer, key, node);
  }

  takes(scope: Scope, key: Key): boolean {
    return this.layer.chain.some((layer) => isTaken((layer as CompiledLayer).graph?.supplies ?? [], scope, key));
  }

  contentOf(module: Module): readonly unknown[] {
    // Only a program that makes children compares modules, and then `childMethods` has replaced this.
    return [module];
  }

  within(scope: Scope | undefined, supplied: readonly Supplied[]): CompiledInjector {
    return new CompiledInjector(this.state, scope, this, supplied);
  }
}

export function create(layer: CompiledLayer, make: GraphMaker, rules: readonly Found[][], parent?: Home): BaseInjector {
  const state = stateOf(layer);
  const injector = (state.injector = new CompiledInjector(state, Singleton, parent, NONE));
  const graph = (layer.graph = make(layer, rules));
  layer.served = () => graph;
  if (graph.ignoresCurrent) injector.ignoresCurrent = true;
  return orClose(injector, () => {
    state.required = graph.roots.flatMap((edge) => (edge ? follow(edge) : []));
    activate(walk(state.required), layer, linkLate, true);
  });
}

/** Stands for `createInjector`. */
export function injector(
  make: GraphMaker,
  rules: readonly Found[][],
  methods: readonly object[],
  options?: InjectorOptions,
  site?: string,
): unknown {
  Object.assign(CompiledInjector.prototype, ...methods);
  const made = create(layerIn(undefined, undefined, options), make, rules);
  injectorSites.set(made, site);
  return made;
}
