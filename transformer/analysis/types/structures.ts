// Types with no name, which are told apart by their structure: objects, functions and tuples.
import type * as ts from 'typescript';
import type { Compiler } from '../compiler.js';
import { identityOf } from '../identity/declarations.js';
import { declaredConstraint, isWrittenUndefined, madeReadonly, nameTypeOf, thisParameterOf } from '../internals.js';
import { refuse } from '../reasons.js';
import { hasModifier } from '../symbols.js';
import { parametersOf } from './parameters.js';
import { type Part, type Shape, isShape, quoted, textShape } from './shape.js';
import { orUndefined } from './unions.js';

/** A piece of a shape's head, with the parts that it has places for. */
type Piece = readonly [text: string, ...parts: Part[]];

function joined(pieces: readonly Piece[], separator: string): Piece {
  return [pieces.map(([text]) => text).join(separator), ...pieces.flatMap(([, ...parts]) => parts)];
}

/**
 * The value of an optional property or element. Under `exactOptionalPropertyTypes`, one that admits `undefined` is another
 * type than one that may only be missing, and gets parentheses. For a type parameter, the runtime decides that.
 */
function optionalValue(compiler: Compiler, type: ts.Type): Piece {
  const part = orUndefined(compiler, type);
  if (!compiler.options.exactOptionalPropertyTypes) return ['*', part];
  const members = type.isUnion() ? type.types : [type];
  if (members.some((each) => isWrittenUndefined(compiler, each))) return ['(*)', part];
  if (isShape(part) && members.some((each) => each.isTypeParameter())) undecided.add(part);
  return ['*', part];
}

const undecided = new WeakSet<Part>();

/** `shape`, with the positions of the parts for which the runtime decides on the parentheses. */
function withUndecided(shape: Shape): Shape {
  const detail = shape.parts.flatMap((part, index) => (undecided.has(part) ? [~index] : []));
  return detail.length ? { ...shape, detail } : shape;
}

export function tupleShape(compiler: Compiler, type: ts.TupleTypeReference): Shape {
  const { ts, checker } = compiler;
  const { elementFlags, readonly, combinedFlags } = type.target;
  const [text, ...parts] = joined(
    elementFlags.map((flags, index): Piece => {
      const element = checker.getTypeArguments(type)[index]!;
      if (flags & ts.ElementFlags.Optional) return joined([optionalValue(compiler, element), ['?']], '');
      return [flags & ts.ElementFlags.Rest ? '...Array<*>' : flags & ts.ElementFlags.Variadic ? '...*' : '*', element];
    }),
    ', ',
  );
  const computed = combinedFlags & ts.ElementFlags.Variadic ? type : undefined;
  return withUndecided(textShape('tuple', `${readonly ? 'readonly ' : ''}[${text}]`, parts, computed));
}

function resultOf(compiler: Compiler, signature: ts.Signature): Piece {
  const { ts, checker } = compiler;
  const predicate = checker.getTypePredicateOfSignature(signature);
  if (!predicate) return ['*', checker.getReturnTypeOfSignature(signature)];
  const asserts =
    predicate.kind === ts.TypePredicateKind.AssertsThis || predicate.kind === ts.TypePredicateKind.AssertsIdentifier;
  const subject = `${asserts ? 'asserts ' : ''}${predicate.parameterIndex === undefined ? 'this' : `#${predicate.parameterIndex + 1}`}`;
  return predicate.type ? [`${subject} is *`, predicate.type] : [subject];
}

function signatureShape(compiler: Compiler, signature: ts.Signature, constructs: boolean, type: ts.Type): Shape {
  const { ts, checker } = compiler;
  const binds = signature.typeParameters ?? [];
  const variables = binds.map((each, index): Piece => {
    const constraint = declaredConstraint(compiler, each);
    return constraint ? [`T${index + 1} extends *`, constraint] : [`T${index + 1}`];
  });

  const self = thisParameterOf(signature);
  const all = parametersOf(compiler, signature);
  const parameters = all.map(({ type: own, optional, rest, tail }, index): Piece => {
    if (tail) return ['...*', { form: 'type', head: 'Array', name: 'Array', parts: [own] }];
    // A parameter with a default value is optional only if none that is required follows it.
    const omissible = optional && all.slice(index).every((each) => each.optional || each.rest);
    return [rest ? '...*' : omissible ? '*?' : '*', optional ? orUndefined(compiler, own) : own];
  });

  const abstract = constructs && signature.declaration && hasModifier(compiler, signature.declaration, ts.ModifierFlags.Abstract);
  const [text, ...parts] = joined(
    [
      [constructs ? `${abstract ? 'abstract ' : ''}new ` : ''],
      ...(binds.length ? [['<'] as const, joined(variables, ', '), ['>'] as const] : []),
      ['('],
      joined([...(self ? [['this: *', checker.getTypeOfSymbol(self)] as const] : []), ...parameters], ', '),
      [') => '],
      resultOf(compiler, signature),
    ],
    '',
  );
  // `(...args: T)` has as many parameters as the tuple that `T` turns out to be.
  const spreads = all.some((each) => each.rest && !each.tail && each.type.flags & ts.TypeFlags.Instantiable);
  return { ...textShape('function', text, parts, spreads ? type : undefined), binds };
}

function isReadonly(compiler: Compiler, property: ts.Symbol): boolean {
  const { ts } = compiler;
  const onlyGets = !!(property.flags & ts.SymbolFlags.GetAccessor) && !(property.flags & ts.SymbolFlags.SetAccessor);
  const declared = !!property.valueDeclaration && hasModifier(compiler, property.valueDeclaration, ts.ModifierFlags.Readonly);
  return onlyGets || madeReadonly(compiler, property) === true || declared;
}

/** A property's name as a piece, and what it is sorted by. */
function nameOf(compiler: Compiler, property: ts.Symbol): readonly [order: string, piece: Piece] {
  const { ts, checker } = compiler;
  // The checker's names for symbols and #private members hold numbers that vary between builds.
  if (!/^__[@#]/.test(property.escapedName as string))
    return [` ${property.name}`, [/^[a-z_$][\w$]*$/i.test(property.name) ? property.name : quoted(property.name)]];
  const written = property.declarations?.map(ts.getNameOfDeclaration).find((name) => name && ts.isComputedPropertyName(name)) as
    ts.ComputedPropertyName | undefined;
  const type = nameTypeOf(property) ?? (written && checker.getTypeAtLocation(written.expression));
  if (!type?.symbol) refuse({ kind: 'unnameable', type: `the property ${property.name}` });
  return [`[${identityOf(compiler, type.symbol).id}`, ['[*]', type]];
}

export function objectShape(compiler: Compiler, type: ts.Type): Shape {
  const { ts, checker } = compiler;
  const signatures = [ts.SignatureKind.Call, ts.SignatureKind.Construct].flatMap((kind) =>
    checker
      .getSignaturesOfType(type, kind)
      .map((signature) => signatureShape(compiler, signature, kind === ts.SignatureKind.Construct, type)),
  );
  const indexes = checker
    .getIndexInfosOfType(type)
    .map(({ keyType, type: value, isReadonly: readonly }): readonly [string, Piece] => [
      checker.typeToString(keyType),
      [`${readonly ? 'readonly ' : ''}[key: *]: *`, keyType, value],
    ]);
  const properties = checker.getPropertiesOfType(type).map((property): readonly [string, Piece] => {
    const [order, name] = nameOf(compiler, property);
    const value = checker.getTypeOfSymbol(property);
    const optional = property.flags & ts.SymbolFlags.Optional;
    return [
      order,
      joined(
        [
          [isReadonly(compiler, property) ? 'readonly ' : ''],
          name,
          [optional ? '?: ' : ': '],
          optional ? optionalValue(compiler, value) : ['*', value],
        ],
        '',
      ),
    ];
  });
  if (signatures.length === 1 && !indexes.length && !properties.length) return signatures[0]!;

  const sorted = (members: (readonly [string, Piece])[]): Piece[] =>
    members.sort(([a], [b]) => (a < b ? -1 : 1)).map(([, piece]) => piece);
  const [text, ...parts] = joined(
    [...signatures.map((signature): Piece => ['*', signature]), ...sorted(indexes), ...sorted(properties)],
    '; ',
  );
  return withUndecided(textShape('object', text ? `{ ${text} }` : '{}', parts));
}
