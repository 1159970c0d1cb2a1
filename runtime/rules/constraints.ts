// The constraints of a template's type parameters. Only the compiler can tell whether a type meets one, so each compiled
// file says which of its types do not. A program that has no constraints never loads this.
import { keyword, variable } from '../composition/intern.js';
import { substitute } from '../composition/substitute.js';
import { InjectionError } from '../errors.js';
import type { ConstraintsOf } from '../graph/markers.js';
import type { Constraint, Key } from '../keys/key.js';
import { remember } from '../maps.js';
import { failedPlaces, listedConstraints, misfitIds } from '../process.js';

/**
 * A constraint. Variable `n` of its key is the template's type parameter `n`. It `widens` if a type that fails it with `any` for each
 * variable fails it with all other values too.
 */
export type Bound = readonly [key: Key, text: string, widens: boolean, ...forCompilers: unknown[]];

/** @internal Whether the type of one key is known not to be assignable to that of another. */
export type Judge = (value: Key, bound: Key) => boolean;

/** @internal A key's id in a verdict. That is the same for each evaluation of a local class. */
export const verdictId = ({ id }: Key): string => id.replace(/(~\d+)@(read)?\d+/g, '$1@');

/** Notes that none of the types with the ids `types` is assignable to any of those with the ids `constraints`. */
export function misfits(constraints: readonly string[], types: readonly string[]): void {
  for (const constraint of constraints)
    for (const type of types) remember(misfitIds, constraint, () => new Set<string>()).add(type);
}

/** Notes the places of some constraints, by their ids, in the list `list`. The file that has their templates says this. */
export function listed(list: string, places: Readonly<Record<string, number>>): void {
  for (const [id, place] of Object.entries(places))
    remember(listedConstraints, id, () => new Map<string, number>()).set(list, place);
}

/** As `misfits`, for constraints in a list: bit `n` of `places`, which is in hexadecimal, stands for the one at place `n`. */
export function fails(list: string, places: string, types: readonly string[]): void {
  for (const type of types) failedPlaces.set(`${list} ${type}`, BigInt(`0x${places}`));
}

function byVerdicts(value: Key, bound: Key): boolean {
  const [type, constraint] = [verdictId(value), verdictId(bound)];
  const isFailed = ([list, place]: [string, number]): unknown =>
    ((failedPlaces.get(`${list} ${type}`) ?? 0n) >> BigInt(place)) & 1n;
  return !!misfitIds.get(constraint)?.has(type) || [...(listedConstraints.get(constraint) ?? [])].some(isFailed);
}

/** @internal A constraint with these values for its variables. Nothing, if only the compiler could compute that. */
export function instanceOf(bound: Key, values: readonly (Key | undefined)[]): Key | undefined {
  try {
    return substitute(bound, values);
  } catch (error) {
    if (error instanceof InjectionError) return undefined;
    throw error;
  }
}

function constraintOf([bound, text, widens]: Bound, variables: readonly Key[], isMisfit: Judge): Constraint {
  const fallback = widens ? keyword('any') : undefined;
  const widest = instanceOf(
    bound,
    variables.map(() => fallback),
  );
  return {
    text,
    widest,
    refuses(value, assignment) {
      // Templates are compared, and checked, with their variables for values. One fits if its own constraint does.
      if (value.open) {
        const own = value.constraint;
        return !own || (!!own.widest && !!widest && isMisfit(own.widest, widest));
      }
      // A variable of a template around this one is looked up by its head.
      const byHead = Object.fromEntries([...assignment].map(([{ head }, each]) => [head, each]));
      const exact = instanceOf(
        bound,
        Object.assign(
          variables.map((each) => assignment.get(each) ?? fallback),
          byHead,
        ),
      );
      return [widest, exact].some((each) => each && isMisfit(value, each));
    },
  };
}

/** @internal `tag` sets these variables apart from those that another judge decides on. */
export function constrainedBy(bounds: readonly (Bound | null)[], isMisfit: Judge, tag = ''): ConstraintsOf {
  return (plain) => {
    // Two templates on one line may have the same plain variables.
    const all = bounds.map((each) => each?.[0].id).join();
    const variables = plain.map(({ head, name }) => variable(`${head}${tag}:${all}`, name));
    bounds.forEach((bound, index) => bound && (variables[index]!.constraint = constraintOf(bound, variables, isMisfit)));
    return variables;
  };
}

/** Gives a template its constraints: for each type parameter, its bound or `null`. */
export const constrain = (bounds: readonly (Bound | null)[]): ConstraintsOf => constrainedBy(bounds, byVerdicts);
