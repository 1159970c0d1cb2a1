// The object graphs that are measured. A class comes after those that it needs.

const node = (name, needs = [], scope = 'transient') => ({ name, needs, scope });

/** Distinct transient classes, three children each. */
export function tree(size) {
  const childrenOf = (index) => [1, 2, 3].map((step) => 3 * index + step).filter((child) => child < size);
  const classes = Array.from({ length: size }, (_, index) =>
    node(
      `C${index}`,
      childrenOf(index).map((child) => `C${child}`),
    ),
  );
  return { classes: classes.reverse(), roots: ['C0'] };
}

/** Ten layers, in which each class needs one to three of the layer below. The same on every run. */
export function layers(size, scope) {
  const width = size / 10;
  let seed = 1;
  const random = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  const classes = Array.from({ length: size }, (_, index) => {
    const below = (Math.floor(index / width) - 1) * width;
    const needs = below < 0 ? [] : Array.from({ length: 1 + random(3) }, () => `C${below + random(width)}`);
    return node(`C${index}`, [...new Set(needs)], scope);
  });
  return { classes, roots: classes.map(({ name }) => name) };
}

export const GRAPHS = {
  singleton: { classes: [node('C0', [], 'singleton')], roots: ['C0'] },
  leaf: tree(1),
  'tree 10': tree(10),
  'tree 100': tree(100),
  scope: {
    classes: [
      ...['C4', 'C5'].map((name) => node(name, [], 'singleton')),
      ...['C1', 'C2', 'C3'].map((name) => node(name, [], 'request')),
      node('C0', ['C1', 'C2', 'C3', 'C4', 'C5']),
    ],
    roots: ['C0'],
    opens: true,
  },
  cold: { ...layers(1000, 'singleton'), cold: true },
};
