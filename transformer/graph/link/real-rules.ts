// Makes the runtime's own rules from recipes, so that there is no second set of them.
import { type PrivateModule, isPrivateModule } from '../../../runtime/extensions/private-module.js';
import type { Layer, Statement } from '../../../runtime/graph/model.js';
import type { BindingStatement } from '../../../runtime/linking/bindings.js';
import { flatten } from '../../../runtime/linking/statements.js';
import { remember } from '../../../runtime/maps.js';
import { type Module, defineRule } from '../../../runtime/rules/rule.js';
import { type Assignment, TooComplex, valueUnder } from '../choice.js';
import type { Recipe } from '../values/model.js';
import { type Part, type Wiring, leavesOf } from '../values/wiring.js';

/** A site that also tells which rule is meant, since a line may have several. It reads as the string that it is. */
class RuleSite extends String {
  constructor(
    site: string,
    readonly recipe: Recipe,
  ) {
    super(site);
  }
}

/** The rule that a statement, a node or a step has come from. */
export const recipeAt = (site: unknown): Recipe | undefined => (site instanceof RuleSite ? site.recipe : undefined);

const plainStatements = new WeakMap<Recipe, Statement[]>();

/** The statements of a rule that takes no module. They are the same in every injector. */
export const statementsOf = (recipe: Recipe): Statement[] =>
  remember(plainStatements, recipe, () =>
    flatten(recipe.make([], () => false) as Module, undefined).map((each: Partial<BindingStatement> & Statement) => {
      const site = each.site && (new RuleSite(each.site, recipe) as unknown as string);
      const { node } = each;
      return Object.assign({}, each, site && { site }, node && { node: (layer: Layer) => Object.assign(node(layer)!, { site }) });
    }),
  );

const privateModules = new WeakMap<object, Recipe>();

/** The rule that has made a layer, if that is a private module's. An override may have given the module other statements. */
export function recipeOfLayer({ statements, parent }: Layer): Recipe | undefined {
  const isModule = (each: Statement): boolean => isPrivateModule(each) && each.statements === statements;
  return privateModules.get(statements) ?? (parent?.statements.find(isModule) as { recipe?: Recipe } | undefined)?.recipe;
}

/** An injector's statements, with its conditions fallen in one way. */
export function statementsUnder(assignment: Assignment, wiring: Wiring): Statement[] {
  const made = new Map<Recipe, Module>();
  const moduleOf = (parts: readonly Part[]): Module =>
    parts.map((part) => valueUnder(assignment, part.guard) === true && remember(made, part.recipe, () => ruleOf(part)));
  const ruleOf = ({ recipe, modules }: Part): Module => {
    if (!modules.length) return defineRule(statementsOf(recipe));
    // A template runs again for each type. Scenarios are chosen by the conditions of its first run, so it may have no others.
    const rule = recipe.make(modules.map(moduleOf), (module) => {
      const parts = wiring.partsOf(module);
      const known = new Set([true, ...[...leavesOf(modules[0]!)].map(([{ guard }]) => guard)]);
      if ([...leavesOf(parts)].some(([{ guard }]) => !known.has(guard))) throw new TooComplex();
      return moduleOf(parts);
    }) as Module;
    if (recipe.nests)
      privateModules.set(Object.assign(flatten(rule, undefined)[0] as PrivateModule, { recipe }).statements, recipe);
    return rule;
  };
  return flatten(moduleOf(wiring.parts), undefined);
}
