// Disposal, for a plain graph. Its objects are built in one go, each after those that it holds, so they stop in the reverse order.
import { InjectionError, shortError } from '../errors.js';
import { textOf } from '../keys/print.js';
import { NONE } from '../maps.js';
import { alreadyOwned } from '../process.js';
import { callDisposer, claim, disposerOf, markOwned } from '../scopes/disposers.js';
import type { Home, Hook, Slot } from '../scopes/model.js';
import type { Found } from './matching.js';
import { type Family, PlainHome } from './plain-scopes.js';

/** A parent knows of a scope only while that has something to stop, so any other can be collected. */
function updateParent(home: PlainHome): void {
  const { parent, stops, scopes } = home;
  if (!parent) return;
  (parent.scopes ??= new Set())[stops?.length || scopes?.size ? 'add' : 'delete'](home);
  updateParent(parent);
}

function keep(home: PlainHome, value: unknown, hook: Hook | false): void {
  if (!hook) return;
  (home.stops ??= []).push([value, hook]);
  updateParent(home);
}

async function stopAll(home: PlainHome, causes: unknown[]): Promise<void> {
  // It must be closing before any hook runs.
  await Promise.resolve();
  for (const scope of [...(home.scopes ?? [])].reverse()) await (scope.closing ??= stopAll(scope, causes));
  for (let stop; (stop = home.stops?.at(-1)); home.stops!.pop()) {
    try {
      await stop[1](stop[0]);
    } catch (cause) {
      causes.push(cause);
    }
  }
  updateParent(home);
}

/** Where each scoped value is a new object of a class, its home owns it. */
export const disposing: Partial<Family> = {
  note: (home, value, onStop) => keep(home, value, onStop ?? (disposerOf(value) && callDisposer)),
  async dispose(home) {
    const causes: unknown[] = [];
    await (home.closing ??= stopAll(home, causes));
    const problems = causes.flatMap((cause) => shortError('hook-failed', `stopping threw ${textOf(cause)}`).problems);
    if (causes.length) throw new InjectionError(problems, { cause: causes[0] });
  },
};

/** Law 7, beside `disposing`: a factory may give an object that has an owner already, or that was made elsewhere. */
export function claiming(rules: readonly Found[][] = []): Partial<Family> {
  for (const { rule } of rules.flat()) markOwned(rule.value);
  return {
    note(home, value, onStop) {
      const known = Object(value) === value && home.stops?.find(([own]) => own === value);
      if (known) return void (known[1] = onStop ?? known[1]);
      const isOwn = !(value instanceof PlainHome) && claim({ needs: NONE } as unknown as Slot, home as unknown as Home, value);
      const stop = async (): Promise<unknown> => {
        try {
          return await (onStop ?? callDisposer)(value);
        } finally {
          alreadyOwned.delete(value as object);
        }
      };
      keep(home, value, isOwn ? stop : (onStop ?? false));
    },
  };
}
