// React keeps nothing of a component that suspends before it has mounted. So where a component suspends on a promise of its
// `RulesProvider`'s own, and the boundary is further up, each try makes a new child, a new promise, and then another try.
import { useEffect, useId, useLayoutEffect, useState, useSyncExternalStore } from 'react';
import { remember } from '../runtime/maps.js';

/** React does not say that it has dropped a try. Fewer than this are usual: a render is cut into slices, or waits for other data. */
const MOST_TRIES = 4;

interface Tries {
  count: number;
  /** Whether the code that is running has been counted. Siblings belong to one try. */
  isCounted: boolean;
}

/** For each parent, the tries of its providers since one has mounted. */
const triesWithin = new WeakMap<object, Map<string, Tries>>();

function countTry(parent: object, place: string): number {
  const places = remember(triesWithin, parent, () => new Map<string, Tries>());
  const tries = remember(places, place, () => ({ count: 0, isCounted: false }));
  if (!tries.isCounted) {
    tries.isCounted = true;
    tries.count++;
    queueMicrotask(() => (tries.isCounted = false));
  }
  return tries.count;
}

const neverChanges = () => (): void => {};

/** Whether a provider may render its children. After too many tries it mounts without them, so that React keeps it when they suspend. */
export function useMayRenderChildren(parent: object): boolean {
  const isOnServer = !('window' in globalThis);
  const isHydrating = useSyncExternalStore(
    neverChanges,
    () => false,
    () => true,
  );
  // Only hydration gives a place the same id at each try.
  const id = useId();
  const [mayRender, setMayRender] = useState(() => isOnServer || countTry(parent, isHydrating ? id : '') <= MOST_TRIES);
  (isOnServer ? useEffect : useLayoutEffect)(() => {
    triesWithin.delete(parent);
    setMayRender(true);
  }, []);
  return mayRender;
}
