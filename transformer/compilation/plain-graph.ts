// Writes a graph of singletons and transients as rows for the runtime's `plain`.
import { wrapped } from '../../runtime/extensions/wrappers.js';
import { type Dependency, type Node, askerOf } from '../../runtime/graph/model.js';
import type { TaggedPlan } from '../../runtime/graph/plans.js';
import { isKey } from '../../runtime/keys/key.js';
import { Singleton } from '../../runtime/scopes/scope.js';
import { recipeAt } from '../graph/link/real-rules.js';
import { idOf } from '../graph/values/model.js';
import { RUNTIME, call, list, literal, record } from './code.js';
import { GraphWriter, classIn, takesScope } from './graph-writer.js';
import type { Spot } from './lookups.js';
import type { Creation } from './scenarios.js';

/** Thrown at a node that needs scopes, the injection context, or an extension. */
export class NotPlain extends Error {}

/** Each transient has a function of its own, in which the engine sees one class. */
function makerFor({ scope, plan }: Node): string {
  const own = plan as TaggedPlan;
  const names = plan.dependencies.map((_, index) => `p${index}`);
  const values = names.map((each) => `${each}()`).join(', ');
  const inline = (start: string): string => `(${['C', ...names].join(', ')}) => () => ${start}C(${values})`;
  if (own.kind === 'construct' && own.arity === names.length && !own.methods.length && !own.generic)
    return scope === Singleton ? `${RUNTIME}.byNew` : inline('new ');
  if (own.kind === 'call' && !own.awaited) return scope === Singleton ? `${RUNTIME}.byCall` : inline('');
  if (own.kind === 'value') return `${RUNTIME}.byValue`;
  if (own.kind === 'link' && !plan.dependencies[0]!.node) return `${RUNTIME}.byLink`;
  if (own.kind === 'ask') return `${RUNTIME}.byProvider`;
  throw new NotPlain();
}

export class PlainGraph extends GraphWriter {
  private readonly rows: string[] = [];

  write(creation: Creation): string {
    const keys = this.servedAt(this.lookups.rootOf(creation));
    this.finish();
    return `${this.expectations(creation)}return ${call('plain', record(keys), `[\n${this.rows.join(',\n')}]`)};`;
  }

  protected edgeTo(from: Creation, node: Node, dependency: Dependency, given: string | undefined): string {
    const { plan, key, origin } = node;
    if (wrapped.has(node) || plan.fault || this.mayBeUnloaded(node, dependency)) throw new NotPlain();
    const spot = this.lookups.spotOf(from, node.layer);
    const recipe = recipeAt(node.site);
    const rules = recipe && this.lookups.rulesOf(spot, recipe, this.lookups.kindsOf(spot, recipe));
    const own = origin === 'just-in-time' && plan.constructs && !plan.constructs.options ? given : undefined;
    const maker = makerFor(node);
    const index = this.define([idOf(spot), key.id, origin, rules, own].join(' '), (at) => (this.rows[at] = this.rowOf(spot, node, maker, rules, own)));
    return String(index);
  }

  private rowOf(spot: Spot, node: Node, maker: string, rules: string | undefined, own: string | undefined): string {
    const { plan, origin } = node;
    const value = (plan as { value?: unknown }).value;
    if (origin === 'built-in') return `[() => () => ${isKey(value) ? this.keys.object(value) : String(value)}, [], 0]`;
    const given = classIn(node, rules && `${call('the', rules)}.value`);
    const needs = plan.dependencies.map((each) => this.lookUp(spot, each, askerOf(node, each), given));
    const source = own ? `() => [{ rule: { value: ${own} } }]` : !rules ? '0' : rules.includes(RUNTIME) ? `() => ${rules}` : rules;
    const isScoped = recipeAt(node.site)?.calls.some(({ name }) => name === 'in');
    const marked = this.targetOf(node)?.options && takesScope(node) && !isScoped;
    return list([maker, list(needs), source, ...(marked ? [literal(plan.constructs!.description[0].head)] : [])]);
  }
}
