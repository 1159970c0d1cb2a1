// What sets and maps have in common.
import {
  type BindingStatement,
  type Extension,
  type Layer,
  Node,
  type Statement,
  argumentsOf,
  describe,
  invalidRule,
  nodeOf,
  plan,
} from '../extension.js';
import type { Key } from '../types.js';
import type { CollectionKind } from './collection-kinds.js';
import { withMeaning } from './usage.js';

/** What `declareSet` and `declareMap` say. */
export interface Declaration extends Statement {
  readonly key: Key;
  readonly permitDuplicates: boolean;
}

export const isElement = <E extends BindingStatement>(statement: E | Declaration): statement is E => 'plan' in statement;

/** An extension that wraps elements. Sets and maps find it among a layer's, so a program that has none does not bundle it. */
export interface ElementWrapper {
  /** Whether a rule of `layer` itself wraps the elements of this type. */
  wrapsElementsIn(key: Key, layer: Layer): boolean;
  /** What stands for an element of `holder` in a collection that `layer` serves. */
  wrapElement(node: Node, holder: Layer, layer: Layer): Node;
}

const wrappersOf = ({ extensions }: Layer): ElementWrapper[] =>
  (extensions as object[]).filter((each): each is ElementWrapper => 'wrapElement' in each);

export interface Collection<E> {
  /** Each with the layer that holds it: a parent's before its child's, then by `order`, then as written. */
  readonly elements: readonly (readonly [E, Layer])[];
  readonly permitDuplicates: boolean;
  readonly site: string | undefined;
}

/** The collection `key`, if `layer` itself declares it, adds to it or wraps its elements. `served` is the key that was asked for. */
export function gather<E extends BindingStatement>(
  extension: Extension<E | Declaration>,
  key: Key,
  served: Key,
  layer: Layer,
  element = key,
): Collection<E> | undefined {
  let [own] = layer.about(extension, key);
  if (!own && !wrappersOf(layer).some((each) => each.wrapsElementsIn(element, layer))) return undefined;
  const layers: Layer[] = [];
  for (let each: Layer | undefined = layer; each; each = each.sees?.(served) === false ? undefined : each.parent)
    layers.unshift(each);

  const elements = new Map<E, Layer>();
  let permitDuplicates = false;
  for (const each of layers) {
    const statements = each.about(extension, key);
    own ??= statements[0];
    permitDuplicates ||= statements.some((statement) => !isElement(statement) && statement.permitDuplicates);
    const ordered = statements.filter(isElement).sort((a, b) => (a.position ?? 0) - (b.position ?? 0));
    for (const one of ordered) if (!elements.has(one)) elements.set(one, each);
  }
  return own && { elements: [...elements], permitDuplicates, site: own.site };
}

/** Reports what a binding may say, and an element may not. */
export function checkElement({ provides, site, yields, consumer, position = 0 }: BindingStatement, layer: Layer): void {
  const report = (summary: string): void =>
    layer.report(invalidRule(site, `an element of ${describe(provides)} ${summary}`), provides);
  if (yields) report("can't be a default");
  if (consumer) report("can't be for one consumer");
  if (typeof position !== 'number' || Number.isNaN(position)) report('has an order that is not a number');
}

/** The keys that the statements of `extension` are about, in `layer` and the layers around it. */
export const keysOf = ({ name }: Extension<any>, layer: Layer): Key[] =>
  layer.chain.flatMap((each) => each.statements).flatMap((each) => (each.extension.name === name ? [each.key!] : []));

/** What a collection's type argument may ask for: `Set<Provider<T>>` is a set of bound providers, or else the set of `T`. */
export const elementKeys = (argument: Key): Key[] => [argument, ...(argumentsOf(argument, 'typekey#Provider') ?? [])];

/** The node of a collection in one form. It is made from the value of each element that is `used`; or, if `lazy`, a provider of each. */
export function collectionNode<E extends BindingStatement>(
  key: Key,
  layer: Layer,
  { elements, site, permitDuplicates }: Collection<E>,
  kind: CollectionKind,
  lazy: boolean,
): Node {
  const nodeFor = ([statement, holder]: readonly [E, Layer]): Node =>
    wrappersOf(layer).reduce((node, each) => each.wrapElement(node, holder, layer), nodeOf(statement, holder));
  const { used, create, fault } = kind.of(
    key,
    elements.map(([statement]) => statement),
    permitDuplicates,
  );
  const dependencies = used.map((index) => ({
    key: elements[index]![0].provides,
    node: nodeFor(elements[index]!),
    mode: lazy ? ('provider' as const) : undefined,
    role: 'element',
    site: elements[index]![0].site,
  }));
  const node = new Node(key, layer, { ...plan(dependencies, create), fault }, { origin: 'explicit', site });
  return withMeaning(node, { kind: kind.name, lazy, permitDuplicates, elements: () => elements.map(nodeFor) });
}
