// Writes a graph in which nothing is async or lazy as rows, for the runtime's `plain`.
import { wrapped } from '../../runtime/extensions/wrappers.js';
import { type Dependency, type Node, askerOf } from '../../runtime/graph/model.js';
import type { TaggedPlan } from '../../runtime/graph/plans.js';
import { isKey } from '../../runtime/keys/key.js';
import { Singleton } from '../../runtime/scopes/scope.js';
import { recipeAt } from '../graph/link/real-rules.js';
import { idOf } from '../graph/values/model.js';
import { RUNTIME, call, constant, list, literal, record } from './code.js';
import { GraphWriter, classIn, takesScope } from './graph-writer.js';
import type { Spot } from './lookups.js';
import type { Creation } from './scenarios.js';

/** Thrown at a node that needs the injection context, an extension, or the full laws of scopes. */
export class NotPlain extends Error {}

/** From this many singleton classes on, a quick start is worth more than the bytes of `plainTable`. */
const MANY_SINGLETONS = 4;

/** A class that calls `inject` is made within a frame, which has the getter of each call. */
function injectingMaker({ dependencies, arity }: TaggedPlan & { kind: 'construct' }, hasScopes: boolean): string {
  const names = dependencies.map((_, index) => `p${index}`);
  const getters = new Map(dependencies.slice(arity).map(({ key }, index) => [`#${key.id}`, names[arity + index]!]));
  const [enter, leave] = hasScopes ? ['f.home = s; ', ' f.home = undefined;'] : ['', ''];
  const made = `new C(${names
    .slice(0, arity)
    .map((each) => `${each}(s)`)
    .join(', ')})`;
  const frame = `const c = ${RUNTIME}.context, f = ${call(hasScopes ? 'scopedFrameOf' : 'frameOf', record(getters))};`;
  const body = `const outer = c.frame; c.frame = f; ${enter}try { return ${made}; } finally { c.frame = outer;${leave} }`;
  return `(${['C', ...names].join(', ')}) => { ${frame} return (s) => { ${body} }; }`;
}

/** Each transient has a function of its own, in which the engine sees one class. */
function makerFor({ scope, plan }: Node, hasScopes: boolean): string {
  const own = plan as TaggedPlan;
  const names = plan.dependencies.map((_, index) => `p${index}`);
  const values = names.map((each) => `${each}(s)`).join(', ');
  const inline = (start: string): string => `(${['C', ...names].join(', ')}) => (s) => ${start}C(${values})`;
  if (own.kind === 'construct' && !own.methods.length && !own.generic)
    return own.arity < names.length ? injectingMaker(own, hasScopes) : scope === Singleton ? '0' : inline('new ');
  if (own.kind === 'call' && !own.awaited) return scope === Singleton ? `${RUNTIME}.byCall` : inline('');
  if (own.kind === 'value') return `${RUNTIME}.byValue`;
  if (own.kind === 'supplied') return call('bySupply', literal(own.key.id));
  if (own.kind === 'link' && !plan.dependencies[0]!.node) return `${RUNTIME}.byLink`;
  if (own.kind === 'ask') return `${RUNTIME}.byProvider`;
  throw new NotPlain();
}

export class PlainGraph extends GraphWriter {
  private readonly rows: string[] = [];

  private disposes = false;
  private hasScopes = false;

  /** `features` are those of `plainScopes`, if the program opens a scope or disposes. */
  write(creation: Creation, rules: string, features: readonly string[] | undefined): string {
    this.hasScopes = !!features;
    this.disposes = !!features?.length;
    const keys = this.servedAt(this.lookups.rootOf(creation));
    this.finish();
    const args = [constant(record(keys, true)), constant(`[\n${this.rows.join(',\n')}]`), rules];
    const isLarge = this.rows.filter((row) => row.startsWith('[0,')).length >= MANY_SINGLETONS;
    const supplies = this.suppliesOf(creation);
    const all = [...(features ?? []), ...(supplies.length ? [call('supplying', list(supplies))] : [])];
    return `${this.expectations(creation)}return ${features ? call('plainScopes', ...args, ...all) : call(isLarge ? 'plainTable' : 'plain', ...args)};`;
  }

  protected edgeTo(from: Creation, node: Node, dependency: Dependency, given: string | undefined): string {
    const { plan, key, origin } = node;
    if (wrapped.has(node) || plan.fault || this.mayBeUnloaded(node, dependency)) throw new NotPlain();
    const spot = this.lookups.spotOf(from, node.layer);
    const recipe = recipeAt(node.site);
    const rules = recipe && this.lookups.rulesOf(spot, recipe, this.lookups.kindsOf(spot, recipe));
    const own = origin === 'just-in-time' && plan.constructs && !plan.constructs.options ? given : undefined;
    const maker = makerFor(node, this.hasScopes);
    const index = this.define(
      [idOf(spot), key.id, origin, rules, own].join(' '),
      (at) => (this.rows[at] = this.rowOf(spot, node, maker, rules, own)),
    );
    return String(index);
  }

  private rowOf(spot: Spot, node: Node, maker: string, rules: string | undefined, own: string | undefined): string {
    const { plan, origin } = node;
    const value = (plan as { value?: unknown }).value;
    if (origin === 'built-in') return `[() => () => ${isKey(value) ? this.keys.object(value) : String(value)}, [], null]`;
    const given = classIn(node, rules);
    const needs = plan.dependencies.map((each) => this.lookUp(spot, each, askerOf(node, each), given));
    const sourceOf = (code: string): string => /^r0\[(\d+)]$/.exec(code)?.[1] ?? `() => ${call('the', code)}`;
    // A class that a link names takes nothing of that rule but its value.
    const source = own?.includes('.hinted(')
      ? `() => ({ value: ${own} })`
      : own
        ? sourceOf(own)
        : rules
          ? sourceOf(rules)
          : 'null';
    if (own) return list([maker, list(needs), source, 'false']);
    const { options } = this.targetOf(node) ?? {};
    // Its options matter unless its rule has a scope, and nothing is stopped.
    const isScoped = !this.disposes && recipeAt(node.site)?.calls.some(({ name }) => name === 'in');
    if (this.disposes && options && ((plan as { hooks?: unknown }).hooks !== options || (!takesScope(node) && options.onStop)))
      throw new NotPlain();
    const marked = options && takesScope(node) && !isScoped;
    const head = plan.foreign && this.disposes ? '0' : marked ? literal(plan.constructs!.description[0].head) : undefined;
    return list([
      maker,
      list(needs),
      source,
      ...(node.scope.opens && plan.constructs ? [head ?? 'null', '1'] : head ? [head] : []),
    ]);
  }
}
