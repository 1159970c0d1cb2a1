import type * as ts from 'typescript';

/** Why something has no key or description. wording.ts puts each into words. */
export type Reason =
  | { readonly kind: 'error-type' }
  | { readonly kind: 'top-type'; readonly type: string }
  | { readonly kind: 'unnameable'; readonly type: string }
  | { readonly kind: 'nameless-package'; readonly type: string; readonly folder: string }
  | { readonly kind: 'escaped-class'; readonly name: string }
  | { readonly kind: 'empty-intersection' }
  | { readonly kind: 'opaque-factory' }
  | { readonly kind: 'not-a-factory-type'; readonly type: string }
  | { readonly kind: 'free-variable'; readonly name: string }
  | { readonly kind: 'component-parameter'; readonly name: string }
  | { readonly kind: 'shadowed-key'; readonly name: string; readonly parameter: string }
  | { readonly kind: 'not-substitutable'; readonly type: string }
  | { readonly kind: 'missing-type-arguments'; readonly name: string }
  | { readonly kind: 'primitive-alias'; readonly alias: string; readonly primitive: string }
  | { readonly kind: 'overloaded'; readonly name: string }
  | { readonly kind: 'too-deep' }
  | { readonly kind: 'misplaced-mark'; readonly mark: 'injectable' | 'injected' | 'onStart' | 'onStop' }
  | { readonly kind: 'unmovable-options' }
  | { readonly kind: 'unfit-target'; readonly target: string; readonly type: string }
  | { readonly kind: 'template-not-inline' }
  | { readonly kind: 'glob-not-literal' }
  | { readonly kind: 'glob-matches-nothing'; readonly glob: string }
  | { readonly kind: 'option-not-literal' }
  | { readonly kind: 'unloadable'; readonly name: string }
  | { readonly kind: 'script-file' };

export interface Failure {
  readonly reason: Reason;
  readonly node: ts.Node;
  /** The parameter at fault, where `node` is not that parameter. */
  readonly parameter?: string | undefined;
}

/** Carries a reason out of a deep walk, to the nearest place that knows which node to blame. */
export class Refusal extends Error {
  constructor(
    readonly reason: Reason,
    readonly node?: ts.Node,
    readonly parameter?: string,
    /** Further refusals, found along with this one. */
    readonly others: readonly Refusal[] = [],
  ) {
    super(reason.kind);
  }
}

export function refuse(reason: Reason, node?: ts.Node): never {
  throw new Refusal(reason, node);
}

/** What `compute` gives, or nothing if it refuses. */
export function unlessRefused<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
