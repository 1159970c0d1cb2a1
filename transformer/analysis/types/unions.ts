// Unions and intersections. The checker spreads `boolean`, enums and qualified types over a union; a key keeps each whole.
import type * as ts from 'typescript';
import { append, remember } from '../../../runtime/maps.js';
import { type Compiler, memoised } from '../compiler.js';
import { isTypekeyFile } from '../identity/packages.js';
import { intrinsicName } from '../internals.js';
import { type Part, type Shape, isShape, keywordShape } from './shape.js';

const membersOf = (type: ts.Type): readonly ts.Type[] => (type.isUnion() ? type.types : [type]);
const factorsOf = (type: ts.Type): readonly ts.Type[] => (type.isIntersection() ? type.types : [type]);

const isNullish = ({ ts }: Compiler, type: ts.Type): boolean => (type.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)) !== 0;

/** The members of a type, other than `null` and `undefined`. */
export const definedMembers = (compiler: Compiler, type: ts.Type): ts.Type[] =>
  membersOf(type).filter((member) => !isNullish(compiler, member));

/** `unknown` and `{}`, which an intersection may drop. */
export function isVacuous({ ts, checker }: Compiler, type: ts.Type): boolean {
  if (type.flags & ts.TypeFlags.Unknown) return true;
  const isLiteral =
    type.flags & ts.TypeFlags.Object &&
    type.symbol?.flags & ts.SymbolFlags.TypeLiteral &&
    !((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped);
  return !!isLiteral && !type.symbol.members?.size && !checker.getPropertiesOfType(type).length;
}

/** What the tag that `Qualified<T, Q>` adds to `T` stands for, if `type` is such a tag. */
export const tagShape = memoised(
  (compiler, type: ts.Type): (Shape & { readonly parts: readonly [ts.Type, ts.Type] }) | undefined => {
    const { ts, checker } = compiler;
    const declaration = type.symbol?.declarations?.[0];
    if (!declaration || !ts.isTypeLiteralNode(declaration) || !isTypekeyFile(compiler, declaration.getSourceFile(), 'key'))
      return undefined;
    const [pair] = definedMembers(compiler, checker.getTypeOfSymbol(checker.getPropertiesOfType(type)[0]!));
    const [base, qualifier] = checker.getTypeArguments(pair as ts.TypeReference);
    return { form: 'qualified', head: 'typekey#Qualified', name: '', parts: [base!, qualifier!] };
  },
);

/** For each member of a union that has `tag`, the factors that it has from the tag's base. Empty, unless all of the base is there. */
function piecesOf(
  compiler: Compiler,
  tag: ts.Type,
  holders: ReadonlyMap<ts.Type, readonly ts.Type[]>,
): Map<ts.Type, readonly ts.Type[]> {
  const pieces = new Map<ts.Type, readonly ts.Type[]>();
  for (const base of definedMembers(compiler, tagShape(compiler, tag)!.parts[0]).map(factorsOf)) {
    const needed = [tag, ...base.filter((each) => !isVacuous(compiler, each))];
    const fewest = needed.map((each) => holders.get(each) ?? []).reduce((a, b) => (b.length < a.length ? b : a));
    const members = fewest.filter((member) => needed.every((each) => factorsOf(member).includes(each)));
    if (!members.length) return new Map();
    // The checker's order must not choose between two bases that a member has all of.
    for (const member of members) pieces.set(member, [...(pieces.get(member) ?? []), ...base]);
  }
  return pieces;
}

/** The factors of one member of a union, with each qualified type that is wholly in the union in place of its pieces. */
function gatherFactors(
  compiler: Compiler,
  member: ts.Type,
  piecesFor: (tag: ts.Type) => ReadonlyMap<ts.Type, readonly ts.Type[]>,
): Part[] {
  const factors = factorsOf(member);
  const covered = new Set<ts.Type>();
  const qualified = new Map<ts.Type, Shape>();
  for (const tag of factors) {
    const shape = tagShape(compiler, tag);
    const own = shape && piecesFor(tag).get(member);
    if (!own) continue;
    qualified.set(tag, shape);
    for (const each of own) covered.add(each);
  }
  // A tag that is left belongs to a type that was narrowed, and is no longer the whole qualified type.
  const loose = (tag: ts.Type): Part =>
    tagShape(compiler, tag)
      ? { form: 'type', head: 'typekey#Qualifier', name: 'Qualifier', parts: tagShape(compiler, tag)!.parts }
      : tag;
  return factors.filter((each) => !covered.has(each)).map((each) => qualified.get(each) ?? loose(each));
}

/** The enum that a member's type belongs to. */
export function enumOf({ ts, checker }: Compiler, type: ts.Type): ts.Type | undefined {
  const declaration = type.flags & (ts.TypeFlags.EnumLiteral | ts.TypeFlags.Enum) ? type.symbol.valueDeclaration : undefined;
  return declaration && ts.isEnumMember(declaration) ? checker.getTypeAtLocation(declaration.parent.name) : undefined;
}

const BOOLEAN = keywordShape('boolean');
const UNDEFINED = keywordShape('undefined');

/** A union, an intersection or a qualified type; with `| undefined` added if `optional`. */
export function setOf(compiler: Compiler, type: ts.Type, optional = false): Part {
  const members = membersOf(type);
  const present = new Set(members);
  const hasBoth = members.filter((member) => /^(true|false)$/.test(intrinsicName(member) ?? '')).length > 1;
  const isWhole = new Map<ts.Type, boolean>();
  const holders = new Map<ts.Type, ts.Type[]>();
  for (const member of members) for (const factor of factorsOf(member)) append(holders, factor, member);
  const pieces = new Map<ts.Type, Map<ts.Type, readonly ts.Type[]>>();

  const gather = (member: ts.Type): Part => {
    if (hasBoth && member.flags & compiler.ts.TypeFlags.BooleanLiteral) return BOOLEAN;
    const whole = enumOf(compiler, member);
    if (whole && !isWhole.has(whole))
      isWhole.set(
        whole,
        membersOf(whole).every((each) => present.has(each)),
      );
    if (whole && isWhole.get(whole)) return whole;
    const factors = gatherFactors(compiler, member, (tag) => remember(pieces, tag, () => piecesOf(compiler, tag, holders)));
    return factors.length === 1
      ? factors[0]!
      : { form: 'intersection', head: '&', name: 'intersection', parts: factors, computed: member };
  };

  const parts = [...new Set(members.map(gather))];
  const defined = parts.filter((part) => isShape(part) || !isNullish(compiler, part));
  if (optional) parts.push(UNDEFINED);
  return parts.length === 1
    ? parts[0]!
    : { form: 'union', head: '|', name: 'union', parts, computed: defined.length > 1 ? type : undefined };
}

/** `type | undefined`. Under any options, that is the type of what is optional. */
export function orUndefined(compiler: Compiler, type: ts.Type): Part {
  const { TypeFlags } = compiler.ts;
  return type.flags & (TypeFlags.Any | TypeFlags.Unknown)
    ? type
    : type.flags & TypeFlags.Never
      ? UNDEFINED
      : setOf(compiler, type, true);
}
