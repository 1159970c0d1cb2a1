// The imports that a file has once it is compiled.
import type * as ts from 'typescript';
import { type Compiler, memoised } from './compiler.js';
import { referent } from './symbols.js';

export interface Import {
  readonly specifier: string;
  readonly file: ts.SourceFile | undefined;
  /** Whether it is still there at run time. */
  readonly runs: boolean;
}

/** The names that a file uses as values. One that only shadows an import counts too, which errs on the safe side. */
function namesUsedAsValues({ ts, options }: Compiler, file: ts.SourceFile): Set<string> {
  const names = new Set<string>();
  const isDecorated = (node: ts.Node): boolean => ts.canHaveDecorators(node) && !!ts.getDecorators(node)?.length;
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node)) return void names.add(node.text);
    if (ts.isPropertyAccessExpression(node)) return visit(node.expression);
    if (ts.isImportDeclaration(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return;
    if (ts.isImportEqualsDeclaration(node)) return visit(node.moduleReference);
    if (ts.isHeritageClause(node) && node.token === ts.SyntaxKind.ImplementsKeyword) return;
    if (ts.isExportDeclaration(node) && (node.isTypeOnly || node.moduleSpecifier)) return;
    const isType = ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node);
    if (!isType || (options.emitDecoratorMetadata && ts.findAncestor(node, isDecorated))) ts.forEachChild(node, visit);
  };
  visit(file);
  return names;
}

/** The names that an import declares, but for those with a `type` of their own. */
export function bindingsOf({ ts }: Compiler, { name, namedBindings }: ts.ImportClause): ts.Identifier[] {
  const named = !namedBindings
    ? []
    : ts.isNamespaceImport(namedBindings)
      ? [namedBindings.name]
      : namedBindings.elements.filter((each) => !each.isTypeOnly).map((each) => each.name);
  return name ? [name, ...named] : named;
}

/** A file's static imports and re-exports. */
export const importsOf = memoised((compiler, file: ts.SourceFile): Import[] => {
  const { ts, checker, options } = compiler;
  const keepsAll = !!(options.verbatimModuleSyntax ?? options['preserveValueImports'] ?? options['importsNotUsedAsValues']);
  const isValue = (name: ts.Node): boolean =>
    !file.isDeclarationFile && ((referent(compiler, name)?.flags ?? 0) & ts.SymbolFlags.Value) !== 0;
  let used: Set<string> | undefined;
  const isUsed = (name: ts.Identifier): boolean =>
    !file.isDeclarationFile && (used ??= namesUsedAsValues(compiler, file)).has(name.text) && isValue(name);

  const read = (node: ts.Statement): [specifier: ts.Expression, runs: boolean] | undefined => {
    if (ts.isImportDeclaration(node)) {
      const clause = node.importClause;
      return [node.moduleSpecifier, !clause || (!clause.isTypeOnly && (keepsAll || bindingsOf(compiler, clause).some(isUsed)))];
    }
    if (ts.isExportDeclaration(node) && node.moduleSpecifier) {
      const clause = node.exportClause;
      return [
        node.moduleSpecifier,
        !node.isTypeOnly &&
          (keepsAll ||
            !clause ||
            !ts.isNamedExports(clause) ||
            clause.elements.some((each) => !each.isTypeOnly && isValue(each.name))),
      ];
    }
    const isRequire = ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference);
    return isRequire ? [node.moduleReference.expression, !node.isTypeOnly && (keepsAll || isUsed(node.name))] : undefined;
  };

  return file.statements.flatMap((node) => {
    const [specifier, runs] = read(node) ?? [];
    if (!specifier || !ts.isStringLiteral(specifier)) return [];
    return [
      {
        specifier: specifier.text,
        file: checker.getSymbolAtLocation(specifier)?.declarations?.find(ts.isSourceFile),
        runs: !!runs,
      },
    ];
  });
});
