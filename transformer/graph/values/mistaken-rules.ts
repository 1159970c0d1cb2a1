// A function or a class among the rules is no rule, and it is known what was meant.
import type * as ts from 'typescript';
import { invalidRule } from '../../../runtime/errors.js';
import { invalid } from '../../../runtime/linking/statements.js';
import { remember } from '../../../runtime/maps.js';
import { defineRule } from '../../../runtime/rules/rule.js';
import { Closure, type Recipe, type Single, idOf, realOf } from './model.js';
import { classOfDummy } from './rules.js';

const recipes = new WeakMap<ts.Node, Recipe>();

/** A rule that reports the mistake, if `value` is one of these. */
export function mistakenRule(value: Single): Recipe | undefined {
  const node: ts.NamedDeclaration | undefined =
    value instanceof Closure ? value.node : classOfDummy.get(realOf(value) as object)?.[0];
  if (!node) return undefined;
  const name = (node.name ?? (node.parent as ts.NamedDeclaration).name)?.getText();
  const fault =
    value instanceof Closure
      ? invalidRule(
          undefined,
          `${name ?? 'an item of a module'} is a function, not a module`,
          `Call it: ${name ?? ''}(${value.node.parameters.length ? '…' : ''}).`,
        )
      : invalidRule(undefined, `${name ?? 'an item of a module'} is a class, not a rule`, `Bind it: bind(${name ?? '…'}).`);
  return remember(recipes, node, () => ({
    node,
    calls: [{ name: 'mistake', node, data: [] }],
    content: idOf(node),
    doubts: [],
    modules: [],
    make: () => defineRule(invalid(fault)),
  }));
}
