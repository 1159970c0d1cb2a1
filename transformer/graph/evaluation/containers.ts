// Reads arrays and objects, and their members.
import type * as ts from 'typescript';
import { type Key, isKey } from '../../../runtime/keys/key.js';
import { thisesIn } from '../source/containing-objects.js';
import { callValue } from './calls.js';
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
  gapped,
  isWhole,
  lazily,
} from './values.js';

/** `value`, unless the array or object that `node` makes or holds might be changed. */
export function unlessChanged(frame: Frame, node: ts.Node, value: Lazy): Value {
  return frame.scenario.mayChange(frame.compiler, node)
    ? new Unknown(node, 'it is written to, or handed to code that might write to it')
    : value();
}

/** Joins values as `[...a, ...b]` does. */
function joined(stretches: readonly Value[], at: ts.Node): Value[] {
  const all = stretches.flatMap((each) => (Array.isArray(each) ? each : [each instanceof Unknown ? each : new Unknown(at)]));
  if (!stretches.every(isWhole)) gapped.add(all);
  return all;
}

export function readArray(frame: Frame, node: ts.ArrayLiteralExpression): Value {
  const { ts } = frame.compiler;
  const stretchOf = (each: ts.Expression): Value => (ts.isSpreadElement(each) ? frame.read(each.expression) : [frame.read(each)]);
  return unlessChanged(frame, node, () => joined(node.elements.map(stretchOf), node));
}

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
        lazily(() => readField(property)),
      );
    }
    return new Members(
      (name, at) => (fields.get(name) ?? (() => (name in {} ? new Unknown(at) : undefined)))(),
      [...fields.keys()],
    );
  });
}

function callArrayMethod(array: Value[], name: string, { node, frame, args }: Invocation): Value {
  const spread = (values: readonly Value[]): Value[] =>
    joined(
      values.map((each) => (Array.isArray(each) || each instanceof Unknown ? each : [each])),
      node,
    );
  if (name === 'concat') return spread([array, ...args.map((each) => each())]);
  if (name === 'flat' && !args.length) return spread(array);
  if (name === 'slice' && !args.length) return array;
  if (!isWhole(array) || args.length !== 1 || !['map', 'flatMap', 'filter'].includes(name)) return new Unknown(node);

  const results = array.map((each, index) =>
    callValue(args[0]!(), { node, frame, args: [() => each, () => index, () => array] }),
  );
  if (name === 'filter') return array.filter((_, index) => frame.scenario.isTruthy(results[index]));
  return name === 'map' ? results : spread(results);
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
  if (subject instanceof Unknown) return new Unknown(subject.node, subject.reason);
  if (subject instanceof Members) return subject.get(name, at);
  if (subject instanceof Real)
    return isKey(subject.value) ? keyMember(subject.value, name, at) : (subject.member?.(name, at) ?? new Unknown(at));
  if (!Array.isArray(subject)) return new Unknown(at);
  if (!/^(\d+|length)$/.test(name))
    return name in []
      ? new Native((call) => unlessChanged(frame, call.node, () => callArrayMethod(subject, name, call)))
      : new Unknown(at);
  return !isWhole(subject) ? new Unknown(at) : name === 'length' ? subject.length : subject[Number(name)];
}

/** The globals that modules are built with. */
export function readGlobal(name: ts.Identifier): Value {
  if (name.text === 'undefined') return undefined;
  if (name.text === 'Boolean') return new Native(({ frame, args }) => frame.scenario.isTruthy(args[0]?.()));
  const valuesOf = ({ node, frame, args }: Invocation): Value => {
    const object = args[0]?.();
    if (!(object instanceof Members) || !object.names) return new Unknown(node);
    // Through a real object, which puts integer names first.
    const names = Object.keys(Object.fromEntries(object.names.map((each) => [each, true])));
    return unlessChanged(frame, node, () => names.map((each) => object.get(each, node)));
  };
  const methods = new Map([
    ['freeze', new Native(({ args }) => args[0]?.())],
    ['values', new Native(valuesOf)],
  ]);
  return name.text === 'Object' ? new Members((method, at) => methods.get(method) ?? new Unknown(at)) : new Unknown(name);
}
