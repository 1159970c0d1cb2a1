// Whether a type meets a constraint, by the checker's own assignability.
import type { ConstraintsOf } from '../../runtime/graph/markers.js';
import type { Key } from '../../runtime/keys/key.js';
import { type Bound, constrainedBy } from '../../runtime/rules/constraints.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { typeOfKey } from './types-of-keys.js';

/** Nothing, if the type of either key is not known. */
export function meets(compiler: Compiler, value: Key, bound: Key): boolean | undefined {
  const [source, target] = [typeOfKey(compiler, value), typeOfKey(compiler, bound)];
  return source && target && compiler.checker.isTypeAssignableTo(source, target);
}

/** Whether `value` meets `bound`, if that can be told. */
export interface Question {
  readonly value: Key;
  readonly bound: Key;
  readonly meets: boolean | undefined;
}

const questionsOf = memoised((_compiler, _: void): Question[] => []);

/** What `compute` gives, and what it has asked of the constraints that `judgedBy` made. */
export function questionsDuring<T>(compiler: Compiler, compute: () => T): [T, Question[]] {
  const { length } = questionsOf(compiler);
  return [compute(), questionsOf(compiler).splice(length)];
}

/** Constraints for the graph check, which asks the checker where the runtime would look up a verdict. */
export function judgedBy(compiler: Compiler, bounds: readonly (Bound | null)[]): ConstraintsOf {
  // Variables are keys, and keys are never freed.
  const held = new WeakRef(compiler);
  const isMisfit = (value: Key, bound: Key): boolean => {
    const current = held.deref();
    if (!current || bound.open) return false;
    const verdict = meets(current, value, bound);
    questionsOf(current).push({ value, bound, meets: verdict });
    return verdict === false;
  };
  return constrainedBy(bounds, isMisfit, `~${compiler.options['configFilePath'] as string}`);
}
