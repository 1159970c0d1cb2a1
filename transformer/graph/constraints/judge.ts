// Whether a type meets a constraint, by the checker's own assignability.
import type { ConstraintsOf } from '../../../runtime/graph/markers.js';
import type { Key } from '../../../runtime/keys/key.js';
import { type Bound, constrainedBy } from '../../../runtime/rules/constraints.js';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { typeOfKey } from './types-of-keys.js';

/** Nothing, if the type of either key is not known. */
export function meets(compiler: Compiler, value: Key, bound: Key): boolean | undefined {
  const [source, target] = [typeOfKey(compiler, value), typeOfKey(compiler, bound)];
  return source && target && compiler.checker.isTypeAssignableTo(source, target);
}

/** Hears of a verdict: whether `value` meets `bound`, if that can be told. */
export type Listener = (value: Key, bound: Key, verdict: boolean | undefined) => void;

/** Those who hear of each verdict that the graph check asks for. */
export const listenersOf = memoised((_compiler, _: void) => new Set<Listener>());

/** Constraints for the graph check, which asks the checker where the runtime would look up a verdict. */
export function judgedBy(compiler: Compiler, bounds: readonly (Bound | null)[]): ConstraintsOf {
  // Variables are keys, and keys are never freed.
  const held = new WeakRef(compiler);
  const isMisfit = (value: Key, bound: Key): boolean => {
    const current = held.deref();
    if (!current || bound.open) return false;
    const verdict = meets(current, value, bound);
    for (const listener of listenersOf(current)) listener(value, bound, verdict);
    return verdict === false;
  };
  return constrainedBy(bounds, isMisfit, `~${compiler.options['configFilePath'] as string}`);
}
