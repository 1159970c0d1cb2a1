import type * as ts from 'typescript';
import type { Compiler } from '../compiler.js';
import { madeParameter } from '../internals.js';

export interface Parameter {
  readonly name: string;
  /** For a rest parameter, the type of the whole array; of one element, if it is the `tail` of a tuple. */
  readonly type: ts.Type;
  readonly tail?: boolean;
  readonly optional: boolean;
  readonly rest: boolean;
  readonly declaration: ts.ParameterDeclaration | undefined;
}

export function asTuple({ ts }: Compiler, type: ts.Type): ts.TupleTypeReference | undefined {
  const target =
    type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference
      ? (type as ts.TypeReference).target
      : undefined;
  return target && target.objectFlags & ts.ObjectFlags.Tuple ? (type as ts.TupleTypeReference) : undefined;
}

/** The parameters of a signature. A rest parameter that is a tuple counts as its elements, if they could be written so. */
export function parametersOf(compiler: Compiler, signature: ts.Signature): Parameter[] {
  const { ts, checker } = compiler;
  return signature.parameters.flatMap((symbol): Parameter[] => {
    const declaration = symbol.valueDeclaration && ts.isParameter(symbol.valueDeclaration) ? symbol.valueDeclaration : undefined;
    const { optional, rest } = declaration
      ? { optional: !!(declaration.questionToken ?? declaration.initializer), rest: !!declaration.dotDotDotToken }
      : madeParameter(symbol);
    const type = checker.getTypeOfSymbol(symbol);
    const name =
      declaration && !ts.isIdentifier(declaration.name)
        ? `#${declaration.parent.parameters.indexOf(declaration) + 1}`
        : symbol.name;
    const tuple = rest ? asTuple(compiler, type) : undefined;
    const unwritable = (flags: ts.ElementFlags, index: number, all: readonly unknown[]): number =>
      flags & (index < all.length - 1 ? ts.ElementFlags.Variable : ts.ElementFlags.Variadic);
    if (!tuple || tuple.target.elementFlags.some(unwritable)) return [{ name, type, optional, rest, declaration }];
    return tuple.target.elementFlags.map((flags, index) => ({
      name: tuple.target.labeledElementDeclarations?.[index]?.name.getText() ?? `${name}[${index}]`,
      type: checker.getTypeArguments(tuple)[index]!,
      optional: (flags & ts.ElementFlags.Optional) !== 0,
      rest: (flags & ts.ElementFlags.Rest) !== 0,
      tail: (flags & ts.ElementFlags.Rest) !== 0,
      declaration: undefined,
    }));
  });
}
