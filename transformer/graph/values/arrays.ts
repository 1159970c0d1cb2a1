// Reads arrays and their methods.
import type * as ts from 'typescript';
import { type Choice, NEVER, conditionsOf, flatMap, or, valuesOf, when } from '../choice.js';
import { READING_METHOD } from '../source/known-calls.js';
import { pushesTo, topOf } from '../source/updates.js';
import { callValue, fixedItemsOf } from './calls.js';
import { branchOn, equalityOf, truthOf, whereTruthy } from './conditions.js';
import {
  type Frame,
  type Invocation,
  type Item,
  type Lazy,
  List,
  Native,
  Spread,
  Unknown,
  type Value,
  anyTurn,
  unknownOf,
} from './model.js';
import { whereRun } from './statements.js';

const EMPTY = new List([]);

/** For how many conditions the length of an array, or a position in it, is worked out. Each may double the work. */
const MOST_CONDITIONS = 8;

/** `value`, unless the array that `node` makes might be changed. */
export function unlessChanged({ reader, compiler }: Frame, node: ts.Node, value: Lazy): Value {
  const { escape, written, methods } = reader.usesOf(compiler, node);
  const isChanged = escape ?? (written.size > 0 || [...methods].some((name) => !READING_METHOD.test(name)));
  return isChanged ? new Unknown(node, 'changed') : value();
}

/** The items of an array that is written out, or of a call's arguments. */
export const readItems = (frame: Frame, nodes: readonly ts.Expression[]): Item[] =>
  nodes.map((each) => (frame.compiler.ts.isSpreadElement(each) ? new Spread(frame.read(each.expression)) : frame.read(each)));

/** An array with what `replace` gives in the place of each item. An unknown array, or stretch of one, stays unknown. */
export const replaceEach = (array: Value, at: ts.Node, replace: (item: Value) => Item): Value =>
  flatMap(array, (list) =>
    list instanceof List
      ? new List(
          list.items.map((each) => (each instanceof Spread ? new Spread(replaceEach(each.items, at, replace)) : replace(each))),
        )
      : unknownOf(list, at),
  );

/** Each item that an array may have, as `NEVER` where it does not have it. An unknown stretch gives one unknown item. */
function possibleItems(array: Value, at: ts.Node): Value[] {
  return [...valuesOf(array)].flatMap((list) => {
    const { node, reason } = unknownOf(list, at);
    const items = list instanceof List ? list.items : [new Unknown(node, reason)];
    const within = (item: Value): Value => flatMap(array, (each) => (each === list ? item : NEVER));
    return items.flatMap((each) => (each instanceof Spread ? possibleItems(each.items, at) : [each])).map(within);
  });
}

/** The item of one turn of a loop over `array`. */
export const anyItemOf = (array: Value, loop: ts.Node): Value => anyTurn(possibleItems(array, loop), loop);

/** The array with each item in its position, as a choice among arrays that have no spread. */
export function positioned(list: List, at: ts.Node): Choice<List | Unknown> {
  const spreads = list.items.flatMap((each) => (each instanceof Spread ? [each.items] : []));
  if (conditionsOf(...spreads).size > MOST_CONDITIONS) return new Unknown(at, 'too-complex');
  const append = (start: Choice<List | Unknown>, item: Item): Choice<List | Unknown> => {
    const inner =
      item instanceof Spread
        ? flatMap(item.items, (each) => (each instanceof List ? positioned(each, at) : unknownOf(each, at)))
        : new List([item]);
    if (conditionsOf(start, inner).size > MOST_CONDITIONS) return new Unknown(at, 'too-complex');
    return flatMap(start, (one) =>
      one instanceof List
        ? flatMap(inner, (other) => (other instanceof List ? new List([...one.items, ...other.items]) : other))
        : one,
    );
  };
  return spreads.length ? list.items.reduce(append, EMPTY) : list;
}

function callMethod(list: List, name: string, { node, frame, args }: Invocation): Value {
  const flat = (item: Value): Item =>
    new Spread(flatMap(item, (each) => (each instanceof List || each instanceof Unknown ? each : new List([each]))));
  const anyOf = (passes: (item: Value) => Value): Value =>
    or(...possibleItems(list, node).map((each) => whereTruthy(flatMap(each, passes), node)));
  if (name === 'concat') return new List([new Spread(list), ...args.map((each) => flat(each()))]);
  if (name === 'flat' && !args.length) return replaceEach(list, node, flat);
  if (name === 'slice') {
    const [items, bounds] = [fixedItemsOf(list), args.map((each) => each())];
    if (!args.length) return new List([new Spread(list)]);
    return items && bounds.every((each) => typeof each === 'number') ? new List(items.slice(...bounds)) : new Unknown(node);
  }
  if (args.length !== 1) return new Unknown(node);
  if (name === 'includes') return anyOf((each) => equalityOf(each, args[0]!(), node.arguments[0]!));

  let count = 0;
  const apply = (item: Value): Value => {
    const index = count++;
    const position = (): Value => (fixedItemsOf(list) ? index : new Unknown(node));
    return callValue(args[0]!(), { node, frame, args: [() => item, position, () => list] });
  };
  if (name === 'map') return replaceEach(list, node, apply);
  if (name === 'flatMap') return replaceEach(list, node, (item) => flat(apply(item)));
  if (name !== 'filter') return new Unknown(node);
  return replaceEach(
    list,
    node,
    (item) =>
      new Spread(
        branchOn(
          truthOf(apply(item), node),
          () => new List([item]),
          () => EMPTY,
        ),
      ),
  );
}

/** `list[name]` */
export function arrayMember(list: List, name: string, at: ts.Node): Value {
  if (!/^(\d+|length)$/.test(name))
    return name in []
      ? new Native((call) => unlessChanged(call.frame, call.node, () => callMethod(list, name, call)))
      : new Unknown(at);
  return flatMap(positioned(list, at), (each) =>
    each instanceof Unknown ? each : name === 'length' ? each.items.length : (each.items[Number(name)] as Value),
  );
}

/** What one call of `push` adds, in all the turns of the loops round it that lie within `top`. */
function pushedBy(frame: Frame, push: ts.CallExpression, top: ts.Node): Spread {
  let loop: ts.ForOfStatement | undefined;
  for (let node: ts.Node = push; node !== top.parent; node = node.parent)
    if (frame.compiler.ts.isForOfStatement(node)) loop = node;
  const guard = whereRun(frame, loop ?? push, top);
  const turn = (item: Value): Spread => pushedBy(frame.enter(loop!, [() => item]), push, loop!.statement);
  const items =
    guard && (loop ? replaceEach(frame.read(loop.expression), loop, turn) : new List(readItems(frame, push.arguments)));
  return new Spread(when(guard, items, EMPTY));
}

/** An array constant's first value, with all that is pushed onto it. */
export function withPushes(frame: Frame, declaration: ts.VariableDeclaration, first: Value): Value {
  const { compiler } = frame;
  const pushes = pushesTo(compiler, declaration);
  const block = declaration.parent.parent.parent;
  // The array is read only after the last push, so no earlier statement of its block has left that.
  const pushed = pushes.map((push) => pushedBy(frame, push, topOf(compiler, push, block)!));
  return pushes.length ? new List([new Spread(first), ...pushed]) : first;
}
