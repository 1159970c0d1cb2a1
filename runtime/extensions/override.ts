import {
  type BindingStatement,
  type Site,
  type Statement,
  bindings,
  covers,
  defineRule,
  flatten,
  isOpen,
  serves,
} from '../extension.js';
import type { Key, Module, Rule } from '../types.js';
import { Dropping, isDrop } from './drop.js';
import { checkedAs, holding } from './usage.js';

/** Templates differ in their variables even when they serve the same keys, so they are all compared with one another. */
const groupOf = (key: Key | undefined): Key | undefined => (key && isOpen(key) ? undefined : key);

function replaces(replacement: Statement, original: Statement): boolean {
  const { extension, key } = replacement;
  if (!key || !original.key || extension.name !== original.extension.name) return false;
  // A narrower template replaces nothing, or the types that it does not serve would lose their rule. It wins by being narrower.
  return serves(key, original.key) && covers(original.key, key) && !!extension.replaces?.(replacement, original);
}

/** `replacement`, in the place of `original`: at its position in a map, and still taking what `openScope` was handed for it. */
function inPlaceOf(replacement: Partial<BindingStatement> & Statement, original: Partial<BindingStatement>): Statement {
  const position = replacement.position ?? original.position;
  const supplied = replacement.supplied ?? original.supplied;
  if (position === replacement.position && supplied === replacement.supplied) return replacement;
  const made = new WeakMap<Key, Statement>();
  const instantiate =
    replacement.instantiate &&
    ((key: Key) => made.get(key) ?? made.set(key, inPlaceOf(replacement.instantiate!(key), original)).get(key));
  return { ...replacement, position, supplied, instantiate } as Statement;
}

/** `originals`, with each replacement in the place of those that it replaces. It notes in `placed` each that has found a place. */
function withReplacements(
  originals: readonly (Statement & Partial<BindingStatement>)[],
  replacements: readonly Statement[],
  placed: Set<Statement>,
): Statement[] {
  const statements: (Statement | undefined)[] = [...originals];
  const positions = new Map<Key | undefined, number[]>();
  originals.forEach((statement, index) => {
    const group = groupOf(statement.key);
    if (!positions.get(group)?.push(index)) positions.set(group, [index]);
  });

  for (const replacement of replacements) {
    const replaced = (positions.get(groupOf(replacement.key)) ?? []).filter(
      (index) => statements[index] === originals[index] && replaces(replacement, originals[index]!),
    );
    // An override does not cure a conflict within the base: such bindings stay, to be reported.
    const rivals = replaced
      .map((index) => originals[index]!)
      .filter((each) => !each.yields && each.extension.name === bindings.name);
    const conflicting = rivals.some((one) =>
      rivals.some((other) => one !== other && serves(one.key!, other.key!) && serves(other.key!, one.key!)),
    );
    const [first] = replaced;
    if (first !== undefined) placed.add(replacement);
    if (conflicting || first === undefined) continue;
    for (const index of replaced) statements[index] = undefined;
    statements[first] = inPlaceOf(replacement, originals[first]!);
  }
  return statements.filter((each) => each !== undefined);
}

/** Changes one list of statements. It must keep those that it has no business with as they are. */
type Revise = (statements: readonly Statement[]) => Statement[];

/** An override. `apply` drops and replaces in the base, wherever the override is to reach. */
export function overriding(
  base: Module,
  replacements: Module,
  site: Site | undefined,
  apply: (statements: readonly Statement[], drop: Revise, replace: Revise) => Statement[],
): Rule {
  const all = flatten(replacements, site);
  const droppings = all.filter(isDrop).map((each) => new Dropping(each));
  const others = all.filter((each) => !isDrop(each));
  const placed = new Set<Statement>();
  const revised = apply(
    flatten(base, site),
    (statements) => droppings.reduce((left, each) => each.from(left), [...statements]),
    (statements) => withReplacements(statements, others, placed),
  );
  return defineRule([...revised, ...others.filter((each) => !placed.has(each)), ...droppings.flatMap(({ misses }) => misses)]);
}

/** Gives `base`, with `replacements` in place of its bindings and map entries of the same key. The rest are added. */
export function override(base: Module, replacements: Module, site?: Site): Rule {
  const rule = overriding(base, replacements, site, (statements, drop, replace) => replace(drop(statements)));
  return holding(rule, 'override', base, replacements);
}

checkedAs(override, { arguments: ['module', 'replacements'] });
