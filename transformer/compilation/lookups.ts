// What serves each dependency. The runtime's own `resolve` says that, in each scenario that bears on the key.
import { required } from '../../runtime/composition/optional.js';
import { isPrivateModule, layerOf } from '../../runtime/extensions/private-module.js';
import { wrapped } from '../../runtime/extensions/wrappers.js';
import { type Asker, type Dependency, type Layer, type Node, askerOf } from '../../runtime/graph/model.js';
import type { Key } from '../../runtime/keys/key.js';
import type { BindingStatement } from '../../runtime/linking/bindings.js';
import { handedOver } from '../../runtime/linking/built-ins.js';
import { provides, resolve } from '../../runtime/linking/resolve.js';
import { remember } from '../../runtime/maps.js';
import { reachable } from '../analysis/reachable.js';
import { type Guard, and } from '../graph/choice.js';
import { recipeAt, recipeOfLayer } from '../graph/link/real-rules.js';
import { type Recipe, idOf } from '../graph/values/model.js';
import { NotCompilable, call, list } from './code.js';
import { type Kind, ancestorsOf, isDropped, recipeOf } from './foreseen.js';
import { type Creation, type Scenario, holderOf, moduleRecipes } from './scenarios.js';
import { Variants, rulesOfKind } from './variants.js';

/** An injector or a private module, whichever way the conditions fall. */
export interface Spot {
  readonly creation: Creation;
  /** Of a private module: the spot round it, and its rule. */
  readonly outer?: Spot;
  readonly kind?: Kind;
  layerIn(scenario: Scenario): Layer;
}

/** Something that creation makes ready. `cause` is the template or the decoration that requires it. */
export interface Root {
  readonly spot: Spot;
  readonly dependency: Dependency;
  readonly cause: Node | Dependency | undefined;
}

const depthOf = ({ chain }: Layer): number => chain.filter((each) => each.owner === each).length - 1;

const innermost = (key: Key): Key[] => [...reachable([key], (each) => [handedOver(required(each)) ?? []].flat())];

export class Lookups {
  readonly variants = new Variants();
  private readonly spots = new Map<string, Spot>();
  private readonly placed = new Set<string>();

  rootOf(creation: Creation): Spot {
    const layerIn = (scenario: Scenario): Layer =>
      depthOf(scenario.layer) > creation.depth ? layerIn(scenario.parent!) : scenario.layer;
    return remember(this.spots, idOf(creation), () => ({ creation, layerIn }));
  }

  /** The spot of a layer that has been met from `from`. */
  spotOf(from: Creation, layer: Layer): Spot {
    const creation = from.chain[depthOf(layer)]!;
    if (layer.owner === layer) return this.rootOf(creation);
    const outer = this.spotOf(creation, layer.parent!);
    const recipe = moduleRecipes.get(layer.statements) ?? recipeOfLayer(layer)!;
    const instance = creation.instances.get(recipe);
    const kind = this.kindsOf(outer, recipe).at(-1)!;
    const isFixed = creation.chain.every(({ conditional }) => !conditional.length);
    const startsAnything = (layer.statements as BindingStatement[]).some(({ eager, onStart }) => eager ?? onStart);
    if (instance && (!isFixed || startsAnything))
      throw new NotCompilable(
        'A private module in a template can be compiled only if no rule is conditional, and it starts nothing.',
        recipe.node,
      );
    const layerIn = (scenario: Scenario): Layer => {
      const around = outer.layerIn(scenario);
      const isOwn = (own: unknown): boolean => kind.items.some((each) => each.recipe === own);
      return layerOf(
        around.statements.filter(isPrivateModule).find((each) => isOwn(Reflect.get(each, 'recipe')))!,
        around,
      );
    };
    return remember(this.spots, [outer, instance ? recipe : kind].map(idOf).join(), () => ({
      creation,
      outer,
      kind,
      layerIn: instance ? () => layer : layerIn,
    }));
  }

  /** The kinds that a rule of this spot may be found under. A replacement comes after what it replaces. */
  kindsOf({ creation, kind: holder }: Spot, recipe: Recipe): Kind[] {
    const all = creation.foreseen.byRecipe
      .get(creation.instances.get(recipe)?.original ?? recipe)!
      .filter((each) => !isDropped(each));
    const own = all.filter((each) => holderOf(each) === holder);
    // `overrideHidden` moves a rule into a private module.
    return own.length ? own : all;
  }

  /** The code for the rules that a recipe stands for, among those of these kinds. */
  rulesOf({ creation }: Spot, recipe: Recipe, kinds: readonly Kind[]): string {
    const { foreseen } = creation;
    const ofKind = (kind: Kind): string => {
      const bases = ancestorsOf(kind).flatMap(([each, side]) => (side === 0 && recipeOf(each).replaces ? each : []));
      const others = new Set(kind.items.flatMap((item) => foreseen.byRecipe.get(item.recipe)!));
      const drops = [...others].filter((each) => isDropped(each) && ancestorsOf(each).some(([own]) => bases.includes(own)));
      return drops.reduce((code, each) => call('except', code, rulesOfKind(creation, each)), rulesOfKind(creation, kind));
    };
    const code = kinds.map(ofKind).reverse().join(' || ');
    const runs = creation.instances.get(recipe)?.runs;
    return runs ? call('instances', code, ...runs.map(([template, keys]) => list(foreseen.keysFor(template, keys)))) : code;
  }

  /** What `write` gives in each scenario that bears on these keys, as one expression. */
  choose(spot: Spot, keys: readonly Key[], write: (layer: Layer, scenario: Scenario) => string): string {
    const { creation } = spot;
    const within = (own: Spot | undefined): Guard => (own?.kind ? and(own.kind.guard, within(own.outer)) : true);
    const start = creation.chain.map((each) => and(each.wiring.possible, each !== creation || within(spot)));
    return this.variants.choose(creation, keys, start, (guards) => {
      const scenario = creation.scenarioIn(guards);
      return write(spot.layerIn(scenario), scenario);
    });
  }

  /** The code that `write` gives for the node that serves a dependency. */
  serve(spot: Spot, dependency: Dependency, asker: Asker | undefined, write: (node: Node | undefined) => string): string {
    return this.choose(spot, [dependency.key], (layer) => {
      const node = resolve(layer, { ...dependency, from: undefined }, asker);
      if (node) this.checkHome(spot, node);
      return write(node);
    });
  }

  /** What `has` says. `write` is given what serves the key, where the answer is yes. */
  has(spot: Spot, key: Key, write: (node: Node | undefined) => string): string {
    const keys = innermost(key);
    return this.choose(spot, keys, (layer) => (provides(layer, key) ? write(resolve(layer, { key: keys.at(-1)! })) : 'false'));
  }

  /** What creation requires in one scenario, by a name that is the same in each. */
  rootsIn(creation: Creation, { roots }: Scenario): Map<string, Root> {
    const found = new Map<string, Root>();
    const seen = new Set<Node>();
    const add = (layer: Layer, dependency: Dependency, cause: Root['cause']): void => {
      const isReal = !dependency.key.open && !layer.placeholder;
      const node = isReal && !dependency.node ? undefined : resolve(layer, dependency);
      if (node?.placeholder) {
        // The linker checks a template as far as it can without its types, and so reaches what that needs of other rules.
        if (!seen.has(node) && seen.add(node))
          for (const each of node.plan.dependencies) add(node.layer, each, recipeAt(node.site) ? node : cause);
      } else if (isReal) {
        const spot = this.spotOf(creation, layer);
        const name = [spot, dependency.key, recipeAt(node?.site), recipeAt(cause?.site)].map(idOf).join();
        if (!found.has(name)) found.set(name, { spot, dependency, cause });
      }
    };
    for (const [layer, dependency] of roots)
      add(layer, dependency, dependency.role === 'decorated' || dependency.role === 'interceptor' ? dependency : undefined);
    return found;
  }

  /** The least and the greatest depth of the layer whose rule serves a dependency. */
  private depthsOf(spot: Spot, dependency: Dependency, asker: Asker | undefined): [number, number] {
    const key = innermost(dependency.key).at(-1)!;
    const [least, most] = [[] as number[], [] as number[]];
    this.choose(spot, [key], (layer) => {
      const node = resolve(layer, { key, target: dependency.target }, asker);
      const all =
        node && (node.origin !== 'built-in' || node.plan.kind !== 'value')
          ? [...reachable([node], (each) => [wrapped.get(each) ?? []].flat())]
          : [];
      const isSure = (each: Node): boolean => {
        const own = this.spotOf(spot.creation, each.layer);
        return (
          !wrapped.has(each) || this.kindsOf(own, recipeAt(each.site)!).some((kind) => !own.creation.foreseen.isConditional(kind))
        );
      };
      for (const [depths, nodes] of [
        [least, all.filter(isSure)],
        [most, all],
      ] as const)
        depths.push(Math.max(1, ...nodes.map((each) => each.layer.chain.length)));
      if (node) this.checkHome(spot, node);
      return '';
    });
    return [Math.min(...least), Math.max(...most)];
  }

  /** A class that no rule binds lives in the innermost layer that binds something it needs. No condition may change which that is. */
  private checkHome(spot: Spot, outermost: Node): void {
    const { creation } = spot;
    if ((!spot.outer && !creation.parent) || creation.chain.every(({ conditional }) => !conditional.length)) return;
    const node = [...reachable([outermost], (each) => [wrapped.get(each) ?? []].flat())].at(-1)!;
    const name = [spot, node.key].map(idOf).join();
    if (node.origin !== 'just-in-time' || (node.plan.constructs && !node.plan.constructs.options) || this.placed.has(name))
      return;
    this.placed.add(name);
    const depths = node.plan.dependencies.map((each) => this.depthsOf(spot, each, askerOf(node, each)));
    if (Math.max(1, ...depths.map(([, most]) => most)) > Math.max(1, ...depths.map(([least]) => least)))
      throw new NotCompilable(
        `A condition decides which injector or private module ${node.key} lives in. Bind it where it should live.`,
        creation.wiring.source.made,
      );
  }
}
