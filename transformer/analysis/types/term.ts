import type * as ts from 'typescript';
import { idOf, isSet, isTooLarge } from '../../../runtime/keys/id.js';
import { reachable } from '../reachable.js';
import { refuse } from '../reasons.js';
import type { Label } from './shape.js';

/** A whole key, as data. It has the id that the runtime will give it. */
export interface Term extends Label {
  readonly id: string;
  readonly parts: readonly Term[];
  /** Whether it is among its own parts, at any depth. */
  readonly recursive: boolean;
  /** Of a recursive term: the terms on its cycles, by the id that their parts alone would give them. */
  readonly knot?: ReadonlyMap<string, Term>;
  /** Whether a variable occurs in it; and whether one that is a type parameter does. */
  readonly open: boolean;
  readonly free: boolean;
  readonly depth: number;
  readonly size: number;
}

export const byId = (a: { readonly id: string }, b: { readonly id: string }): number => (a.id < b.id ? -1 : a.id > b.id ? 1 : 0);

/** The members of a union or an intersection: flat, each once, and in order. */
export function distinct(form: Term['form'], members: readonly Term[]): Term[] {
  const flat = members.flatMap((member) => (member.form === form ? member.parts : [member]));
  return [...new Map(flat.map((member) => [member.id, member])).values()].sort(byId);
}

export const idFromParts = ({ form, head, parts }: Pick<Term, 'form' | 'head' | 'parts'>): string =>
  idOf(
    form,
    head,
    parts.map((part) => part.id),
  );

export function makeTerm({ form, head, name, detail, symbol, variable }: Label, given: readonly Term[]): Term {
  const parts = isSet(form) ? distinct(form, given) : given;
  if (isSet(form) && parts.length === 1) return parts[0]!;
  const id = idFromParts({ form, head, parts });
  // `T[]`, with `Json` for `T`, is the very `Json[]` that lies within `Json`.
  const tied = parts.find((part) => part.knot?.has(id))?.knot!.get(id);
  if (tied) return tied;
  const depth = parts.reduce((most, part) => Math.max(most, part.depth + (isSet(form) ? 0 : 1)), 0);
  const size = parts.reduce((sum, part) => sum + part.size, 1);
  if (isTooLarge({ id, depth, size, parts })) refuse({ kind: 'too-deep' });
  const open = form === 'variable' || parts.some((part) => part.open);
  const free = (form === 'variable' && !(variable && 'kind' in variable)) || parts.some((part) => part.free);
  return { id, form, head, name, detail, symbol, variable, parts, recursive: false, open, free, depth, size };
}

const keywordTerm = (name: string): Term => makeTerm({ form: 'primitive', head: name, name }, []);

export const isNullishTerm = ({ id }: Term): boolean => id === 'null' || id === 'undefined';

export const membersOfTerm = (term: Term): readonly Term[] => (term.form === 'union' ? term.parts : [term]);

/** `term`, with these of `null` and `undefined` added. */
export function withNullish(term: Term, keywords: readonly string[]): Term {
  const added = keywords.filter((keyword) => !membersOfTerm(term).some((member) => member.id === keyword));
  return added.length ? makeTerm({ form: 'union', head: '|', name: 'union' }, [term, ...added.map(keywordTerm)]) : term;
}

/** `term`, with what `replace` gives in place of each variable. */
export function mapVariables(term: Term, replace: (variable: Term) => Term): Term {
  if (!term.open) return term;
  return term.form === 'variable'
    ? replace(term)
    : makeTerm(
        term,
        term.parts.map((part) => mapVariables(part, replace)),
      );
}

/** Every term within `term`, each once. */
export const termsWithin = (term: Term): Set<Term> => reachable([term], ({ parts }) => parts);

/** `term`, with `args` in place of `parameters`. */
export function withArguments(term: Term, parameters: readonly ts.Type[], args: readonly (Term | undefined)[]): Term {
  return mapVariables(term, (each) => {
    const index = parameters.indexOf(each.variable as ts.Type);
    return index < 0 ? each : (args[index] ?? refuse({ kind: 'free-variable', name: each.name }));
  });
}

/** The value of each type parameter. */
export type Assignment<V = Term> = Map<unknown, V>;

/** A term, or a key. */
interface Matchable<V> {
  readonly id: string;
  readonly head: string;
  readonly parts: readonly V[];
}

/** Whether `value` is `pattern` with some values for its type parameters, which are noted in `assignment`. */
export function matchTerm<V extends Matchable<V>>(pattern: Term, value: V, assignment: Assignment<V>): boolean {
  if (!pattern.free) return pattern.id === value.id;
  if (pattern.form === 'variable')
    return (assignment.get(pattern.variable) ?? assignment.set(pattern.variable, value).get(pattern.variable)!).id === value.id;
  const { head, parts } = pattern;
  return (
    head === value.head &&
    parts.length === value.parts.length &&
    parts.every((part, index) => matchTerm(part, value.parts[index]!, assignment))
  );
}
