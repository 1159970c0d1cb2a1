// The nodes and plans that a compiled graph is written in.
import { type Target, marked } from '../graph/catalog.js';
import { bodiesOf } from '../graph/class-plan.js';
import type { Class, ClassDescription, Factory } from '../graph/descriptions.js';
import { type Layer, Node, type Plan } from '../graph/model.js';
import { type MethodCall, plan, tagged, valuePlan } from '../graph/plans.js';
import type { Key } from '../keys/key.js';
import { nodeWithSettings } from '../linking/bindings.js';
import { NOBODY } from '../linking/built-ins.js';
import { RequestScope, type Scope } from '../scopes/scope.js';
import type { CompiledDependency, Edge } from './graph.js';
import { key as keyOfId } from './keys.js';
import type { Found } from './matching.js';
import type { Written } from './recorded-rules.js';

/** An edge; with its parameter's name and its key, if anything reads those. */
export type Need = Edge | CompiledDependency | readonly [edge: Edge, name: string, key: Key, mode?: 'inject'];

export function dependencyOf(need: Need): CompiledDependency {
  if (!Array.isArray(need))
    return typeof need === 'object' ? (need as CompiledDependency) : ({ edge: need } as CompiledDependency);
  const [edge, name, key, mode] = need as Extract<Need, readonly unknown[]>;
  return { edge, name, key, mode };
}

/** A key, or the id of one. */
export const toKey = (key: Key | string): Key => (typeof key === 'string' ? keyOfId(key) : key);

/** The node of a rule; with none, of a key that no rule binds. `takesScope` is whether a class's own scope counts. */
export const node = (layer: Layer, key: Key | string, made: Plan, rule?: Written, takesScope = true): Node =>
  nodeWithSettings(toKey(key), layer, made, { ...rule?.settings, origin: 'explicit' }, takesScope);

interface ClassDetails {
  /** The marked class of this key. */
  readonly marked?: Target;
  /** The rest of its description, from the maker on. */
  readonly described?: readonly unknown[];
  /** How many of the needs its constructor takes, if not all. */
  readonly arity?: number;
  readonly methods?: readonly MethodCall[];
  readonly hooks?: (implementation: Class<unknown>, options: Target['options']) => unknown;
  readonly generic?: boolean;
}

/** With no `implementation`, it constructs the marked class. */
export function construct(
  key: Key | string,
  given: Class<unknown> | 0,
  needs: readonly Need[],
  details: ClassDetails = {},
): Plan {
  const { marked: own, described = [], arity = needs.length, methods = [], hooks, generic = false } = details;
  const implementation = given === 0 ? own!.implementation : given;
  const options = own?.options;
  const constructs = { ...own, implementation, description: [toKey(key), , ...described] as unknown as ClassDescription }; // eslint-disable-line no-sparse-arrays
  const dependencies = needs.map(dependencyOf);
  return tagged({
    kind: 'construct',
    dependencies,
    constructs,
    arity,
    methods,
    generic,
    hooks: hooks?.(implementation, options) as never,
  });
}

/** The hooks of a class that marks methods with `@onStart()` or `@onStop()`. */
export const markedHooks: ClassDetails['hooks'] = ({ prototype }, options) =>
  bodiesOf(prototype as object)
    .reverse()
    .find((each) => each.withMarks)?.withMarks!(options);

/** The key of a class that came as a value. */
export const keyOfValue = (implementation: object): Key | undefined => marked.get(implementation)?.description[0];

export const call = (factory: Factory<unknown>, needs: readonly Need[], awaited?: boolean): Plan =>
  tagged({ kind: 'call', dependencies: needs.map(dependencyOf), factory, awaited });

export const link = (need: Need): Plan =>
  tagged({ kind: 'link', dependencies: [{ ...dependencyOf(need), mode: 'link', forwards: true }] });

export const ask = (need: Need): Plan => tagged({ kind: 'ask', dependencies: [dependencyOf(need)] });

export const supplied = (key: Key | string, scope: Scope): Plan =>
  tagged({ kind: 'supplied', dependencies: [], foreign: true, key: toKey(key), scope });

export const faulty = (code: string, summary: string): Plan =>
  tagged({ kind: 'fault', dependencies: [], fault: [code, summary] });

/** The rule of a server's own objects, if `rules` has it. */
export const ofRequest = (rules: readonly Found[] | undefined): Found[] | undefined =>
  rules?.map((each) => ({ ...each, rule: { ...each.rule, settings: { scope: RequestScope } } }));

/** An edge to a built-in. Each asker gets a node of its own, which asks on its behalf. */
export const builtIn =
  (layer: Layer, key: Key | string, made: Plan): Edge =>
  (asker = NOBODY) =>
    Object.assign(new Node(toKey(key), layer, made), { asker });

/** A `Provider` or a `Promise`. */
export const handOver = (mode: 'provider' | 'promise', need: Need): Plan =>
  tagged({ kind: 'pass', dependencies: [{ ...dependencyOf(need), mode }] });

export const ofLayer = (kind: 'injector' | 'lifetime', layer: Layer): Plan =>
  tagged({ kind, dependencies: [], foreign: true, layer });

export const point = (key: Key): Plan => tagged({ kind: 'point', dependencies: [], foreign: true, value: { key, ...NOBODY } });

/** Gives `absent` in the place of the other of `null` and `undefined`. */
export const nullish = (need: Need, absent: null | undefined): Plan =>
  plan([{ ...dependencyOf(need), mode: 'link', forwards: true }], ([value]) => (value as unknown) ?? absent);

export { valuePlan as value };
