// Reads object literals, the members of any value, and the globals that modules are built with.
import type * as ts from 'typescript';
import { isSet } from '../../../runtime/keys/id.js';
import { type Key, isKey } from '../../../runtime/keys/key.js';
import { memoised } from '../../analysis/compiler.js';
import { aliasNameOf } from '../../analysis/key-names.js';
import { expressionOf, isWritten, namesLike, noteBodyRead, sourcesOf } from '../../analysis/references.js';
import { referent } from '../../analysis/symbols.js';
import { flatMap, flatMapAll } from '../choice.js';
import { foreignNameOf } from '../source/callees.js';
import { ANY, type Uses } from '../source/flow.js';
import { READING_METHOD } from '../source/known-calls.js';
import { findAll } from '../source/members.js';
import { arrayMember, replaceEach, unlessChanged } from './arrays.js';
import { awaited, callValue } from './calls.js';
import { computed, partOf, readNarrowed, truthOf } from './conditions.js';
import { injectorMember } from './injectors.js';
import {
  Closure,
  type Frame,
  HeldInjector,
  type Lazy,
  List,
  Members,
  Native,
  Promised,
  type Reader,
  Real,
  Rule,
  type Single,
  Unknown,
  type Value,
  idOf,
  isPrimitive,
  unknownOf,
} from './model.js';

export const isWrittenIn = ({ written }: Uses, name: string): boolean => written.has(name) || written.has(ANY);

/** The same for two reads in one statement, with no assignment and no call of the program's own between them. */
export function momentOf(frame: Frame, at: ts.Node): string {
  const { compiler } = frame;
  const { ts } = compiler;
  const whole = ts.findAncestor(at, (each) => ts.isStatement(each) || ts.isFunctionLike(each) || ts.isClassElement(each))!;
  return idOf(frame) + idOf(whole) + effectsIn(compiler, whole).filter(({ end }) => end <= at.pos).length;
}

const effectsIn = memoised((compiler, whole: ts.Node): ts.Node[] =>
  findAll(compiler, whole, (each): each is ts.Node => {
    const { ts } = compiler;
    if (ts.isCallOrNewExpression(each)) return !foreignNameOf(compiler, each.expression);
    return ts.isAwaitExpression(each) || (each !== whole && ts.isExpression(each.parent) && isWritten(compiler, each));
  }),
);

export function readObject(outer: Frame, node: ts.ObjectLiteralExpression): Value {
  const { reader, compiler } = outer;
  const { ts } = compiler;
  const headOf = (property: ts.ObjectLiteralElementLike): Value => {
    if (ts.isSpreadAssignment(property)) return outer.read(property.expression);
    return ts.isComputedPropertyName(property.name)
      ? outer.read(property.name.expression)
      : (property.name as ts.Identifier).text;
  };
  return flatMapAll<Single, Single>(node.properties.map(headOf), (heads) => {
    const frame = outer.enter(node);
    const fields = new Map<string, (at: ts.Node) => Value>();
    let isOpen = false;
    for (const [index, property] of node.properties.entries()) {
      const head = heads[index];
      if (ts.isSpreadAssignment(property) && head instanceof Members && head.names)
        for (const name of head.names) fields.set(name, (at) => head.get(name, at, outer));
      else if (!isPrimitive(head) || head === '__proto__') {
        // It may have any property, and replace any that comes before it.
        fields.clear();
        isOpen = true;
      } else if (!ts.isSpreadAssignment(property)) fields.set(String(head), () => readProperty(frame, property));
    }
    const uses = reader.usesOf(compiler, node);
    const unknown = Object.assign(new Unknown(node, isOpen ? 'run-time' : 'changed'), { holder: node });
    const get = (name: string, at: ts.Node, from: Frame): Value => {
      if (uses.escape ?? isWrittenIn(uses, name)) return memberOf(from, unknown, name, at);
      return (fields.get(name) ?? (() => (isOpen || name in {} ? partOf(unknown, name) : undefined)))(at);
    };
    return (frame.self = new Members(get, isOpen || uses.escape || uses.written.size ? undefined : [...fields.keys()]));
  });
}

/** Only a method sees the object's own frame, which has `this`. */
function readProperty(frame: Frame, property: Exclude<ts.ObjectLiteralElementLike, ts.SpreadAssignment>): Value {
  const { ts } = frame.compiler;
  const { outer } = frame.call!;
  if (ts.isPropertyAssignment(property)) return outer.read(property.initializer);
  if (ts.isShorthandPropertyAssignment(property)) return outer.read(property.name);
  return frame.once(property, () => (ts.isMethodDeclaration(property) ? new Closure(property, frame) : new Unknown(property)));
}

/** The name that a key will have at run time. The key itself outlives the program, and its aliases. */
function nameOfKey({ project }: Reader, key: Key): string {
  const base = key.qualifier ? key.parts[0]! : key;
  if (base.form !== 'shape' && !isSet(base.form)) return base.name;
  for (const { fileName } of sourcesOf(project)) project.reads.note(`bodies ${fileName}`);
  return aliasNameOf(project, base.id) ?? base.name;
}

function keyMember({ reader }: Frame, key: Key, name: string, at: ts.Node): Value {
  if (name === 'id') return key.id;
  if (name === 'name') return nameOfKey(reader, key);
  if (name === 'args') return new List(key.args.map((each) => Real.of(each)));
  if (name === 'qualifier') return key.qualifier && Real.of(key.qualifier);
  if (name === 'literal' && typeof key.literal !== 'bigint') return key.literal;
  if (name !== 'named') return new Unknown(at);
  return new Native(({ frame, node }) =>
    flatMap(readNarrowed(frame, node.arguments[0]!), (text) =>
      typeof text === 'string' ? Real.of(key.named(text)) : unknownOf(text, node),
    ),
  );
}

/** Whether any object's property of this name is assigned to, other than by its constructor. */
const isNameWritten = memoised((compiler, text: string): boolean => {
  const { ts } = compiler;
  const written = namesLike(compiler, text).find((name) => {
    const access = expressionOf(compiler, name);
    const isInConstructor = ts.isConstructorDeclaration(ts.findAncestor(access, ts.isFunctionLike) ?? access);
    return access !== name && isWritten(compiler, access) && !isInConstructor;
  });
  if (written) noteBodyRead(compiler, written);
  return !!written;
});

/** A property of an unknown object reads the same each time, unless the program is seen to change it, or it is a getter. */
function unknownMember(frame: Frame, object: Unknown, name: string, at: ts.Node): Value {
  const { reader, compiler } = frame;
  const uses = object.holder && !compiler.project ? reader.usesOf(compiler, object.holder) : undefined;
  const isAccessor = !!((referent(compiler, at)?.flags ?? 0) & compiler.ts.SymbolFlags.GetAccessor);
  const varies = !object.isEnvironment && (isAccessor || (uses && isWrittenIn(uses, name)) || isNameWritten(compiler, name));
  if (!/^(includes|has|startsWith|endsWith)$/.test(name))
    return Object.assign(partOf(object, name, varies ? momentOf(frame, at) : ''), {
      isEnvironment: at.getText() === 'process.env',
    });

  // `features.includes('mail')` is the same each time that it is asked, unless `features` may have been added to.
  const isFixed = !uses || (!uses.written.size && [...uses.methods].every((each) => READING_METHOD.test(each)));
  return new Native(({ args, node }) =>
    computed(node, name + (isFixed ? '' : momentOf(frame, node)), [object, ...args.map((each) => each())], idOf),
  );
}

/** `subject[name]` */
export function memberOf(frame: Frame, subject: Value, name: string, at: ts.Node): Value {
  return flatMap(subject, (each) => {
    if (each instanceof Members) return each.get(name, at, frame);
    if (each instanceof List) return arrayMember(each, name, at);
    if (each instanceof Rule) return each.method(name) ?? new Unknown(at);
    if (each instanceof Real && isKey(each.value)) return keyMember(frame, each.value, name, at);
    if (typeof each === 'string' && name in String.prototype)
      return name === 'length'
        ? each.length
        : new Native(({ node, args }) =>
            computed(node, name, [each, ...args.map((arg) => arg())], (text, ...rest) =>
              Reflect.apply(Reflect.get(String.prototype, name) as () => unknown, text, rest),
            ),
          );
    if (each instanceof Promised && name === 'then')
      return new Native((call) => new Promised(awaited(callValue(call.args[0]?.(), { ...call, args: [() => each.value] }))));
    const method = (each instanceof HeldInjector || each instanceof Unknown) && injectorMember(frame, each, name, at);
    if (method || each instanceof Unknown) return method || unknownMember(frame, each as Unknown, name, at);
    return (each === undefined || each === null) && frame.compiler.ts.isOptionalChain(at) ? undefined : new Unknown(at);
  });
}

/** `Object.keys`, or one of its kin, which gives `itemOf` each name. */
const listing = (itemOf: (name: string, value: Lazy) => Value): Native =>
  new Native(({ node, frame, args }) =>
    flatMap(args[0]?.(), (object) => {
      if (!(object instanceof Members) || !object.names) return new Unknown(node);
      // Through a real object, which puts integer names first.
      const names = Object.keys(Object.fromEntries(object.names.map((each) => [each, true])));
      return unlessChanged(frame, node, () => new List(names.map((each) => itemOf(each, () => object.get(each, node, frame)))));
    }),
  );

/** By the names that `foreignNameOf` gives. */
export const GLOBALS: Readonly<Record<string, Native>> = {
  Boolean: new Native(({ node, args }) => truthOf(args[0]?.(), node.arguments[0] ?? node)),
  'Object.freeze': new Native(({ args }) => args[0]?.()),
  'Object.keys': listing((name) => name),
  'Object.values': listing((_name, value) => value()),
  'Object.entries': listing((name, value) => new List([name, value()])),
  'Promise.resolve': new Native(({ args }) => new Promised(awaited(args[0]?.()))),
  'Promise.all': new Native(
    ({ node, frame, args }) => new Promised(unlessChanged(frame, node, () => replaceEach(args[0]?.(), node, awaited))),
  ),
  'react.useMemo': new Native((call) => callValue(call.args[0]?.(), { ...call, args: [] })),
  // The state is what it starts as, unless its setter is taken.
  'react.useState': new Native((call) => {
    const { name } = call.node.parent as ts.VariableDeclaration;
    const isKept = !!name && call.frame.compiler.ts.isArrayBindingPattern(name) && name.elements.length === 1;
    const start = (first: Single): Value => (first instanceof Closure ? callValue(first, { ...call, args: [] }) : first);
    return isKept ? new List([flatMap(call.args[0]?.(), start)]) : new Unknown(call.node);
  }),
};
