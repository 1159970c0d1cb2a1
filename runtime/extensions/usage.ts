// How an extension tells the graph check what its arguments are. The check calls the real function while compiling, with
// a dummy for each argument that only a running program would have.

import type { Node } from '../extension.js';
import type { Key, Rule } from '../types.js';

export type ArgumentKind =
  /** A function, or a value, that the rule stores and does not look into. */
  | 'code'
  /** A function that an injector calls, with its parameters injected. */
  | 'factory'
  | 'object'
  | 'class'
  /** A class, or a key; either way, the rule is about that key. */
  | 'class or key'
  | 'scope'
  | 'position'
  | 'module'
  | 'module or key'
  /** A module that gets a layer of its own. */
  | 'private module'
  /** A module that replaces rules of the argument before it. */
  | 'replacements'
  /** A map's entry, which is compared with other entries. */
  | 'entry'
  | 'provider of any key'
  /** Options that only the transformer reads. Older compiled code may have keys in their place. */
  | 'keys or nothing'
  /** An object of options, with this one flag. */
  | { readonly flag: string };

export interface Usage {
  /** The arguments that a caller writes. The rest are filled by the transformer. */
  readonly arguments?: readonly ArgumentKind[];
  /** The methods of the result, if that is not a binding. */
  readonly methods?: Readonly<Record<string, readonly ArgumentKind[]>>;
  readonly returnsArray?: boolean;
  /** Whether the rule may change what serves a key that it does not name. */
  readonly changesAnyKey?: boolean;
}

/** Lets the graph check follow the calls of `fn`. */
export const checkedAs = (fn: object, usage: Usage): object => Object.assign(fn, { usage });

/** What a node of one of these extensions does, as data that the build can write out as code. */
export type Meaning =
  | {
      readonly kind: 'array' | 'set' | 'map' | 'map of sets';
      readonly lazy: boolean;
      readonly permitDuplicates: boolean;
      readonly elements: () => Node[];
    }
  | { readonly kind: 'collect'; readonly keys: readonly Key[] }
  | { readonly kind: 'assisted'; readonly method: string | null }
  /** An argument of the call of an assisted factory. */
  | { readonly kind: 'argument'; readonly position: number };

export const meanings = new WeakMap<Node, Meaning>();

export const withMeaning = (node: Node, meaning: Meaning): Node => (meanings.set(node, meaning), node);

/** Lets a compiled injector see into a rule that holds other rules. `name` is that of the function, and `args` were given to it. */
export const holding = (rule: Rule, name: string, ...args: unknown[]): Rule =>
  Object.assign(rule, { 'typekey.call': [name, args] });
