// The aliases of structural types. Such a type has no name of its own, as `z.infer<typeof schema>` has none.
import type * as ts from 'typescript';
import { type Compiler, memoised } from './compiler.js';
import { reachable } from './reachable.js';
import { unlessRefused } from './reasons.js';
import { aliasNamedBy, referent } from './symbols.js';
import { type Term, isNullishTerm, membersOfTerm } from './types/term.js';
import { termOf } from './types/terms.js';

/** Whether a key is told apart by its structure alone. `User | undefined` is only an optional `User`. */
export const isStructural = (term: Term): boolean =>
  !term.open &&
  (term.form === 'shape' ||
    term.form === 'intersection' ||
    membersOfTerm(term).filter((each) => !isNullishTerm(each)).length > 1);

/** Whether an alias of this is a type of its own. */
export const declaresType = ({ ts }: Compiler, node: ts.Node): boolean =>
  ts.isTypeLiteralNode(node) || ts.isFunctionLike(node) || ts.isMappedTypeNode(node);

export const termAt = (compiler: Compiler, node: ts.TypeNode): Term | undefined =>
  unlessRefused(() => termOf(compiler, compiler.checker.getTypeFromTypeNode(node)));

/** The nodes within a type, and within the aliases that it names and that take no type arguments. */
export function partsOfNode(compiler: Compiler, node: ts.Node): ts.Node[] {
  const alias = compiler.ts.isTypeNode(node) ? aliasNamedBy(compiler, node) : undefined;
  const parts: ts.Node[] = alias && !alias.typeParameters ? [alias.type] : [];
  node.forEachChild((child) => void parts.push(child));
  return parts;
}

/** If `alias` is of a structural type: that type's id, and the alias that defines it, as `Config` does `type Settings = Config`. */
export const meaningOf = memoised(
  (compiler, alias: ts.TypeAliasDeclaration): [id: string, root: ts.TypeAliasDeclaration] | undefined => {
    const { ts } = compiler;
    const term = alias.typeParameters || declaresType(compiler, alias.type) ? undefined : termAt(compiler, alias.type);
    if (!term || !isStructural(term)) return undefined;
    const named = [...reachable<ts.Node>([alias.type], (each) => partsOfNode(compiler, each))].flatMap(
      (each) => (ts.isTypeNode(each) && aliasNamedBy(compiler, each)) || [],
    );
    return [term.id, named.findLast((each) => !each.typeParameters && termAt(compiler, each.type)?.id === term.id) ?? alias];
  },
);

/** The id and the name of each structural type that a file declares an alias of, or imports one of. */
export const aliasesIn = (compiler: Compiler, file: ts.SourceFile): [id: string, name: string][] =>
  compiler.keep('aliases', file, () => {
    const { ts } = compiler;
    const isOutermost = (node: ts.Node): boolean => !ts.isFunctionLike(node) && !ts.isClassLike(node) && !ts.isExpression(node);
    const nodes = reachable<ts.Node>([file], (each) =>
      isOutermost(each) && !ts.isTypeNode(each) ? partsOfNode(compiler, each) : [],
    );
    return [...nodes].flatMap((node) => {
      const declaration = ts.isImportSpecifier(node) ? referent(compiler, node.name)?.declarations?.[0] : node;
      const [id, root] = (declaration && ts.isTypeAliasDeclaration(declaration) && meaningOf(compiler, declaration)) || [];
      return id ? [[id, root!.name.text] satisfies [string, string]] : [];
    });
  });
