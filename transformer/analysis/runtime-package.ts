// Which package compiled code gets the runtime from. Source always imports `typekey`, which can then be a dev dependency.
import type * as ts from 'typescript';
import type { Compiler } from './compiler.js';
import { type Manifest, packageOf } from './identity/packages.js';

export const RUNTIME_PACKAGE = 'typekey-runtime';

/** The entries of `typekey` that the other package has too. */
export const RUNTIME_ENTRY = /^typekey(\/(extension|emitted|fastify|express|hono|react|nest))?$/;

/** Compiled code that imports the runtime has one of these in its text. */
export const EMITTED_ENTRY = /typekey(-runtime)?\/emitted/;

/** The package that the compiled code of a manifest's package imports. A dev dependency would not be there in production. */
export const runtimeNameIn = (manifest: Manifest): string =>
  ['dependencies', 'peerDependencies', 'optionalDependencies'].some((field) => RUNTIME_PACKAGE in Object(manifest[field]))
    ? RUNTIME_PACKAGE
    : 'typekey';

export const runtimeNameFor = (compiler: Compiler, file: ts.SourceFile): string =>
  runtimeNameIn(packageOf(compiler, file.fileName).manifest);

/** The string that names a module, if `node` loads one or mocks one. */
function specifierOf({ ts }: Compiler, node: ts.Node): ts.Node | undefined {
  if (ts.isImportDeclaration(node)) return node.importClause?.isTypeOnly ? undefined : node.moduleSpecifier;
  if (ts.isExportDeclaration(node)) return node.isTypeOnly ? undefined : node.moduleSpecifier;
  if (ts.isExternalModuleReference(node)) return node.expression;
  const takesModule = /^(import|require|(jest|vi)\.\w*([mM]ock|Actual)\w*)$/;
  return ts.isCallExpression(node) && node.arguments[0] && ts.isStringLiteralLike(node.arguments[0])
    ? takesModule.test(node.expression.getText())
      ? node.arguments[0]
      : undefined
    : undefined;
}

/** The places where a file names an entry of `typekey`, and its compiled code must name that of `typekey-runtime`. */
export function specifiersToRedirect(compiler: Compiler, file: ts.SourceFile): ts.StringLiteralLike[] {
  const { ts, program } = compiler;
  if (file.isDeclarationFile || !file.text.includes('typekey') || runtimeNameFor(compiler, file) !== RUNTIME_PACKAGE) return [];
  // Nodes get their parents when the checker is made.
  program.getTypeChecker();
  // With no recursion, as generated code can nest very deep.
  const nodes: ts.Node[] = [file];
  for (const node of nodes) ts.forEachChild(node, (child) => void nodes.push(child));
  return nodes.flatMap((node) => {
    const specifier = specifierOf(compiler, node);
    return specifier && ts.isStringLiteralLike(specifier) && RUNTIME_ENTRY.test(specifier.text) ? [specifier] : [];
  });
}
