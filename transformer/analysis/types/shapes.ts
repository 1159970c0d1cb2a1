// One level of any type.
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../compiler.js';
import { COMPONENT_PARAMETER } from '../component-names.js';
import { identityOf } from '../identity/declarations.js';
import { intrinsicName, mappedKeys, uninstantiated } from '../internals.js';
import { refuse } from '../reasons.js';
import { aliasShape, classShape, declaredTypeOf, instanceShape } from './named.js';
import { asTuple } from './parameters.js';
import { type Part, type Shape, isShape, keywordShape, quoted, textShape } from './shape.js';
import { objectShape, tupleShape } from './structures.js';
import { enumOf, setOf, tagShape } from './unions.js';

const literalShape = (text: string, value: string | number | bigint | boolean): Shape => ({
  ...keywordShape(text),
  detail: value,
});

function primitiveShape(compiler: Compiler, type: ts.Type): Shape | undefined {
  const { TypeFlags } = compiler.ts;
  const { flags, symbol } = type;
  // TypeScript 4.9's `isLiteral` leaves out bigints.
  const value = flags & (TypeFlags.StringOrNumberLiteral | TypeFlags.BigIntLiteral) ? (type as ts.LiteralType).value : undefined;
  if (flags & (TypeFlags.Enum | TypeFlags.EnumLiteral)) {
    const whole = enumOf(compiler, type);
    // An enum with one member is that member, and may have either symbol.
    const owner = whole
      ? compiler.checker.getSymbolAtLocation((symbol.valueDeclaration!.parent as ts.EnumDeclaration).name)!
      : symbol;
    const { id, name } = identityOf(compiler, owner);
    const detail = value as string | number | undefined;
    if (!whole || whole.symbol === symbol) return { form: 'primitive', head: id, name, parts: [], detail };
    return {
      form: 'primitive',
      head: `${id}[${JSON.stringify(symbol.name)}]`,
      name: `${name}.${symbol.name}`,
      parts: [],
      detail,
    };
  }
  if (typeof value === 'object') {
    const digits = `${value.negative ? '-' : ''}${value.base10Value}`;
    return literalShape(`${digits}n`, BigInt(digits));
  }
  if (value !== undefined) return literalShape(typeof value === 'string' ? JSON.stringify(value) : String(value), value);
  if (flags & TypeFlags.UniqueESSymbol) {
    const { id, name } = identityOf(compiler, symbol);
    return { form: 'primitive', head: `typeof ${id}`, name: `typeof ${name}`, parts: [] };
  }
  const keyword = flags & TypeFlags.Boolean ? 'boolean' : intrinsicName(type);
  if (flags & TypeFlags.Any && keyword !== 'any') {
    const name = type.aliasSymbol?.name.split(COMPONENT_PARAMETER)[1];
    refuse(name ? { kind: 'component-parameter', name } : { kind: 'error-type' });
  }
  if (flags & TypeFlags.BooleanLiteral) return literalShape(keyword!, keyword === 'true');
  return keyword === undefined ? undefined : keywordShape(keyword);
}

/** `typeof` a class, an enum or a namespace. */
function staticSideShape(compiler: Compiler, type: ts.Type): Shape | undefined {
  const { ts, checker } = compiler;
  const { symbol } = type;
  if (!symbol || !(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Enum | ts.SymbolFlags.ValueModule))) return undefined;
  const original = uninstantiated(type);
  if (checker.getTypeOfSymbol(symbol) !== original) return undefined;
  const { id, name } = identityOf(compiler, symbol);
  const local = classShape(compiler, symbol, []);
  return local.form === 'local'
    ? textShape('typeof', 'typeof *', [local])
    : { form: 'type', head: `typeof ${id}`, name: `typeof ${name}`, parts: [] };
}

function isGeneric(compiler: Compiler, type: ts.Type): boolean {
  const { TypeFlags } = compiler.ts;
  if (type.isUnionOrIntersection() || type.flags & TypeFlags.TemplateLiteral)
    return (type as ts.UnionType).types.some((each) => isGeneric(compiler, each));
  return type.flags & TypeFlags.StringMapping
    ? isGeneric(compiler, (type as ts.StringMappingType).type)
    : (type.flags & TypeFlags.Instantiable) !== 0;
}

/** A conditional or mapped type that waits for its type parameters. Only an alias can name it. */
function deferredShape(compiler: Compiler, type: ts.Type, inputs: readonly ts.Type[]): Shape {
  const { aliasSymbol, aliasTypeArguments = [] } = type;
  if (!aliasSymbol) return { form: 'type', head: '', name: '', parts: inputs, computed: type };
  const { id, name } = identityOf(compiler, aliasSymbol);
  return { form: 'type', head: id, name, parts: aliasTypeArguments, computed: type };
}

function objectTypeShape(compiler: Compiler, type: ts.ObjectType): Part {
  const tuple = asTuple(compiler, type);
  if (tuple) return tupleShape(compiler, tuple);
  const declared = declaredTypeOf(compiler, type);
  if (declared) return instanceShape(compiler, type, declared);
  if (tagShape(compiler, type)) return setOf(compiler, type);
  const named = aliasShape(compiler, type) ?? staticSideShape(compiler, type);
  if (named) return named;
  const [keys] = type.objectFlags & compiler.ts.ObjectFlags.Mapped ? mappedKeys(compiler, type) : [];
  return keys && isGeneric(compiler, keys) ? deferredShape(compiler, type, [keys]) : objectShape(compiler, type);
}

function partOf(compiler: Compiler, type: ts.Type): Part {
  const { ts, checker } = compiler;
  const { TypeFlags } = ts;
  const { flags } = type;
  if (flags & TypeFlags.Object) return objectTypeShape(compiler, type as ts.ObjectType);
  const primitive = primitiveShape(compiler, type);
  if (primitive) return primitive;
  if (flags & TypeFlags.UnionOrIntersection) return setOf(compiler, type);
  if (flags & TypeFlags.TypeParameter) {
    const variables = compiler.tableOf<ts.Type, true>(partOf).set(type, true);
    return { form: 'variable', head: `?${variables.size}`, name: checker.typeToString(type), variable: type, parts: [] };
  }
  if (flags & TypeFlags.Substitution) return (type as ts.SubstitutionType).baseType;
  if (flags & TypeFlags.Index) return textShape('keyof', 'keyof *', [(type as ts.IndexType).type], type);
  if (flags & TypeFlags.IndexedAccess)
    return textShape(
      'index',
      '*[*]',
      [(type as ts.IndexedAccessType).objectType, (type as ts.IndexedAccessType).indexType],
      type,
    );
  if (flags & TypeFlags.StringMapping)
    return textShape('string', `${type.symbol.name}<*>`, [(type as ts.StringMappingType).type], type);
  if (flags & TypeFlags.TemplateLiteral) {
    const { texts, types } = type as ts.TemplateLiteralType;
    return textShape(
      'string',
      `\`${texts.map((text) => quoted(text).slice(1, -1).replace(/[`$]/g, '\\$&')).join('${*}')}\``,
      types,
      type,
    );
  }
  if (flags & TypeFlags.Conditional)
    return deferredShape(compiler, type, [(type as ts.ConditionalType).checkType, (type as ts.ConditionalType).extendsType]);
  refuse({ kind: 'unnameable', type: checker.typeToString(type) });
}

const shapeOfType = memoised((compiler, type: ts.Type): Shape => shapeOf(compiler, partOf(compiler, type)));

export function shapeOf(compiler: Compiler, part: Part): Shape {
  return isShape(part) ? part : shapeOfType(compiler, part);
}
