import { argumentsOf, describe, requiredKey } from '../extension.js';
import type { Key } from '../types.js';
import type { Graph } from './inspect.js';

interface Diagram {
  readonly boxes: readonly { readonly lines: readonly string[]; readonly faulty: boolean }[];
  readonly arrows: readonly (readonly [from: number, to: number, lazy: boolean])[];
}

/** One box for each key. A `Provider<T>` or a `Promise<T>` is a dashed arrow to `T`. */
function diagramOf({ bindings, problems }: Graph): Diagram {
  const numbers = new Map<Key, number>();
  const numberOf = (key: Key): number => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  const scopes = new Map(bindings.map(({ key, scope }) => [requiredKey(key), scope.name]));
  const arrows = new Map<string, Diagram['arrows'][number]>();
  for (const binding of bindings) {
    const from = numberOf(requiredKey(binding.key));
    for (const dependency of binding.dependencies) {
      const inner = argumentsOf(requiredKey(dependency), 'typekey#Provider', 'Promise')?.[0];
      const arrow = [from, numberOf(requiredKey(inner ?? dependency)), !!inner] as const;
      arrows.set(arrow.join(), arrow);
    }
  }
  const faulty = new Set(problems.map((problem) => problem.key));
  const boxes = [...numbers.keys()].map((key) => {
    const scope = scopes.get(key) ?? 'Transient';
    return { lines: scope === 'Transient' ? [describe(key)] : [describe(key), scope], faulty: faulty.has(key) };
  });
  return { boxes, arrows: [...arrows.values()] };
}

/** The graph as a Mermaid flowchart. */
export function toMermaid(graph: Graph): string {
  const { boxes, arrows } = diagramOf(graph);
  const escape = (text: string): string => text.replace(/[^\p{L}\p{N} ,.]/gu, (character) => `#${character.codePointAt(0)};`);
  return [
    'flowchart LR',
    ...boxes.map(({ lines }, index) => `  n${index}["${lines.map(escape).join('<br>')}"]`),
    ...arrows.map(([from, to, lazy]) => `  n${from} ${lazy ? '-.->' : '-->'} n${to}`),
    ...boxes.flatMap(({ faulty }, index) => (faulty ? [`  style n${index} stroke:#d00,stroke-width:2px`] : [])),
    '',
  ].join('\n');
}

/** The graph in Graphviz's DOT language. */
export function toDot(graph: Graph): string {
  const { boxes, arrows } = diagramOf(graph);
  const escape = (text: string): string => text.replace(/["\\]/g, '\\$&').replace(/&/g, '&amp;').replace(/\r?\n/g, ' ');
  return [
    'digraph {',
    '  rankdir=LR; node [shape=box];',
    ...boxes.map(
      ({ lines, faulty }, index) => `  n${index} [label="${lines.map(escape).join('\\n')}"${faulty ? ', color=red' : ''}];`,
    ),
    ...arrows.map(([from, to, lazy]) => `  n${from} -> n${to}${lazy ? ' [style=dashed]' : ''};`),
    '}',
    '',
  ].join('\n');
}
