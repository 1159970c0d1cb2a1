import { notTransformed } from '../errors.js';
import { type Key, intern } from '../keys/key.js';
import { unify } from '../keys/match.js';
import { faultPlan } from '../linking/plans.js';
import { remember } from '../maps.js';
import type { Site, VariablesOf } from '../markers.js';
import { type Module, type Rule, type Statement, defineRule, flatten, invalidRule } from './rule.js';

/**
 * Open generics: `forAll(<T>() => bind<Repo<T>>().to(SqlRepo<T>))`. The template runs once with placeholders,
 * to show what it serves, and once more for each type that it then serves.
 */
export function forAll(template: () => Module, names?: VariablesOf, site?: Site): Rule {
  const variables = (names ?? notTransformed('forAll')).map((name) => intern('variable', `?${name}@${site}`, name));
  const runs = new Map<string, Statement[]>();
  const run = (keys: readonly Key[]): Statement[] =>
    remember(runs, keys.map((key) => key.id).join(), () => flatten(Reflect.apply(template, undefined, keys) as Module, site));

  return defineRule(
    run(variables).map((pattern, index) => {
      if (!pattern.key?.open) return pattern;
      const instantiate = (key: Key): Statement => {
        const assignment = unify(pattern.key!, key)!;
        const made = run(variables.map((variable) => assignment.get(variable) ?? variable))[index];
        if (made?.extension === pattern.extension && made.key && unify(made.key, key)) return made.instantiate?.(key) ?? made;
        const fault = invalidRule(
          site,
          `the template makes other rules for ${key} than for ${pattern.key}`,
          'Its rules must not depend on the type.',
        );
        return { ...pattern, key, provides: key, node: undefined, plan: faultPlan(fault) } as Statement;
      };
      return { ...pattern, instantiate };
    }),
  );
}
