// Reads arrays and objects, and their members.
import type * as ts from 'typescript';
import { type Key, isKey } from '../../../runtime/keys/key.js';
import { isWrapper } from '../../analysis/references.js';
import { isNameWritten } from '../source/written-names.js';
import { thisesIn } from '../source/containing-objects.js';
import { callArrayMethod, readItems, replaceEach } from './arrays.js';
import { awaited } from './calls.js';
import {
  Closure,
  type Frame,
  type Invocation,
  type Lazy,
  Members,
  Native,
  Real,
  Unknown,
  type Value,
  Promised,
  areSame,
  itemsOf,
  stretchOf,
  lazily,
} from './values.js';

/** `value`, unless the array or object that `node` makes or holds might be changed. */
export function unlessChanged(frame: Frame, node: ts.Node, value: Lazy): Value {
  return frame.scenario.mayChange(frame.compiler, node)
    ? new Unknown(node, 'it is written to, or handed to code that might write to it')
    : value();
}

export const readArray = (frame: Frame, node: ts.ArrayLiteralExpression): Value =>
  unlessChanged(frame, node, () => readItems(frame, node.elements));

export function readObject(frame: Frame, node: ts.ObjectLiteralExpression): Value {
  const { ts } = frame.compiler;
  const fields = new Map<string, Lazy>();
  const readField = (property: ts.ObjectLiteralElementLike): Value => {
    if (ts.isPropertyAssignment(property)) return frame.read(property.initializer);
    if (ts.isShorthandPropertyAssignment(property)) return frame.read(property.name);
    return ts.isMethodDeclaration(property) ? new Closure(property, frame) : new Unknown(property);
  };
  return unlessChanged(frame, node, () => {
    for (const property of node.properties) {
      if (ts.isSpreadAssignment(property)) {
        const other = frame.read(property.expression);
        if (!(other instanceof Members) || !other.names) return new Unknown(property);
        for (const name of other.names) fields.set(name, () => other.get(name, property));
        continue;
      }
      const name = ts.isComputedPropertyName(property.name)
        ? frame.read(property.name.expression)
        : (property.name as ts.Identifier).text;
      const body = ts.isPropertyAssignment(property) ? property.initializer : property;
      if ((typeof name !== 'string' && typeof name !== 'number') || name === '__proto__') return new Unknown(property.name);
      if (ts.isFunctionLike(body) && !ts.isArrowFunction(body) && thisesIn(frame.compiler, body).length)
        return new Unknown(property, 'it uses `this`');
      fields.set(
        String(name),
        lazily(frame.scenario, () => readField(property)),
      );
    }
    return new Members(
      (name, at) => (fields.get(name) ?? (() => (name in {} ? new Unknown(at) : undefined)))(),
      [...fields.keys()],
    );
  });
}

function keyMember(key: Key, name: string, at: ts.Node): Value {
  if (name === 'name') return key.name;
  if (name === 'args') return key.args.map((each) => new Real(each));
  if (name === 'qualifier') return key.qualifier && new Real(key.qualifier);
  if (name === 'literal' && typeof key.literal !== 'bigint') return key.literal;
  if (name !== 'named') return new Unknown(at);
  return new Native(({ args: [given] }) => {
    const text = given?.();
    return typeof text === 'string' ? new Real(key.named(text)) : new Unknown(at);
  });
}

/** `subject[name]`. */
export function memberOf(frame: Frame, subject: Value, name: string, at: ts.Node): Value {
  if (subject instanceof Unknown) {
    const path = subject.path && !isNameWritten(frame.compiler, name) ? `${subject.path}.${name}` : undefined;
    return new Unknown(subject.node, subject.reason, path);
  }
  if (subject instanceof Members) return subject.get(name, at);
  if (subject instanceof Real)
    return isKey(subject.value) ? keyMember(subject.value, name, at) : (subject.member?.(name, at) ?? new Unknown(at));
  if (!Array.isArray(subject)) return new Unknown(at);
  if (!/^(\d+|length)$/.test(name))
    return name in []
      ? new Native((call) => unlessChanged(frame, call.node, () => callArrayMethod(subject, name, call)))
      : new Unknown(at);
  const items = itemsOf(frame.scenario, subject);
  return !items ? new Unknown(at) : name === 'length' ? items.length : items[Number(name)];
}

/** `table[name]`, where the name is not known: each entry in turn, in a scenario of its own. `names` are those that its type allows. */
export function pickFrom(
  frame: Frame,
  table: Members,
  name: Unknown,
  at: ts.ElementAccessExpression,
  names: readonly Value[] | undefined,
): Value {
  const { scenario, compiler } = frame;
  const entries = table.names!.filter((each) => !names || names.some((own) => typeof own !== 'object' && String(own) === each));
  // A pick that misses fails, unless the program has a fallback for it.
  const mayMiss =
    compiler.ts.isBinaryExpression(compiler.ts.findAncestor(at.parent, (each) => !isWrapper(compiler, each))!) &&
    (!names || names.length > entries.length);
  const picked = entries.find(
    (each, index) =>
      (!mayMiss && index === entries.length - 1) ||
      scenario.isTruthy(name.path ? areSame(name, each, at, names) : new Unknown(at)),
  );
  scenario.picked.set(at, picked);
  return picked === undefined ? undefined : table.get(picked, at);
}

/** `Object.keys`, or one of its kin, which gives `itemOf` each name. */
const listing = (itemOf: (name: string, value: Lazy) => Value): Native =>
  new Native(({ node, frame, args }: Invocation) => {
    const object = args[0]?.();
    if (!(object instanceof Members) || !object.names) return new Unknown(node);
    // Through a real object, which puts integer names first.
    const names = Object.keys(Object.fromEntries(object.names.map((each) => [each, true])));
    return unlessChanged(frame, node, () =>
      names.flatMap((each) => stretchOf(frame.scenario, () => [itemOf(each, () => object.get(each, node))])),
    );
  });

const GLOBALS: Readonly<Record<string, Readonly<Record<string, Native>>>> = {
  Object: {
    freeze: new Native(({ args }) => args[0]?.()),
    keys: listing((name) => name),
    values: listing((_name, value) => value()),
    entries: listing((name, value) => [name, value()]),
  },
  Promise: {
    resolve: new Native(({ args }) => new Promised(() => awaited(args[0]?.()))),
    all: new Native(({ node, frame, args }) => {
      const all = args[0]?.();
      return new Promised(() =>
        Array.isArray(all)
          ? unlessChanged(frame, node, () => replaceEach(frame.scenario, all, (each) => [awaited(each)]))
          : new Unknown(node),
      );
    }),
  },
};

/** The globals that modules are built with. */
export function readGlobal(name: ts.Identifier): Value {
  const { text } = name;
  if (text === 'undefined') return undefined;
  if (text === 'Boolean') return new Native(({ frame, args }) => frame.scenario.isTruthy(args[0]?.()));
  if (!Object.hasOwn(GLOBALS, text)) return new Unknown(name, undefined, text);
  return new Members((method, at) => (Object.hasOwn(GLOBALS[text]!, method) ? GLOBALS[text]![method] : new Unknown(at)));
}
