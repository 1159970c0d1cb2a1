// Turns what was thrown while building into an error that says who asked.
import { type Fault, InjectionError, type Step, faultOf, problemOf } from '../errors.js';
import { nameOf, textOf } from '../keys/print.js';
import { errorOrigins } from '../process.js';
import { stepOf } from '../steps.js';
import { type Slot, edgesOf } from './model.js';

const origins = errorOrigins as WeakMap<object, Slot>;

/** The shortest chain from `root` to `goal`, or `goal` alone. */
function stepsBetween(root: Slot, goal: Slot): Step[] {
  const reached = new Map<Slot, [Step, Slot?]>([[root, [stepOf({ key: root.key }, root)]]]);
  for (const [slot] of reached) {
    if (reached.has(goal)) break;
    for (const [target, need] of edgesOf(slot)) if (!reached.has(target)) reached.set(target, [stepOf(need, target), slot]);
  }
  const steps: Step[] = [];
  for (let entry = reached.get(goal); entry; entry = entry[1] && reached.get(entry[1])) steps.push(entry[0]);
  return steps.length ? steps.reverse() : stepsBetween(goal, goal);
}

/** The error for a fault in `slot`, met while `root` was being provided. */
export function failure(fault: Fault, slot: Slot, root = slot, options?: { cause?: unknown }): InjectionError {
  const error = new InjectionError([problemOf(fault, stepsBetween(root, slot))], options);
  origins.set(error, slot);
  return error;
}

/** What to throw, when the code of `slot` threw `cause` while `root` was being provided. */
export function explain(cause: unknown, slot: Slot, root = slot): InjectionError {
  if (cause instanceof InjectionError) {
    // A plan that fails knows its own key, but not who asked.
    const [problem, another] = cause.problems;
    const isBare = !another && problem?.key === slot.key && problem.path.length === 1 && !('cause' in cause);
    const origin = origins.get(cause) ?? (isBare && slot);
    return origin ? failure(faultOf(cause), origin, root, cause) : cause;
  }
  const text = textOf(cause);
  // Engines give a stack overflow no code. No regular expression: V8 aborts if it has to compile one at the end of the stack.
  const fault: Fault =
    text.includes('call stack size') || text.includes('too much recursion')
      ? [
          'too-deep',
          `the stack overflowed while building ${nameOf(slot.key)}`,
          'Look for a constructor that asks a Provider for its own kind, or a chain of dependencies thousands deep.',
        ]
      : ['provision-failed', `building ${nameOf(slot.key)} threw ${text}`];
  return failure(fault, slot, root, { cause });
}
