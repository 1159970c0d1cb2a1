// One call that makes an injector, under one chain of parents, with the real layers that its rules come to.
import type { PrivateModule } from '../../runtime/extensions/private-module.js';
import type { Dependency, Layer } from '../../runtime/graph/model.js';
import type { Key } from '../../runtime/keys/key.js';
import { childLayer, rootLayer } from '../../runtime/linking/layer.js';
import { flatten } from '../../runtime/linking/statements.js';
import { append, remember } from '../../runtime/maps.js';
import { type Module, defineRule } from '../../runtime/rules/rule.js';
import type { Compiler } from '../analysis/compiler.js';
import { type Assignment, type Guard, satisfy, valueUnder } from '../graph/choice.js';
import { statementsOf } from '../graph/link/real-rules.js';
import { type Recipe, idOf } from '../graph/values/model.js';
import { rootFrameOf } from '../graph/values/reader.js';
import type { Part, Wiring } from '../graph/values/wiring.js';
import { type Keys, NotCompilable } from './code.js';
import { Foreseen, type Item, type Kind, ancestorsOf, nameOf, recipeOf, statementOf } from './foreseen.js';

/** The rules, with their conditions fallen in one way. Every wrapper is there, and every element of a collection that has any. */
export interface Scenario {
  readonly layer: Layer;
  readonly parent: Scenario | undefined;
  readonly assignment: Assignment;
  /** What creation requires, in order. */
  readonly roots: readonly (readonly [Layer, Dependency])[];
}

/** A rule that a template has made for some keys. */
interface Instance {
  /** The same rule in the template's first run. */
  readonly original: Recipe;
  /** Each template round it, outermost first, with its keys. */
  readonly runs: readonly (readonly [Recipe, readonly Key[]])[];
}

/** The rule of each private module, by its statements. */
export const moduleRecipes = new WeakMap<object, Recipe>();

/** The private module that a kind is in, if any. */
export const holderOf = (kind: Kind): Kind | undefined => ancestorsOf(kind).find(([each]) => recipeOf(each).nests)?.[0];

export class Creation {
  readonly foreseen: Foreseen;
  /** It and its parents, outermost first. */
  readonly chain: readonly Creation[];
  readonly conditional: readonly Kind[];
  readonly instances = new Map<Recipe, Instance>();
  /** For each kind of element, all that add to the same collection in the same layer. */
  readonly siblings = new Map<Kind, Kind[]>();
  private readonly scenarios = new Map<string, Scenario>();

  constructor(
    private readonly compiler: Compiler,
    readonly wiring: Wiring,
    readonly parent: Creation | undefined,
    keys: Keys,
  ) {
    this.foreseen = new Foreseen(compiler, wiring, keys);
    this.chain = [...(parent?.chain ?? []), this];
    this.conditional = this.foreseen.all.filter((kind) => this.foreseen.isConditional(kind));
    const groups = new Map<string, Kind[]>();
    for (const kind of this.foreseen.all.filter(({ adds }) => adds === 'element')) {
      const { key, extension } = statementOf(recipeOf(kind))!;
      const name = [holderOf(kind), extension!.name, key].map(idOf).join();
      append(groups, name, kind);
      this.siblings.set(kind, groups.get(name)!);
    }
  }

  get depth(): number {
    return this.chain.length - 1;
  }

  /** A scenario in which each of `guards` holds: one for each of the chain. */
  scenarioIn(guards: readonly Guard[]): Scenario {
    const parent = this.parent?.scenarioIn(guards);
    const assignment: Assignment = new Map();
    satisfy(assignment, guards[this.depth] as Guard);
    const holds = ({ guard }: { guard: Guard }): boolean => valueUnder(assignment, guard) === true;
    const isForced = (kind: Kind): boolean => kind.adds === 'wrapper' || !!this.siblings.get(kind)?.some(holds);
    const varying = (this.varying ??= this.foreseen.all.filter(({ items }) => items.some(({ guard }) => guard !== true)));
    const absent = varying.flatMap((kind) => (isForced(kind) ? [] : kind.items.filter((each) => !holds(each))));
    return remember(this.scenarios, [parent, ...absent].map(idOf).join(), () => this.create(parent, assignment, new Set(absent)));
  }

  private varying: readonly Kind[] | undefined;

  private create(parent: Scenario | undefined, assignment: Assignment, absent: ReadonlySet<Item>): Scenario {
    const made = new Map<Recipe, Module>();
    const moduleOf = (
      items: readonly Item[],
      parts: readonly Pick<Part, 'recipe' | 'modules'>[],
      runs: Instance['runs'],
    ): Module => {
      if (parts.length !== items.length)
        throw new NotCompilable(
          "This template's rules differ from one type to another. Put the condition inside a factory.",
          runs.at(-1)?.[0].node,
        );
      return items.map(
        (item, index) => !absent.has(item) && remember(made, parts[index]!.recipe, () => ruleOf(item, parts[index]!, runs)),
      );
    };
    const ruleOf = (item: Item, { recipe, modules }: Pick<Part, 'recipe' | 'modules'>, runs: Instance['runs']): Module => {
      if (recipe !== item.recipe) this.instances.set(recipe, { original: item.recipe, runs });
      if (!modules.length) return defineRule(statementsOf(recipe));
      const within = nameOf(recipe) === 'forAll' ? [] : modules.map((parts, side) => moduleOf(item.modules[side]!, parts, runs));
      const rule = recipe.make(within, (module, keys) =>
        moduleOf(item.modules[0]!, this.wiring.partsOf(module), [...runs, [item.recipe, keys]]),
      ) as Module;
      if (recipe.nests)
        moduleRecipes.set(Object.assign(flatten(rule, undefined)[0] as PrivateModule, { recipe }).statements, recipe);
      return rule;
    };
    const statements = flatten(moduleOf(this.foreseen.items, this.foreseen.items, []), undefined);
    const { catalog } = rootFrameOf(this.compiler).reader.classes;
    const layer = parent
      ? childLayer(statements, parent.layer)
      : rootLayer(statements, catalog, { explicitBindings: this.wiring.source.explicitBindings });
    return { layer, parent, assignment, roots: layer.pending.roots.splice(0) };
  }
}
