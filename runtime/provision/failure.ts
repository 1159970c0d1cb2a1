// Turns what was thrown while building into an error that says who asked.
import { type Fault, InjectionError, type Step, faultOf, problemOf } from '../errors.js';
import { type CheckedNode, stepOf } from '../graph/model.js';
import { describe, nameOf } from '../keys/print.js';
import { errorOrigins } from '../process.js';
import { lateTargetsOf } from './producer.js';

const origins = errorOrigins as WeakMap<object, [Fault, CheckedNode, { cause?: unknown } | undefined]>;

/** The shortest chain from `root` to `goal`, or `goal` alone. */
function stepsBetween(root: CheckedNode, goal: CheckedNode): Step[] {
  const reached = new Map<CheckedNode, [Step, CheckedNode?]>([[root, [stepOf({ key: root.key }, root)]]]);
  for (const [node] of reached) {
    const reach = (target: CheckedNode, step: Step): unknown => reached.has(target) || reached.set(target, [step, node]);
    node.targets.forEach((target, index) => reach(target, stepOf(node.plan.dependencies[index]!, target)));
    for (const [key, target] of lateTargetsOf(node)) reach(target, { key, note: 'inject' });
    if (reached.has(goal)) break;
  }
  const steps: Step[] = [];
  for (let entry = reached.get(goal); entry; entry = entry[1] && reached.get(entry[1])) steps.push(entry[0]);
  return steps.length ? steps.reverse() : [stepOf({ key: goal.key }, goal)];
}

/** The error for a fault in `node`, met while `root` was being provided. */
export function failure(fault: Fault, node: CheckedNode, root = node, options?: { cause?: unknown }): InjectionError {
  const error = new InjectionError([problemOf(fault, stepsBetween(root, node))], options);
  origins.set(error, [fault, node, options]);
  return error;
}

/** What to throw, when the code of `node` threw `cause` while `root` was being provided. */
export function explain(cause: unknown, node: CheckedNode, root: CheckedNode): InjectionError {
  const origin = origins.get(cause as object);
  if (origin) return failure(origin[0], origin[1], root, origin[2]);
  if (cause instanceof InjectionError) {
    // A plan that fails knows its own key, but not who asked.
    const [problem, another] = cause.problems;
    const bare = !another && problem?.key === node.key && problem.path.length === 1 && !('cause' in cause);
    return bare ? failure(faultOf(cause), node, root) : cause;
  }
  const text = describe(cause);
  // No regular expression: V8 aborts the process if it has to compile one at the end of the stack.
  const fault: Fault =
    text.includes('call stack size') || text.includes('too much recursion')
      ? [
          'too-deep',
          `the stack overflowed while building ${nameOf(node.key)}`,
          'Look for a constructor that asks a Provider for its own kind, or a chain of dependencies thousands deep.',
        ]
      : ['provision-failed', `building ${nameOf(node.key)} threw ${text}`];
  return failure(fault, node, root, { cause });
}
