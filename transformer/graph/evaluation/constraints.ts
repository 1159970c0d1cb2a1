// The constraints on a template's type parameters. The runtime knows nothing of them, and would serve any type.
import type * as ts from 'typescript';
import { unify } from '../../../runtime/composition/match.js';
import type { Fault } from '../../../runtime/errors.js';
import type { Statement } from '../../../runtime/graph/model.js';
import { faultPlan } from '../../../runtime/graph/plans.js';
import type { Key } from '../../../runtime/keys/key.js';
import { nameOf } from '../../../runtime/keys/print.js';
import { remember } from '../../../runtime/maps.js';
import { type Rule, defineRule, flatten } from '../../../runtime/rules/rule.js';
import type { Compiler } from '../../analysis/compiler.js';
import { siteOf } from '../../analysis/identity/packages.js';
import { referent } from '../../analysis/symbols.js';
import { typeOfId } from '../../analysis/types/terms.js';

/** Nothing, if the constraint holds; or if that can't be told, as it has type parameters or no source spells the type out. */
function faultOf(compiler: Compiler, parameter: ts.TypeParameterDeclaration, value: Key, key: Key): Fault | undefined {
  const { ts, checker } = compiler;
  const { name, constraint } = parameter;
  const isGeneric = (node: ts.Node): boolean =>
    ts.isIdentifier(node)
      ? !!((referent(compiler, node)?.flags ?? 0) & ts.SymbolFlags.TypeParameter)
      : !!ts.forEachChild(node, isGeneric);
  const type = value.open ? undefined : typeOfId(compiler, value.id);
  if (!type || !constraint || isGeneric(constraint) || checker.isTypeAssignableTo(type, checker.getTypeFromTypeNode(constraint)))
    return undefined;
  return [
    'invalid-rule',
    `${nameOf(key)} would be served by a template whose ${name.text} must extend ${constraint.getText()}, and ${nameOf(value)} does not`,
    `The constraint is at ${siteOf(compiler, parameter)}.`,
    `Add bind<${nameOf(key)}>(), or loosen the constraint.`,
  ];
}

/** What `forAll` made of `template`, with a fault in place of each plan for a type that breaks a constraint. */
export function constrained(compiler: Compiler, template: ts.FunctionLikeDeclaration, rule: Rule): Rule {
  const guard = (statement: Statement): Statement => {
    const instantiate = (key: Key): Statement => {
      const made = statement.instantiate!(key);
      const [fault] = [...unify(statement.key!, key)!].flatMap(([variable, value]) => {
        const parameter = template.typeParameters?.find(({ name }) => name.text === variable.name);
        const found = parameter && faultOf(compiler, parameter, value, key);
        return found ? [found] : [];
      });
      return fault && 'plan' in made ? ({ ...made, node: undefined, plan: faultPlan(fault) } as Statement) : made;
    };
    // The same statement for the same key, as the runtime's own gives.
    const known = new Map<Key, Statement>();
    return statement.instantiate
      ? { ...statement, instantiate: (key) => remember(known, key, () => instantiate(key)) }
      : statement;
  };
  return template.typeParameters?.some(({ constraint }) => constraint) ? defineRule(flatten(rule, undefined).map(guard)) : rule;
}
