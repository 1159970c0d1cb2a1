// The life of a subtree's injector. React may render a component and throw the result away, and may undo and redo its effects.
import * as React from 'react';
import type { Injector } from '../runtime/injector.js';
import type { Module } from '../runtime/rules/rule.js';
import type { BaseInjector } from '../runtime/provision/base-injector.js';
import { lifecycleOf } from '../runtime/scopes/home.js';

const { useEffect, useInsertionEffect, useState } = React;

/** Where there is no <Activity>, React does not clean up the insertion effects of a tree that it unmounts behind a fallback. */
const HAS_ACTIVITY = ['Activity', 'unstable_Activity'].some((name) => name in React);

/** What the context holds. A subtree is its own holder, so that it is not collected while React may still render within it. */
export interface Holder {
  readonly injector: Injector;
}

interface Subtree extends Holder {
  readonly parent: Injector;
  readonly statements: readonly unknown[];
  /** The component that has mounted it. */
  owner?: object;
  /** How many effects keep it alive. */
  holds: number;
  isStarted: boolean;
  isDisposed: boolean;
}

const dispose = (injector: Injector): void => void injector.dispose().catch(console.error);

/** React gives no notice of a render that it has dropped, or of the end of one on a server. */
const dropped = new FinalizationRegistry(dispose);

/** By props. A first render that suspends loses its state, and its next try must find the objects that it was waiting for. */
const unmounted = new WeakMap<object, Subtree>();

const contentOf = (injector: Injector, rules: Module): readonly unknown[] =>
  (injector as unknown as BaseInjector).contentOf(rules);

function create(parent: Injector, rules: Module): Subtree {
  const subtree = {
    parent,
    statements: contentOf(parent, rules),
    injector: parent.child(rules),
    holds: 0,
    isStarted: false,
    isDisposed: false,
  };
  // Its start is due. If it never mounts, what has not started gets no `onStop`.
  lifecycleOf(subtree.injector as unknown as BaseInjector).starts++;
  dropped.register(subtree, subtree.injector, subtree);
  return subtree;
}

function fits(subtree: Subtree | undefined, parent: Injector, rules: Module): subtree is Subtree {
  if (subtree?.parent !== parent || subtree.isDisposed) return false;
  const statements = contentOf(parent, rules);
  return statements.length === subtree.statements.length && statements.every((each, index) => each === subtree.statements[index]);
}

function subtreeFor(parent: Injector, props: { rules: Module }): Subtree {
  const waiting = unmounted.get(props);
  if (fits(waiting, parent, props.rules) && !waiting.owner) return waiting;
  const subtree = create(parent, props.rules);
  // On a server, one element may be rendered for many requests.
  if ('window' in globalThis) unmounted.set(props, subtree);
  return subtree;
}

/** Keeps the subtree until the function that it returns is called. */
function hold(subtree: Subtree): () => void {
  subtree.holds++;
  return () => {
    subtree.holds--;
    // Hot reload runs the effects again at once. The cleanups of the components within the subtree also go first.
    queueMicrotask(() => {
      if (subtree.holds > 0 || subtree.isDisposed) return;
      subtree.isDisposed = true;
      dropped.unregister(subtree);
      dispose(subtree.injector);
    });
  };
}

/** Law 5: starts the subtree, once. `onFailure` hears of a failure, unless that is only the unmount. */
function start(subtree: Subtree, onFailure: (error: unknown) => void): void {
  if (subtree.isStarted) return;
  subtree.isStarted = true;
  subtree.injector.start().then(
    () => lifecycleOf(subtree.injector as unknown as BaseInjector).starts--,
    (error) => subtree.isDisposed || onFailure(error),
  );
}

/** A child of `parent` with the rules in `props`, which lives as long as the calling component has those rules. */
export function useSubtree(parent: Injector, props: { rules: Module }): Holder {
  const [owner] = useState({});
  const [failure, setFailure] = useState<[unknown]>();
  if (failure) throw failure[0];
  const [kept, setKept] = useState(() => subtreeFor(parent, props));
  const subtree = fits(kept, parent, props.rules) ? kept : subtreeFor(parent, props);
  if (subtree !== kept) setKept(subtree);

  // React keeps an insertion effect while <Activity> hides the component, as it keeps the component's state.
  useInsertionEffect(() => ((subtree.owner ??= owner) === owner && HAS_ACTIVITY ? hold(subtree) : undefined), [subtree]);
  // This one ends later, with the effects of the components within it, whose cleanups may use their objects.
  useEffect(() => {
    // The same element may have been mounted in two places, and the other has this subtree.
    if (subtree.owner !== owner) return setKept(create(parent, props.rules));
    start(subtree, (error) => setFailure([error]));
    return hold(subtree);
  }, [subtree]);
  return subtree;
}
