import type { Statement } from '../graph/model.js';

declare const rule: unique symbol;

/** What `bind`, `forAll`, `decorate` and their kin return. It never changes, and does nothing until an injector is given it. */
export interface Rule {
  readonly [rule]: true;
}

/** A rule, or an array of modules. `false` and `undefined` are skipped, and a rule that is reached twice counts once. */
export type Module = Rule | readonly Module[] | false | undefined;

/** Holds a rule's statements. A string, so that rules pass between copies of typekey. */
export const STATEMENTS = 'typekey.statements';

/** Holds what a binding has recorded. */
export const RECORD = 'typekey.binding';

/** On a rule that holds other rules: the name of the function that made it, and its arguments. A compiled injector reads those. */
export const CALL = 'typekey.call';

/**
 * Makes a rule from statements. The graph check can't run an extension, so it reads `checkAs` instead, which should return
 * ordinary rules that provide and need the same keys. That function is never called.
 */
export function defineRule<S extends Statement>(statements: S | readonly S[], checkAs?: () => Module): Rule;
export function defineRule(statements: Statement | readonly Statement[]): Rule {
  return { [STATEMENTS]: [statements].flat() } as unknown as Rule;
}
