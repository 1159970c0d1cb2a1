import type { Lifetime } from '../keys/built-in.js';
import { behind, keepersOf, lifecycleOf, phaseOf, updateParent } from './home.js';
import type { Home } from './model.js';

// The runtime is compiled without the types of any host.
declare const AbortController: new () => { readonly signal: AbortSignal; abort(): void };
declare const AbortSignal: { any(signals: AbortSignal[]): AbortSignal };

function signalOf(home: Home): AbortSignal {
  const controller = (lifecycleOf(home).controller ??= new AbortController());
  if (phaseOf(home)) controller.abort();
  else updateParent(home);
  return controller.signal;
}

/** @internal The `Lifetime` of an object of `owner` that is built for `asked`. A home pays for its signal only once that is read. */
export function lifetimeOf(owner: Home, asked: Home): Lifetime {
  let signal: AbortSignal | undefined;
  return {
    get signal() {
      const home = behind(asked);
      const isWithin = home.nearest((each) => each === owner);
      return (signal ??= isWithin ? signalOf(home) : AbortSignal.any(keepersOf({ owner }, home).map(signalOf)));
    },
  };
}
