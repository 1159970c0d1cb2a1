// The life of a subtree's injector. React may render a component and throw the result away, and may undo and redo its effects.
import { useEffect, useState } from 'react';
import type { Injector } from '../runtime/injector.js';
import { type Module, flatten } from '../runtime/rules/rule.js';

interface Subtree {
  readonly parent: Injector;
  readonly statements: readonly unknown[];
  readonly injector: Injector;
  /** The component that has mounted it. */
  owner?: object;
  isMounted: boolean;
  isDisposed: boolean;
}

const dispose = (injector: Injector): void => void injector.dispose().catch(console.error);

/** React gives no notice of a render that it has dropped, or of the end of one on a server. */
const dropped = new FinalizationRegistry(dispose);

/** By props. A first render that suspends loses its state, and its next try must find the objects that it was waiting for. */
const unmounted = new WeakMap<object, Subtree>();

function create(parent: Injector, rules: Module): Subtree {
  const subtree = {
    parent,
    statements: flatten(rules, undefined),
    injector: parent.child(rules),
    isMounted: false,
    isDisposed: false,
  };
  dropped.register(subtree, subtree.injector, subtree);
  return subtree;
}

function fits(subtree: Subtree | undefined, parent: Injector, rules: Module): subtree is Subtree {
  if (subtree?.parent !== parent || subtree.isDisposed) return false;
  const statements = flatten(rules, undefined);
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

/** A child of `parent` with the rules in `props`, which lives as long as the calling component has those rules. */
export function useSubtree(parent: Injector, props: { rules: Module }): Injector {
  const [owner] = useState({});
  const [kept, setKept] = useState(() => subtreeFor(parent, props));
  const subtree = fits(kept, parent, props.rules) ? kept : subtreeFor(parent, props);
  if (subtree !== kept) setKept(subtree);

  useEffect(() => {
    // It was disposed while the component was hidden, or the same element has been mounted twice.
    if (subtree.isDisposed || (subtree.owner ??= owner) !== owner) return setKept(create(parent, props.rules));
    subtree.isMounted = true;
    return () => {
      subtree.isMounted = false;
      // StrictMode and hot reload run the effect again at once. The cleanups of the components within it also go first.
      queueMicrotask(() => {
        if (subtree.isMounted || subtree.isDisposed) return;
        subtree.isDisposed = true;
        dropped.unregister(subtree);
        dispose(subtree.injector);
      });
    };
  }, [subtree]);
  return subtree.injector;
}
