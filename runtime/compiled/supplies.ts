import type { Key } from '../keys/key.js';
import type { Scope } from '../scopes/scope.js';
import type { Found } from './matching.js';

/** The rules that take a value from a scope, each with the id of its key. That of a template ends in `<`, or is empty. */
export type Supplies = readonly (readonly [rules: readonly Found[] | undefined, id: string])[];

export const isTaken = (supplies: Supplies, scope: Scope, { id }: Key): boolean =>
  supplies.some(
    ([rules, own]) => rules?.[0]?.rule.settings!.scope === scope && (/(^|<)$/.test(own) ? id.startsWith(own) : id === own),
  );
