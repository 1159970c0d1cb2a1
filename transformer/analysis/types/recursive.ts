// Keys for types that contain themselves. A generic signature counts: each of its type parameters points back to it.
// Such a type has many spellings, unrolled more or less far, so its graph is first made as small as it can be.
import type * as ts from 'typescript';
import { MAX_DEPTH, MAX_PARTS, hash, isSet } from '../../../runtime/keys/id.js';
import type { Compiler } from '../compiler.js';
import { components } from '../components.js';
import { refuse } from '../reasons.js';
import type { Shape } from './shape.js';
import { shapeOf } from './shapes.js';
import { type Term, distinct, idFromParts, makeTerm } from './term.js';

interface Vertex {
  shape: Shape;
  parts: Vertex[];
}

/** Breadth first, so that the limits do not depend on the checker's order of a union's members. */
function graphOf(compiler: Compiler, root: Shape): Vertex[] {
  const vertices = new Map<Shape, Vertex & { depth: number }>([[root, { shape: root, parts: [], depth: 0 }]]);
  for (const vertex of vertices.values()) {
    vertex.parts = vertex.shape.parts.map((part) => {
      const shape = shapeOf(compiler, part);
      const depth = vertex.depth + (isSet(vertex.shape.form) ? 0 : 1);
      if (!vertices.has(shape)) vertices.set(shape, { shape, parts: [], depth });
      if (vertices.get(shape)!.depth > MAX_DEPTH || vertices.size > MAX_PARTS) refuse({ kind: 'too-deep' });
      return vertices.get(shape)!;
    });
  }
  for (const binder of vertices.values()) {
    binder.shape.binds?.forEach((parameter, index) => {
      const vertex = vertices.get(shapeOf(compiler, parameter));
      if (vertex)
        Object.assign(vertex, {
          shape: { form: 'primitive', head: `#T${index + 1}`, name: `T${index + 1}`, parts: [] },
          parts: [binder],
        });
    });
  }
  return [...vertices.values()];
}

function describe({ shape, parts }: Vertex, colourOf: (part: Vertex) => string): string {
  const colours = parts.map(colourOf);
  return JSON.stringify([shape.head, isSet(shape.form) ? [...new Set(colours)].sort() : colours]);
}

/** A colour for each vertex, alike for those that unfold alike. `outside` names the vertices that are not among them. */
function colour(vertices: readonly Vertex[], outside: (vertex: Vertex) => string): Map<Vertex, string> {
  let colours = new Map(vertices.map((vertex) => [vertex, '']));
  for (let count = 0; ;) {
    const before = colours;
    colours = new Map(vertices.map((vertex) => [vertex, hash(describe(vertex, (part) => before.get(part) ?? outside(part)))]));
    const next = new Set(colours.values()).size;
    if (next === count) return colours;
    count = next;
  }
}

/** Points every vertex at one representative of each colour, and returns the root's. */
function minimise(vertices: readonly Vertex[]): Vertex {
  const colours = colour(vertices, () => '');
  const representatives = new Map(vertices.map((vertex) => [colours.get(vertex), vertex]));
  const representative = (vertex: Vertex): Vertex => representatives.get(colours.get(vertex))!;
  for (const vertex of vertices) vertex.parts = vertex.parts.map(representative);
  return representative(vertices[0]!);
}

/** The terms of vertices that all reach one another. Their ids depend on nothing that does not lie below them. */
function tie(group: readonly Vertex[], terms: Map<Vertex, Term>): void {
  const outside = (vertex: Vertex): string => terms.get(vertex)!.id;
  const colours = colour(group, outside);
  const whole = hash(
    group
      .map((vertex) => colours.get(vertex)! + describe(vertex, (part) => colours.get(part) ?? outside(part)))
      .sort()
      .join(),
  );
  const knot = new Map<string, Term>();
  const tied = group.map((vertex) => {
    const { form, head, name, symbol } = vertex.shape;
    const id = `~${hash(whole + colours.get(vertex)!)}`;
    const term = {
      id,
      form,
      head,
      name,
      symbol,
      parts: [] as Term[],
      recursive: true,
      knot,
      open: false,
      free: false,
      depth: 0,
      size: 1,
    };
    terms.set(vertex, term);
    return term;
  });
  group.forEach((vertex, index) => {
    const parts = vertex.parts.map((part) => terms.get(part)!);
    tied[index]!.parts = isSet(vertex.shape.form) ? distinct(vertex.shape.form, parts) : parts;
  });
  for (const term of tied) knot.set(idFromParts(term), term);
}

export function recursiveTerm(compiler: Compiler, shape: Shape, type: ts.Type): Term {
  const { checker } = compiler;
  const vertices = graphOf(compiler, shape);
  const root = minimise(vertices);
  const terms = new Map<Vertex, Term>();
  for (const group of components([root], (vertex) => vertex.parts)) {
    const [first] = group as [Vertex];
    const cyclic = group.length > 1 || first.parts.includes(first);
    for (const { shape: own, parts } of group) {
      const open = parts.some((part) => (cyclic ? terms.get(part)?.open : own.computed && terms.get(part)?.free));
      if (open) refuse({ kind: 'not-substitutable', type: checker.typeToString(own.computed ?? type) });
      if (!own.head) refuse({ kind: 'unnameable', type: checker.typeToString(own.computed!) });
    }
    if (cyclic) tie(group, terms);
    else
      terms.set(
        first,
        makeTerm(
          first.shape,
          first.parts.map((part) => terms.get(part)!),
        ),
      );
  }
  return terms.get(root)!;
}
