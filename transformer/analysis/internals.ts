// What the checker knows and its public API does not tell. test/transformer/internals.test.ts has a test for each.
import type * as ts from 'typescript';
import type { Compiler } from './compiler.js';

interface Mapper {
  readonly source?: ts.Type;
  readonly target?: ts.Type;
  readonly sources?: readonly ts.Type[];
  readonly targets?: readonly ts.Type[];
  readonly mapper1?: Mapper;
  readonly mapper2?: Mapper;
}

function lookUp(parameter: ts.Type, mapper: Mapper | undefined): ts.Type | undefined {
  if (!mapper) return undefined;
  if (mapper.mapper1) return lookUp(parameter, mapper.mapper1) ?? lookUp(parameter, mapper.mapper2);
  return mapper.sources
    ? mapper.targets?.[mapper.sources.indexOf(parameter)]
    : mapper.source === parameter
      ? mapper.target
      : undefined;
}

/** What stands for `parameter` in an anonymous type. `aliasTypeArguments` won't do: it belongs to the outermost alias. */
export const argumentFor = (type: ts.Type, parameter: ts.Type): ts.Type =>
  lookUp(parameter, (type as { mapper?: Mapper }).mapper) ?? parameter;

/** The declared type that an anonymous type is an instance of; or the type itself. */
export const uninstantiated = (type: ts.Type): ts.Type => (type as { target?: ts.Type }).target ?? type;

/** The keyword of an intrinsic type. For a type that failed to resolve, which passes for `any`, it is another word. */
export const intrinsicName = (type: ts.Type): string | undefined => (type as { intrinsicName?: string }).intrinsicName;

/** The types that a mapped type takes its property names from. */
export function mappedKeys({ checker }: Compiler, type: ts.Type): ts.Type[] {
  checker.getPropertiesOfType(type);
  const { constraintType, nameType } = type as { constraintType?: ts.Type; nameType?: ts.Type };
  return [constraintType, nameType].filter((each) => each !== undefined);
}

/** The constraint of a type parameter as declared: `keyof T`, where `getConstraint` gives `string | number | symbol`. */
export function declaredConstraint({ ts, checker }: Compiler, parameter: ts.Type): ts.Type | undefined {
  if (!parameter.symbol.declarations?.some((each) => ts.isTypeParameterDeclaration(each) && each.constraint)) return undefined;
  checker.getBaseConstraintOfType(parameter);
  return (parameter as { constraint?: ts.Type }).constraint;
}

interface Links {
  readonly checkFlags?: number;
  readonly nameType?: ts.Type;
}

/** TypeScript 4.9 keeps these on the symbol itself. */
const linksOf = (symbol: ts.Symbol): Links => (symbol as { links?: Links }).links ?? (symbol as Links);

const READONLY = 8;
const OPTIONAL_PARAMETER = 16384;
const REST_PARAMETER = 32768;

/** Whether a property that the checker made, for a mapped type or `as const`, is readonly. Unknown for a declared one. */
export function madeReadonly({ ts }: Compiler, property: ts.Symbol): boolean | undefined {
  const flags = property.flags & ts.SymbolFlags.Transient ? linksOf(property).checkFlags : undefined;
  return flags === undefined ? undefined : (flags & READONLY) !== 0;
}

/** What kind of parameter the checker made, where there is no declaration to tell. */
export function madeParameter(parameter: ts.Symbol): { optional: boolean; rest: boolean } {
  const flags = linksOf(parameter).checkFlags ?? 0;
  return { optional: (flags & OPTIONAL_PARAMETER) !== 0, rest: (flags & REST_PARAMETER) !== 0 };
}

/** The type of the name of a property that the checker made. */
export const nameTypeOf = (property: ts.Symbol): ts.Type | undefined => linksOf(property).nameType;

/** The `this` parameter of a signature. */
export const thisParameterOf = (signature: ts.Signature): ts.Symbol | undefined =>
  (signature as { thisParameter?: ts.Symbol }).thisParameter;

/** The symbol that a declaration binds, before any merging. An anonymous class has no name to ask by. */
export const boundSymbol = (declaration: ts.Node): ts.Symbol | undefined => (declaration as { symbol?: ts.Symbol }).symbol;

/** A node that has other modifiers, and that the checker still takes for `node`: it knows nodes by their `id`. */
export function withModifiers<T extends ts.Node>(node: T, modifiers: ts.NodeArray<ts.ModifierLike>): T {
  const known = node as { id?: number };
  return Object.create(node, {
    modifiers: { value: modifiers },
    modifierFlagsCache: { value: 0, writable: true },
    id: { get: () => known.id, set: (id: number) => void (known.id = id) },
  }) as T;
}

/** Whether `type` is the `undefined` that was written. `exactOptionalPropertyTypes` has another one, for a missing property. */
export const isWrittenUndefined = ({ checker }: Compiler, type: ts.Type): boolean =>
  type === (checker as unknown as { getUndefinedType(): ts.Type }).getUndefinedType();

export interface Resolutions {
  forEach(visit: (resolution: { resolvedModule?: ts.ResolvedModule; resolvedFileName?: string } | undefined) => void): void;
}

/** Where a file's imports lead. It is the same object for as long as they are not resolved again. Before 5.3, the file holds it. */
export function resolutionsOf(program: ts.Program, file: ts.SourceFile): Resolutions | undefined {
  const { path, resolvedModules } = file as { path?: string; resolvedModules?: Resolutions };
  return (program as { resolvedModules?: Map<unknown, Resolutions> }).resolvedModules?.get(path) ?? resolvedModules;
}

const INSTANTIATED = 1;
const ARRAY_MAPPER = 1;

interface Factories {
  createSymbol(flags: ts.SymbolFlags, name: string, checkFlags?: number): ts.Symbol;
  createAnonymousType(symbol: undefined, members: Map<string, ts.Symbol>, ...none: never[][]): ts.Type;
  getUnionType(types: readonly ts.Type[]): ts.Type;
  getStringLiteralType(value: string): ts.Type;
  getNumberLiteralType(value: number): ts.Type;
}

/** The checker's own ways to make a type. */
export const factoriesOf = ({ checker }: Compiler): Factories & Record<string, () => ts.Type> => checker as never;

/** A property that has this type. */
export function propertyOfType(compiler: Compiler, name: string, type: ts.Type, optional = false): ts.Symbol {
  const { Property, Optional } = compiler.ts.SymbolFlags;
  const symbol = factoriesOf(compiler).createSymbol(optional ? Property | Optional : Property, name);
  Object.assign(linksOf(symbol), { type });
  return symbol;
}

/** `type`, with `args` in place of `parameters`. The checker does that for the type of a property of a generic type. */
export function instantiate(
  compiler: Compiler,
  type: ts.Type,
  parameters: readonly ts.Type[],
  args: readonly ts.Type[],
): ts.Type {
  const symbol = factoriesOf(compiler).createSymbol(compiler.ts.SymbolFlags.Property, 'instance', INSTANTIATED);
  const mapper = { kind: ARRAY_MAPPER, sources: parameters, targets: args };
  Object.assign(linksOf(symbol), { target: propertyOfType(compiler, 'generic', type), mapper });
  return compiler.checker.getTypeOfSymbol(symbol);
}
