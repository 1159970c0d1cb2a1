import { variable } from '../composition/intern.js';
import { covers, unify } from '../composition/match.js';
import { InjectionError, fail, faultOf, invalidRule, notTransformed } from '../errors.js';
import type { ConstraintsOf, Site, VariablesOf, VaryingAt } from '../graph/markers.js';
import type { Plan, Statement } from '../graph/model.js';
import { faultPlan } from '../graph/plans.js';
import type { Key } from '../keys/key.js';
import { describe, nameOf } from '../keys/print.js';
import { remember } from '../maps.js';
import { type Module, type Rule, CALL, defineRule } from '../rules/rule.js';
import { flatten, invalid } from './statements.js';

/** Runs a template with these keys for its type parameters. */
export type TemplateRun = (keys: readonly Key[]) => Statement[];

const SAME_RULES =
  'A template must make the same kinds of rule, for the same keys, whatever its types. Put the condition inside a factory.';

/** Whether `made` is the statement that `pattern` stands for. */
const isMadeFrom = (pattern: Statement | undefined, made: Statement): boolean =>
  pattern?.extension === made.extension && (pattern.key && made.key ? covers(pattern.key, made.key) : pattern.key === made.key);

/** The rule that a template comes to. The graph check calls this with its own way of running the template. */
export function templateRule(
  run: TemplateRun,
  names: VariablesOf,
  site?: Site,
  varyingAt?: VaryingAt,
  constrain?: ConstraintsOf,
): Rule {
  if (varyingAt) return defineRule(invalid(invalidRule(varyingAt, 'a template has a rule for some types only', SAME_RULES)));
  const plain = names.map((name) => variable(`?${name}@${site}`, name));
  const variables = constrain?.(plain) ?? plain;
  const patterns = run(variables);
  // Each run is remembered in a tree of weak maps, a level for each key, so that it does not keep a local class alive.
  type Runs = WeakMap<Key, Runs> & { statements?: Statement[] };
  const runs: Runs = new WeakMap();
  const runsWith = (keys: readonly Key[]): Runs => keys.reduce((outer, key) => remember(outer, key, () => new WeakMap()), runs);
  runsWith(variables).statements = patterns;

  const instantiate = (index: number, key: Key): Statement => {
    const pattern = patterns[index]!;
    const refused = (plan: Plan): Statement => ({ ...pattern, key, provides: key, node: undefined, plan }) as Statement;
    const assignment = unify(pattern.key!, key)!;
    const keys = variables.map((variable) => assignment.get(variable) ?? variable);
    let all: Statement[];
    try {
      all = runsWith(keys).statements ??= run(keys);
    } catch (error) {
      if (error instanceof InjectionError && 'cause' in error)
        return refused({ ...faultPlan(faultOf(error)), cause: error.cause });
      throw error;
    }
    // This run's statements are matched with the first run's by position. One that the first run lacked would never be found.
    const made = all.every((each, at) => isMadeFrom(patterns[at], each)) ? all[index] : undefined;
    if (made?.key && covers(made.key, key)) return made.instantiate?.(key) ?? made;
    return refused(
      faultPlan(
        invalidRule(site, `the template makes other rules for ${nameOf(key)} than for ${nameOf(pattern.key!)}`, SAME_RULES),
      ),
    );
  };
  return defineRule(
    patterns.map((pattern, index) =>
      pattern.key?.open ? { ...pattern, instantiate: (key) => instantiate(index, key) } : pattern,
    ),
  );
}

/**
 * Makes rules that apply to every type: `forAll(<T>() => bind<Repo<T>>().to(SqlRepo<T>))`. The template runs once with
 * placeholders, to show what it serves, and once more for each type that it then serves. It serves only the types that meet
 * its constraints.
 */
export function forAll(
  template: () => Module,
  names?: VariablesOf,
  site?: Site,
  varyingAt?: VaryingAt,
  constraints?: ConstraintsOf,
): Rule {
  const run: TemplateRun = (keys) => {
    try {
      return flatten(Reflect.apply(template, undefined, keys) as Module, site);
    } catch (cause) {
      if (cause instanceof InjectionError) throw cause;
      const summary = `the template threw ${describe(cause)} for ${keys.map(nameOf).join(', ')}`;
      fail(invalidRule(site, summary), undefined, { cause });
    }
  };
  const rule = templateRule(run, names ?? notTransformed('forAll'), site, varyingAt, constraints);
  return Object.assign(rule, { [CALL]: [`forAll ${names!.length}`, [template]] });
}
