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
import { checkedAs } from './usage.js';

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

/** Gives `base`, with `replacements` in place of its bindings and map entries of the same key. The rest are added. */
export function override(base: Module, replacements: Module, site?: Site): Rule {
  const statements: (Statement | undefined)[] = flatten(base, site);
  const positions = new Map<Key | undefined, number[]>();
  statements.forEach((statement, index) => {
    const group = groupOf(statement!.key);
    if (!positions.get(group)?.push(index)) positions.set(group, [index]);
  });

  const originals = [...statements] as (Statement & Partial<BindingStatement>)[];
  const added: Statement[] = [];
  for (const replacement of flatten(replacements, site)) {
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
    if (conflicting) continue;
    for (const index of replaced) statements[index] = undefined;
    if (first === undefined) added.push(replacement);
    else statements[first] = inPlaceOf(replacement, originals[first]!);
  }
  return defineRule([...statements.filter((each) => each !== undefined), ...added]);
}

checkedAs(override, { arguments: ['module', 'replacements'] });
