// Reads arrays. Each part that depends on a condition is kept apart, so that forty flags in one array stay forty questions.
import type * as ts from 'typescript';
import { pushesTo } from '../source/pushes.js';
import { callValue } from './calls.js';
import { reaches } from './reaching.js';
import { Frame, type Invocation, type Scenario, Stretch, Unknown, type Value, gapped, itemsOf, stretchOf } from './values.js';

/** The items of `...value`. */
export function spread(value: Value, at: ts.Node): Value[] {
  if (Array.isArray(value)) return value;
  const gap = [value instanceof Unknown ? value : new Unknown(at)];
  gapped.add(gap);
  return gap;
}

/** The items of an array that is written out, or of a call's arguments. */
export function readItems(
  frame: Frame,
  nodes: readonly ts.Expression[],
  read = (node: ts.Expression): Value => frame.read(node),
): Value[] {
  const { ts } = frame.compiler;
  return nodes.flatMap((each) =>
    stretchOf(frame.scenario, () => (ts.isSpreadElement(each) ? spread(frame.read(each.expression), each) : [read(each)])),
  );
}

/** An array with what `replace` gives in the place of each item. A gap stays as it is. */
export function replaceEach(scenario: Scenario, array: Value[], replace: (item: Value) => Value[]): Value[] {
  if (gapped.has(array)) return array;
  return array.flatMap((item) =>
    item instanceof Stretch
      ? [new Stretch(replaceEach(scenario, item.items, replace), item.conditions)]
      : stretchOf(scenario, () => replace(item)),
  );
}

const hasGap = (array: Value[]): boolean =>
  gapped.has(array) || array.some((each) => each instanceof Stretch && hasGap(each.items));

export function callArrayMethod(array: Value[], name: string, { node, frame, args }: Invocation): Value {
  const { scenario } = frame;
  const flat = (item: Value): Value[] => (Array.isArray(item) || item instanceof Unknown ? spread(item, node) : [item]);
  if (name === 'concat') return [() => array, ...args].flatMap((each) => stretchOf(scenario, () => flat(each())));
  if (name === 'flat' && !args.length) return replaceEach(scenario, array, flat);
  if (name === 'slice' && !args.length) return array;
  if (name === 'includes' && args.length === 1) {
    const all = [args[0]!(), ...(itemsOf(scenario, array) ?? [new Unknown(node)])];
    return all.every((each) => Object(each) !== each) ? all.lastIndexOf(all[0]) > 0 : new Unknown(node);
  }
  if (hasGap(array) || args.length !== 1 || !['map', 'flatMap', 'filter'].includes(name)) return new Unknown(node);

  const callback = args[0]!();
  let count = 0;
  return replaceEach(scenario, array, (item) => {
    const index = count++;
    // A position depends on all that comes before it.
    const result = callValue(callback, { node, frame, args: [() => item, () => itemsOf(scenario, array) && index, () => array] });
    return name === 'filter' ? (scenario.isTruthy(result) ? [item] : []) : name === 'map' ? [result] : flat(result);
  });
}

/** What one call of `push` adds, in all the turns of the loops round it that lie within `top`. */
function pushedBy(frame: Frame, push: ts.CallExpression, top: ts.Node): Value[] {
  const { scenario, compiler } = frame;
  let loop: ts.ForOfStatement | undefined;
  for (let node: ts.Node = push; node !== top.parent; node = node.parent) if (compiler.ts.isForOfStatement(node)) loop = node;
  if (!reaches(frame, loop ?? push, top)) return [];
  if (!loop) return readItems(frame, push.arguments);
  const list = frame.read(loop.expression);
  if (!Array.isArray(list) || hasGap(list)) return spread(list instanceof Unknown ? list : undefined, loop.expression);
  const { statement } = loop;
  return replaceEach(scenario, list, (item) =>
    pushedBy(new Frame(scenario, compiler, { callee: loop, args: [() => item], outer: frame }), push, statement),
  );
}

/** An array constant's first value, with all that is pushed onto it. */
export function withPushes(frame: Frame, declaration: ts.VariableDeclaration, first: Value): Value {
  const pushes = Array.isArray(first) ? pushesTo(frame.compiler, declaration) : [];
  if (!pushes.length) return first;
  const block = declaration.parent.parent.parent;
  // The array is read only after the last push, so no earlier statement of its block has left that.
  const topOf = (push: ts.Node): ts.Node => frame.compiler.ts.findAncestor(push, (each) => each.parent === block)!;
  return [
    ...(first as Value[]),
    ...pushes.flatMap((push) => stretchOf(frame.scenario, () => pushedBy(frame, push, topOf(push)))),
  ];
}
