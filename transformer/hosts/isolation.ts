// tsc reads other files to inline a `const enum` and to drop a re-exported type. jest and Node compile one file at a
// time, so these facts are written into the file's text first.
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { hasModifier, unaliased } from '../analysis/symbols.js';

export type Replacement = readonly [start: number, end: number, text: string];

/** An ambient `const enum` has no object at run time. Any other `const enum` gets one, when its file is compiled alone. */
const isAmbientConstEnum = (compiler: Compiler, node: ts.Node): node is ts.EnumDeclaration =>
  compiler.ts.isEnumDeclaration(node) &&
  hasModifier(compiler, node, compiler.ts.ModifierFlags.Const) &&
  (node.getSourceFile().isDeclarationFile ||
    !!compiler.ts.findAncestor(node, (each) => hasModifier(compiler, each as ts.Declaration, compiler.ts.ModifierFlags.Ambient)));

/** The names of the members of all ambient `const enum`s, so that the checker need not be asked about every property. */
const ambientMembers = memoised((compiler, _: void): Set<string> => {
  const { ts, program } = compiler;
  const names = new Set<string>();
  const visit = (node: ts.Node): void => {
    if (isAmbientConstEnum(compiler, node)) for (const { name } of node.members) names.add((name as ts.Identifier).text);
    else if (ts.isSourceFile(node) || ts.isModuleDeclaration(node) || ts.isModuleBlock(node)) ts.forEachChild(node, visit);
  };
  // The checker sets the parents of nodes.
  program.getTypeChecker();
  program.getSourceFiles().forEach(visit);
  return names;
});

/** Whether an import or an export leads to nothing at run time. */
function isErased(compiler: Compiler, name: ts.Node): boolean {
  const { ts, program } = compiler;
  const checker = program.getTypeChecker();
  const symbol = checker.getSymbolAtLocation(name);
  if (!symbol || symbol.flags & ts.SymbolFlags.Value) return false;
  const { flags, valueDeclaration } = unaliased(compiler, symbol);
  if (!(flags & ts.SymbolFlags.Value) || (valueDeclaration && isAmbientConstEnum(compiler, valueDeclaration))) return true;
  const steps = new Set([symbol]);
  for (const step of steps) {
    if (step.flags & ts.SymbolFlags.Value || !(step.flags & ts.SymbolFlags.Alias)) break;
    if (step.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) return true;
    steps.add(checker.getImmediateAliasedSymbol(step) ?? step);
  }
  return false;
}

/** Puts in the values of ambient `const enum`s, and `type` before each name that is only a type. */
export const isolate = memoised((compiler, file: ts.SourceFile): Replacement[] => {
  const { ts, options, program } = compiler;
  // Under these options, tsc itself refuses code that needs another file to compile.
  if (options.isolatedModules || options.verbatimModuleSyntax) return [];
  const found: Replacement[] = [];
  // In any other file, the compiler can tell from an import's uses whether it is a type.
  const marksImports = options.emitDecoratorMetadata || file.statements.some(ts.isExportAssignment);
  const mark = (node: ts.ImportSpecifier | ts.ExportSpecifier | ts.ImportClause): void => {
    if (node.name && !ts.isTypeOnlyImportOrExportDeclaration(node) && isErased(compiler, node.name))
      found.push([node.getStart(), node.end, `type ${node.getText()}`]);
  };
  const inline = (node: ts.PropertyAccessExpression | ts.ElementAccessExpression): void => {
    const name = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
    if (!ambientMembers(compiler).has((name as ts.Identifier).text)) return;
    const value = program.getTypeChecker().getConstantValue(node);
    if (value !== undefined)
      found.push([node.getStart(), node.end, typeof value === 'string' ? JSON.stringify(value) : `(${value})`]);
  };
  // With no recursion, as generated code can nest very deep.
  const nodes: ts.Node[] = [file];
  for (const node of nodes) {
    if (ts.isExportSpecifier(node)) mark(node);
    else if (marksImports && (ts.isImportSpecifier(node) || (ts.isImportClause(node) && !node.namedBindings))) mark(node);
    else if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) inline(node);
    ts.forEachChild(node, (child) => void nodes.push(child));
  }
  return found;
});
