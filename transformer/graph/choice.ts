// A value that depends on conditions which the build can't decide, as a decision diagram. Equal diagrams are one object, so
// `flag && !flag` is `false`, and a parameter that a thousand calls pass the same value for is that one value.
import { remember } from '../../runtime/maps.js';
import { reachable } from '../analysis/reachable.js';

export class Never {
  declare private readonly never: true;
}

/** Stands where the program throws, or does not come. */
export const NEVER = new Never();

export type Choice<T> = T | Never | Branch<T>;

/** The combinations of conditions under which something is so. It holds no `NEVER`. */
export type Guard = Choice<boolean>;

/** How some conditions fall. Any other one holds. */
export type Assignment = Map<Condition, boolean>;

/** Thrown when a diagram outgrows what a build should wait for. */
export class TooComplex extends Error {}

const MOST_STEPS = 100_000;

let count = 0;

/** One question that is answered with yes or no. `subject` says what it is about. */
export class Condition<Subject = unknown> {
  readonly order: number;
  private readonly branches = new Map<unknown, Map<unknown, Branch<unknown>>>();

  /** One that `comesFirst` is asked before all others so far, so it is cheap to choose by it among values that are already read. */
  constructor(
    readonly subject: Subject,
    readonly comesFirst = false,
  ) {
    this.order = comesFirst ? -++count : count++;
  }

  get holds(): Guard {
    return this.branch(true, false);
  }

  /** `yes` and `no` must depend only on later conditions. */
  branch<T>(yes: Choice<T>, no: Choice<T>): Choice<T> {
    if (yes === no) return yes;
    const known = remember(this.branches, yes, () => new Map<unknown, Branch<unknown>>());
    return remember(known, no, () => new Branch(this, yes, no)) as Branch<T>;
  }
}

export class Branch<T> {
  readonly id = count++;

  constructor(
    readonly condition: Condition,
    readonly yes: Choice<T>,
    readonly no: Choice<T>,
  ) {}
}

export const isBranch = <T>(choice: Choice<T>): choice is Branch<T> => choice instanceof Branch;

const orderOf = (choice: unknown): number => (isBranch(choice) ? choice.condition.order : Infinity);

type Results<T> = Map<unknown, Map<unknown, Choice<T>>>;

/** `guard ? yes : no` */
export function when<T>(guard: Guard, yes: Choice<T>, no: Choice<T>): Choice<T> {
  let known: Map<unknown, Results<T>> | undefined;
  let steps = 0;
  const step = (test: Guard, a: Choice<T>, b: Choice<T>): Choice<T> => {
    if (!isBranch(test) || a === b) return test === true ? a : b;
    const first = [test, a, b].reduce((one, other) => (orderOf(other) < orderOf(one) ? other : one)) as Branch<unknown>;
    const { condition } = first;
    const side = <V>(choice: Choice<V>, name: 'yes' | 'no'): Choice<V> =>
      isBranch(choice) && choice.condition === condition ? choice[name] : choice;
    const half = (name: 'yes' | 'no'): Choice<T> => step(side(test, name), side(a, name), side(b, name));
    const results = remember(
      remember((known ??= new Map<unknown, Results<T>>()), test, (): Results<T> => new Map()),
      a,
      () => new Map<unknown, Choice<T>>(),
    );
    if (++steps > MOST_STEPS) throw new TooComplex();
    if (!results.has(b)) results.set(b, condition.branch(half('yes'), half('no')));
    return results.get(b) as Choice<T>;
  };
  return step(guard, yes, no);
}

/** As `when`, and it computes only the sides that can be taken. */
export const choose = <T>(guard: Guard, yes: () => Choice<T>, no: () => Choice<T>): Choice<T> =>
  guard === true ? yes() : guard === false ? no() : when(guard, yes(), no());

export const not = (guard: Guard): Guard => when(guard, false, true);
// From the right, since later guards tend to be on later conditions, and that order leaves those as they are.
export const and = (...guards: Guard[]): Guard => guards.reduceRight((all, each) => when(each, all, false), true);
export const or = (...guards: Guard[]): Guard => guards.reduceRight((any, each) => when(each, true, any), false);
export const implies = (guard: Guard, other: Guard): boolean => when(guard, other, true) === true;

/** Puts what `replace` gives in the place of each value. It is called once for each. */
export function flatMap<T, R>(choice: Choice<T>, replace: (value: T) => Choice<R>, never: Choice<R> = NEVER): Choice<R> {
  if (!isBranch(choice)) return choice instanceof Never ? never : replace(choice);
  const known = new Map<unknown, Choice<R>>([[NEVER, never]]);
  const visit = (each: Choice<T>): Choice<R> => {
    if (!known.has(each))
      known.set(each, isBranch(each) ? when(each.condition.holds, visit(each.yes), visit(each.no)) : replace(each as T));
    return known.get(each) as Choice<R>;
  };
  return visit(choice);
}

/** The same, for each combination of several values. */
export function flatMapAll<T, R>(choices: readonly Choice<T>[], replace: (values: T[]) => Choice<R>): Choice<R> {
  const next = (taken: T[], guard: Guard): Choice<R> => {
    if (taken.length === choices.length) return replace(taken);
    const choice = when(guard, choices[taken.length] as Choice<T>, NEVER);
    const guards = isBranch(choice) && taken.length + 1 < choices.length ? alternativesOf(choice) : undefined;
    return flatMap(choice, (value) => next([...taken, value], guards?.get(value) ?? guard));
  };
  return next([], true);
}

/** Where the value passes `test`. */
export const where = <T>(choice: Choice<T>, test: (value: T) => Guard = () => true): Guard => flatMap(choice, test, false);

/** Each value, with where it is the one. With `isWhole`, a part of the diagram may count as one value. */
export function alternativesOf<T>(choice: Choice<T>, isWhole?: (branch: Branch<T>) => boolean): Map<T, Guard> {
  const known = new Map<unknown, Map<T, Guard>>();
  const visit = (each: Choice<T>): Map<T, Guard> =>
    remember(known, each, () => {
      if (!isBranch(each) || isWhole?.(each)) return new Map(each === NEVER ? [] : [[each as T, true]]);
      const [yes, no] = [visit(each.yes), visit(each.no)];
      const guardOf = (value: T): Guard => each.condition.branch(yes.get(value) ?? false, no.get(value) ?? false);
      return new Map([...yes.keys(), ...no.keys()].map((value) => [value, guardOf(value)]));
    });
  return visit(choice);
}

/** Any one of `values`. New conditions about `subject` say which. */
export function oneOf<T>(values: readonly Choice<T>[], subject: unknown, comesFirst?: boolean): Choice<T> {
  const bits: Condition[] = [];
  const among = (from: number, to: number, depth: number): Choice<T> => {
    if (to - from < 2) return to > from ? (values[from] as Choice<T>) : NEVER;
    const { holds } = (bits[depth] ??= new Condition(subject, comesFirst));
    const middle = (from + to + 1) >> 1;
    return when(holds, among(from, middle, depth + 1), among(middle, to, depth + 1));
  };
  return among(0, values.length, 0);
}

const partsOf = (choices: unknown[]): unknown[] => [...reachable(choices, (each) => (isBranch(each) ? [each.yes, each.no] : []))];

/** The conditions that any of these depend on. */
export const conditionsOf = (...choices: unknown[]): Set<Condition> =>
  new Set(partsOf(choices).flatMap((each) => (isBranch(each) ? each.condition : [])));

export const valuesOf = <T>(choice: Choice<T>): Set<T> =>
  new Set(partsOf([choice]).filter((each): each is T => !isBranch(each) && each !== NEVER));

/** The value under one assignment. */
export function valueUnder<T>(assignment: Assignment, choice: Choice<T>): T | Never {
  while (isBranch(choice)) choice = (assignment.get(choice.condition) ?? true) ? choice.yes : choice.no;
  return choice;
}

/** Adds to `assignment` until `guard` holds, however the other conditions fall. If it can't, it adds nothing. */
export function satisfy(assignment: Assignment, guard: Guard, failed = new Set<Guard>()): boolean {
  if (!isBranch(guard) || failed.has(guard)) return guard === true;
  const { condition, yes, no } = guard;
  const given = assignment.get(condition);
  for (const holds of given === undefined ? [true, false] : [given])
    if (satisfy(assignment, holds ? yes : no, failed)) return !!assignment.set(condition, holds);
  failed.add(guard);
  return false;
}
