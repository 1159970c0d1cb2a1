import type { Lifetime } from '../keys/built-in.js';
import { behind, lifecycleOf, phaseOf, updateParent } from './home.js';
import type { Home } from './model.js';

// The runtime is compiled without the types of any host.
declare const AbortController: new () => { readonly signal: AbortSignal; abort(): void };

/** @internal The `Lifetime` of an object that is built for `asked`. A home pays for its signal only once that is read. */
export const lifetimeOf = (asked: Home): Lifetime => ({
  get signal() {
    const home = behind(asked);
    const controller = (lifecycleOf(home).controller ??= new AbortController());
    if (phaseOf(home)) controller.abort();
    else updateParent(home);
    return controller.signal;
  },
});
