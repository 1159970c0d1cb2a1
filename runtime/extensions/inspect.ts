import { type Node, type Site, survey } from '../extension.js';
import type { Injector, Key, Module, Problem, Scope } from '../types.js';

/** Describes one binding, for `inspect` and the listeners: its key, its scope, what it needs, and where it came from. */
export interface BindingInfo {
  readonly key: Key;
  readonly scope: Scope;
  readonly dependencies: readonly Key[];
  readonly origin: 'explicit' | 'default' | 'open-generic' | 'just-in-time' | 'on-missing' | 'built-in';
  /** `src/app.ts:12`, relative to the package. */
  readonly source: string | undefined;
}

/** What `inspect` gives: each binding, and each problem that `createInjector` would throw. */
export interface Graph {
  readonly bindings: readonly BindingInfo[];
  readonly problems: readonly Problem[];
}

export function infoOf({ key, scope, plan, origin, site }: Node): BindingInfo {
  return { key, scope, dependencies: plan.dependencies.map((each) => each.key), origin, source: site };
}

/** Gives a module's graph, or the part that an injector has linked so far. It builds nothing, and throws no problem. */
export function inspect(subject: Module | Injector, site?: Site): Graph {
  const { nodes, problems } = survey(subject, site);
  return { bindings: nodes.map(infoOf), problems };
}
