// Tests of values, as guards. The tests of one unknown value agree with one another: once it is 'a', it is truthy and is not 'b'.
import type * as ts from 'typescript';
import { remember } from '../../../runtime/maps.js';
import { referent } from '../../analysis/symbols.js';
import { Condition, type Guard, NEVER, and, flatMap, flatMapAll, not, or, valuesOf, when, where } from '../choice.js';
import { type Frame, type Primitive, Real, type Single, type Subject, Unknown, type Value, idOf, isPrimitive } from './model.js';

export const newTest = (node: ts.Node, suffix = ''): Guard =>
  new Condition<Subject>({ kind: 'test', node, text: node.getText() + suffix }).holds;

const isTruthy = (value: Unknown, at: ts.Node): Guard => (value.isTruthy ??= newTest(at));

function isEqual(value: Unknown, literal: Primitive, at: ts.Node): Guard {
  return remember(value.equals, literal, () => {
    const side = literal ? isTruthy(value, at) : not(isTruthy(value, at));
    return and(side, not(or(...value.equals.values())), newTest(at, ` === ${JSON.stringify(literal)}`));
  });
}

/** A name has its declared type. The compiler keeps a narrowing across calls, which may have undone it. */
function membersOfType({ compiler }: Frame, node: ts.Node): readonly ts.Type[] | undefined {
  const { ts, checker, project } = compiler;
  if (project) return undefined;
  const isName = ts.isIdentifier(node) || (ts.isPropertyAccessExpression(node) && !ts.isOptionalChain(node));
  const symbol = isName && referent(compiler, node);
  const type = symbol ? checker.getTypeOfSymbol(symbol) : checker.getTypeAtLocation(node);
  return type.isUnion() ? type.types : [type];
}

/** All the values that an expression can have, if its type lists them. */
function literalsOf(frame: Frame, node: ts.Node): Primitive[] | undefined {
  const { ts, checker } = frame.compiler;
  const literals = membersOfType(frame, node)?.map((type) => {
    if (type.isStringLiteral() || type.isNumberLiteral()) return type.value;
    if (type.flags & ts.TypeFlags.BooleanLiteral) return checker.typeToString(type) === 'true';
    return type.flags & ts.TypeFlags.Null ? null : type.flags & ts.TypeFlags.Undefined ? undefined : type;
  });
  return literals?.every(isPrimitive) && hasStrictNulls(frame) ? literals.sort() : undefined;
}

/** Without `strictNullChecks`, any value may be `undefined`. */
const hasStrictNulls = ({ compiler: { options, ts } }: Frame): boolean =>
  options.strictNullChecks ?? options.strict ?? parseInt(ts.version) >= 6;

/** The value of an expression. An unknown one whose type lists its values is a choice among those. */
export function readNarrowed(frame: Frame, node: ts.Expression): Value {
  return flatMap(frame.read(node), (value) => {
    const literals = value instanceof Unknown && literalsOf(frame, node);
    if (!literals) return value;
    const among = (own: Primitive[]): Value =>
      own.slice(0, -1).reduceRight<Value>((rest, each) => when(isEqual(value, each, node), each, rest), own.at(-1));
    const [truthy, falsy] = [literals.filter(Boolean), literals.filter((each) => !each)];
    return truthy.length && falsy.length ? when(isTruthy(value, node), among(truthy), among(falsy)) : among(literals);
  });
}

/** `!!value` */
export const truthOf = (value: Value, at: ts.Node): Value =>
  flatMap(value, (each) => (each instanceof Unknown ? isTruthy(each, at) : !!each));

export const whereTruthy = (value: Value, at: ts.Node): Guard => where(truthOf(value, at), (each) => each as boolean);

/** Where the condition `node` holds. */
export const test = (frame: Frame, node: ts.Expression): Guard => whereTruthy(readNarrowed(frame, node), node);

/** `value == null`, for the value of `node`. */
export function nullishnessOf(frame: Frame, value: Value, node: ts.Node, among: readonly Primitive[] = [undefined, null]): Value {
  const { TypeFlags } = frame.compiler.ts;
  return flatMap(value, (each) => {
    if (!(each instanceof Unknown)) return among.includes(each as Primitive);
    const admits = (literal: Primitive): boolean => {
      const own = literal === null ? TypeFlags.Null : TypeFlags.Undefined | TypeFlags.Void;
      const types = hasStrictNulls(frame) ? membersOfType(frame, node) : undefined;
      return types?.some(({ flags }) => flags & (own | TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Instantiable)) ?? true;
    };
    // The type of `list[0]`, or of a dictionary's entry, seldom says that it may be missing.
    const possible = among.filter((literal) => literal === undefined || admits(literal));
    return or(...possible.map((literal) => isEqual(each, literal, node)));
  });
}

/** A value whose property is read. Where it is not set, the program goes no further. */
export const defined = (value: Value): Value =>
  [...valuesOf(value)].some(Boolean) ? flatMap(value, (each) => each ?? NEVER) : value;

/** `a === b`. `at` is the expression of whichever may be unknown. */
export const equalityOf = (a: Value, b: Value, at: ts.Node): Value =>
  flatMapAll<Single, Single>([a, b], ([one, other]) => {
    if (one === other) return true;
    const [unknown, known] = one instanceof Unknown ? [one, other] : [other, one];
    if (unknown instanceof Unknown) return isPrimitive(known) ? isEqual(unknown, known, at) : new Unknown(at.parent);
    return one instanceof Real && other instanceof Real && one.value === other.value;
  });

/** `test ? yes() : no()`, where `test` is a choice of booleans. Where the program throws in the test, it does so here too. */
export const branchOn = (truth: Value, yes: () => Value, no: () => Value): Value =>
  flatMap(truth, (holds) => (holds ? yes() : no()));

/** A part of an unknown value. It is the same part each time, for as long as `moment` is the same. */
export const partOf = (whole: Unknown, name: string, moment = ''): Unknown =>
  remember(whole.parts, `${name} ${moment}`, () => new Unknown(whole.node, whole.reason));

/** What `compute` makes of these values. If one is unknown, so is the result; and it is the same for the same `operation` and values. */
export const computed = (
  at: ts.Node,
  operation: string,
  values: readonly Value[],
  compute: (...values: any[]) => unknown,
): Value =>
  flatMapAll<Single, Single>(values, (taken) => {
    const unknown = taken.find((each) => each instanceof Unknown);
    const result = taken.every(isPrimitive) ? compute(...taken) : taken;
    return isPrimitive(result) ? result : unknown ? partOf(unknown, operation + taken.map(idOf).join()) : new Unknown(at);
  });
