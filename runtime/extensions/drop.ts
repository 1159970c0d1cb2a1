import {
  type Extension,
  type Site,
  type Statement,
  bindings,
  canonicalKey,
  covers,
  defineRule,
  describe,
  flatten,
  invalidRule,
  notTransformed,
  serves,
} from '../extension.js';
import type { Key, Module, Reified, Rule } from '../types.js';
import { checkedAs, holding } from './usage.js';

/** It has a `key`, or else the `statements` of a module. */
export interface Drop extends Statement {
  readonly statements?: readonly Statement[];
  /** What is wrong with it, if it is among replacements. */
  readonly miss?: readonly [summary: string, advice: string];
}

/** `override` takes these out of its replacements, so one that reaches a layer is in the wrong place, or has found nothing. */
const drops: Extension<Drop> = {
  name: 'drop',
  open({ site, miss = ['drop is not among the replacements of an override', 'Write override(base, drop(…)).'] }, layer) {
    layer.report(invalidRule(site, ...miss));
  },
};

export const isDrop = (statement: Statement): statement is Drop => statement.extension.name === drops.name;

/** An element becomes a declaration, so that its collection is empty and not missing. */
const emptied = ({ extension, key, site }: Statement): Statement => ({ extension, key, site });

/** What is left of a statement once `key` has been dropped. */
function withoutKey(statement: Statement, key: Key): Statement | undefined {
  const { extension, key: own, instantiate } = statement;
  const isWithin = (pattern: Key): boolean => serves(pattern, own!) && covers(pattern, own!);
  if (!own) return statement;
  if (extension.name === bindings.name) return isWithin(canonicalKey(key)) ? undefined : statement;
  const topics = extension.topicsOf?.(key) ?? [];
  if (!instantiate) return topics.some(isWithin) ? ('plan' in statement ? emptied(statement) : { ...statement }) : statement;
  // A template of elements goes on adding to the other collections.
  const isDropped = (each: Key): boolean => topics.some((topic) => covers(topic, each));
  if (!topics.some((topic) => covers(own, topic) || covers(topic, own))) return statement;
  return { ...statement, instantiate: (each) => (isDropped(each) ? emptied({ extension, key: each }) : instantiate(each)) };
}

/** Applies one `drop` to any number of lists of statements. */
export class Dropping {
  /** The statements that it has yet to find; or its key, until it has found a rule for that. */
  private readonly missing: Set<Statement | Key>;

  constructor(private readonly drop: Drop) {
    this.missing = new Set<Statement | Key>(drop.statements ?? [drop.key!]);
  }

  from(statements: readonly Statement[]): Statement[] {
    const { key, statements: own } = this.drop;
    const dropped = new Set(own);
    return statements.flatMap((each) => {
      const left = key ? withoutKey(each, key) : dropped.has(each) ? undefined : each;
      if (left !== each) this.missing.delete(key ?? each);
      return left ?? [];
    });
  }

  /** A statement that reports what it has not found. A test must not run on the real thing in silence. */
  get misses(): Drop[] {
    const { key, site } = this.drop;
    const [first] = this.missing;
    const miss = key
      ? ([
          `the base has no binding or collection of ${describe(key)} to drop`,
          'For a key that a private module hides, use overrideHidden.',
        ] as const)
      : ([
          `the rule at ${(first as Statement | undefined)?.site} is not in the base, and so can't be dropped`,
          'Pass the very module that the base has: a function makes new rules each time that it is called.',
        ] as const);
    return first ? [{ extension: drops, site, miss }] : [];
  }
}

/** Among the replacements of an `override`: takes these very rules out of the base. One that is not in it is an `invalid-rule`. */
export function drop(module: Module, site?: Site): Rule;
/** Among the replacements of an `override`: takes the base's binding of `T` out, or empties the collection `T`. */
export function drop<T>(key?: Reified<T>, site?: Site): Rule;
export function drop(...args: [subject?: Module | Key, site?: Site]): Rule {
  const [subject, site] = args.length ? args : notTransformed('drop');
  if ('id' in Object(subject)) return defineRule<Drop>({ extension: drops, site, key: subject as Key });
  return holding(defineRule<Drop>({ extension: drops, site, statements: flatten(subject as Module, site) }), 'drop', subject);
}

checkedAs(drop, { arguments: ['module or key'], changesAnyKey: true });
