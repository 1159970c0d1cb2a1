// The ways in which an export can be reached without its own name.
import type * as ts from 'typescript';
import { append } from '../../../runtime/maps.js';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { exportsOf } from '../../analysis/identity/exports.js';
import { expressionOf, namesLike, noteBodyRead, referencesTo, renamesIn, sourcesOf } from '../../analysis/references.js';
import { referent } from '../../analysis/symbols.js';
import { libraryDeclarations } from './library-files.js';

type WholeUse = readonly [use: ts.Node, name: string];

/** The expressions that take a module or a namespace as a whole, and do not just name one of its members. */
function wholeUsesOfModule(compiler: Compiler, module: ts.Symbol): ts.Node[] {
  const { ts } = compiler;
  return referencesTo(compiler, module)
    .map((name) => expressionOf(compiler, name))
    .filter(
      (node) =>
        (ts.isExpression(node) && (node.parent as ts.NamedDeclaration).name !== node) ||
        ts.isShorthandPropertyAssignment(node.parent),
    )
    .filter(
      ({ parent }) => !ts.isPropertyAccessExpression(parent) && !ts.isQualifiedName(parent) && !ts.isExportSpecifier(parent),
    );
}

const wholeUsesByExport = memoised((compiler, _: void): Map<ts.Symbol, WholeUse[]> => {
  const { ts, checker } = compiler;
  const uses = new Map<ts.Symbol, WholeUse[]>();
  const add = (module: ts.Symbol | undefined, nodes: readonly ts.Node[]): void => {
    for (const [symbol, [name]] of module && nodes.length ? exportsOf(compiler, module) : [])
      for (const node of nodes) append(uses, symbol, [node, name!]);
  };
  const isFollowed = (file: ts.Node | undefined): boolean =>
    !!file && ts.isSourceFile(file) && (!file.isDeclarationFile || libraryDeclarations(compiler).includes(file));
  compiler.reads.note('imports');
  for (const module of new Set(
    sourcesOf(compiler).flatMap((file) => renamesIn(compiler, file).map((name) => referent(compiler, name))),
  ))
    if (isFollowed(module?.valueDeclaration)) add(module, wholeUsesOfModule(compiler, module!));

  for (const { parent } of ['import(', 'require('].flatMap((text) => namesLike(compiler, text))) {
    const [specifier] = (parent as ts.CallExpression).arguments;
    noteBodyRead(compiler, parent);
    // A computed name may be that of any module.
    const named = specifier && ts.isStringLiteralLike(specifier) ? [specifier] : sourcesOf(compiler);
    for (const each of named) add(checker.getSymbolAtLocation(each), [parent]);
  }
  return uses;
});

/** Each expression that holds an export as a property, with the name of that property. */
export function wholeUsesOf(compiler: Compiler, symbol: ts.Symbol): WholeUse[] {
  const block = symbol.valueDeclaration && compiler.ts.findAncestor(symbol.valueDeclaration, compiler.ts.isModuleBlock);
  const namespace = block && referent(compiler, block.parent.name);
  const inNamespace = namespace ? wholeUsesOfModule(compiler, namespace).map((use): WholeUse => [use, symbol.name]) : [];
  return [...inNamespace, ...(wholeUsesByExport(compiler).get(symbol) ?? [])];
}

const published = memoised((compiler, _: void): Map<string, ts.Declaration[]> => {
  const byName = new Map<string, ts.Declaration[]>();
  for (const module of libraryDeclarations(compiler).flatMap((file) => compiler.checker.getSymbolAtLocation(file) ?? []))
    for (const [{ valueDeclaration }, way] of exportsOf(compiler, module))
      if (valueDeclaration) append(byName, way.at(-1)!, valueDeclaration);
  return byName;
});

/** The declarations by which the project knows what its libraries export under this name. */
export const publishedAs = (compiler: Compiler, name: string): ts.Declaration[] => published(compiler).get(name) ?? [];
