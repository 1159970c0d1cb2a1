// The way in from users' code to a slot: which home answers, and whether it still does.
import { type Fault, fail } from '../errors.js';
import { NONE } from '../maps.js';
import { context } from './context.js';
import { asAsked, currentHome, isAway, withCurrent } from './current-scope.js';
import { explain } from './failure.js';
import { behind, isOpen, openScopeOf, phaseOf } from './home.js';
import { type Getter, type Home, Phase, type Slot } from './model.js';
import { isServer } from './order.js';
import { isStopping } from './tasks.js';

export const disposedFault: Fault = ['disposed', 'this injector or scope has been disposed'];

/** Calls a getter on behalf of `slot`, and words what it throws. */
export function run(slot: Slot, home: Home, get: Getter): unknown {
  const { frame, store } = context;
  // In V8, writing a young object into an old one costs as much as building a small class.
  if (slot.inert === false) context.store = home;
  try {
    return get(home);
  } catch (error) {
    throw explain(error, context.frame === frame ? slot : context.frame!.slot, slot);
  } finally {
    if (context.frame !== frame) context.frame = frame;
    if (context.store !== store) context.store = store;
  }
}

/** A child that has ended gives nothing, even in a request of its family that goes on. */
export const phaseFor = (home: Home, slot?: Slot): Phase => Math.max(phaseOf(home), phaseOf(slot?.owner));

/**
 * Law 6: a home that is closing refuses outsiders, and still serves its own objects. Those ask through a provider that they
 * hold, which `isHeld` says; from a stop hook; or through the injector, while the server that holds it stops.
 */
export function admit(home: Home, slot?: Slot, isHeld?: boolean): void {
  const phase = phaseFor(home, slot);
  if (phase === Phase.Open) return;
  if (phase === Phase.Closed || !(isHeld || isStopping() || isServer(behind(home).lifecycle?.stoppingNow)))
    fail(disposedFault, slot?.key);
}

/** Law 2: the home that is asked answers. The current scope counts only if `slot` needs one that is not open there. */
function filledIn(slot: Slot, asked: Home): Home {
  return slot.holds.some((scope) => scope.opens && !openScopeOf(asked, scope)) ? withCurrent(asked) : asked;
}

/** The home that answers a request to `asked` for `slot`. */
export function answerer(slot: Slot, asked: Home, isHeld?: boolean): Home {
  const home = slot.holds === NONE || currentHome() === undefined ? asked : filledIn(slot, asked);
  if (!isOpen(home) || slot.owner.parent !== undefined) admit(home, slot, isHeld);
  return home;
}

const runAsAsked = (slot: Slot, home: Home): unknown => asAsked(home, () => run(slot, home, slot.get));

function requestWithCare(slot: Slot, asked: Home, isHeld?: boolean): unknown {
  const home = answerer(slot, asked, isHeld);
  const value = slot.ready === true ? slot.value : isAway(home) ? runAsAsked(slot, home) : run(slot, home, slot.get);
  if (slot.inert === true && !slot.owner.parent) slot.safeIn = slot.holds.length < 2 && (slot.holds[0] ?? true);
  return value;
}

/** What `get` does, on an injector or a provider. */
export function request(slot: Slot, asked: Home, isHeld?: boolean): unknown {
  const { safeIn } = slot;
  const isSafe = (safeIn === true || safeIn === asked.scope) && isOpen(asked);
  return isSafe ? slot.get(asked) : requestWithCare(slot, asked, isHeld);
}
