// Opens scopes, and hands them their values.
import { NONE } from '../maps.js';
import { behind, isOpen, moveInto } from '../scopes/home.js';
import type { Home, Supplied } from '../scopes/model.js';
import { request } from '../scopes/requests.js';
import type { Scope } from '../scopes/scope.js';
import { close } from '../scopes/stop.js';
import type { BaseInjector } from './base-injector.js';
import { stateOf } from './layer-state.js';
import { checkSupplies } from './supplies.js';

/** @internal Gives a new `injector` once its eager objects are built. If one fails, those before it are stopped. */
export function orClose(injector: BaseInjector, buildEager: () => void): BaseInjector {
  try {
    buildEager();
  } catch (error) {
    void close(injector, [], true);
    throw error;
  }
  return injector;
}

/** @internal Opens a scope that is known to take these values. */
export function openChecked(injector: BaseInjector, scope: Scope, values: readonly Supplied[]): BaseInjector {
  const layer = injector.open();
  const opened = injector.within(scope, values);
  if (!injector.state.root.hasEagerScopes) return opened;
  return orClose(opened, () => {
    for (const slot of layer.chain.flatMap((each) => stateOf(each).eager)) if (slot.scope === scope) request(slot, opened);
  });
}

function openWith(injector: BaseInjector, scope: Scope, values: readonly Supplied[]): BaseInjector {
  checkSupplies(injector, scope, values, 'invalid-rule');
  return openChecked(injector, scope, values);
}

/** @internal What `openScope` does. */
export const openScope = (injector: BaseInjector, scope: Scope, values: readonly Supplied[]): BaseInjector =>
  values.length > 0 || scope?.opens !== true || injector.state.root.hasEagerScopes === true || !isOpen(injector)
    ? openWith(injector, scope, values)
    : injector.within(scope, NONE);

/** @internal What an open scope's `supply` does. */
export function supplyTo(injector: BaseInjector, values: readonly Supplied[]): void {
  const home = behind(injector);
  const all = [...home.supplied, ...values];
  checkSupplies(injector, home.scope!, all, 'duplicate-binding', home.supplied.length);
  home.supplied = all;
}

/** @internal Law 3: what `injector` is within `request`, which any injector of its family may have opened. */
export function joined(injector: BaseInjector, request: Home): Home {
  const opener = request.parent;
  if (opener === injector) return request;
  // A request that was opened before its session was known moves into that, so that its objects can hold the session's.
  const session = injector.nearest((each) => each.scope?.opens);
  if (session && session !== opener && !session.nearest((each) => each === request) && session.nearest((each) => each === opener))
    moveInto(request, session);
  const view = injector.within(undefined, NONE);
  view.fillIn = request;
  return view;
}
