// The names under which modules and packages export their declarations.
import * as fs from 'node:fs';
import type * as ts from 'typescript';
import { hash } from '../../../runtime/keys/id.js';
import { remember } from '../../../runtime/maps.js';
import { type Checker, type Compiler, type TypeScript, memoised } from '../compiler.js';
import { unaliased } from '../symbols.js';
import { type Entry, type View, locate } from './entries.js';
import { realPath } from './packages.js';

/** Each symbol that a module exports, with the shortest way to it, and the first of those in sorted order. */
function walkExports(ts: TypeScript, checker: Checker, module: ts.Symbol): Map<ts.Symbol, readonly string[]> {
  const found = new Map<ts.Symbol, readonly string[]>();
  const containers = new Map<ts.Symbol, readonly string[]>([[module, []]]);
  for (const [container, way] of containers) {
    const whole = container.exports?.get(ts.InternalSymbolName.ExportEquals);
    const members = checker.getExportsOfModule(container).map((symbol) => [symbol.name, symbol] as const);
    for (const [name, member] of [
      ...members.sort(([a], [b]) => (a < b ? -1 : 1)),
      ...(whole ? [['default', whole] as const] : []),
    ]) {
      const symbol = unaliased({ ts, checker }, member);
      if (found.has(symbol)) continue;
      found.set(symbol, [...way, name]);
      if (symbol.flags & ts.SymbolFlags.Module && !containers.has(symbol)) containers.set(symbol, [...way, name]);
    }
  }
  return found;
}

export const exportsOf = memoised(({ ts, checker }, module: ts.Symbol) => walkExports(ts, checker, module));

/** Whether a module has a value at the end of `way`. `export type { A }` exports only the type. */
export function isValueExport(
  { ts, checker }: Pick<Compiler, 'ts' | 'checker'>,
  module: ts.Symbol,
  way: readonly string[],
): boolean {
  return (
    !module.exports?.has(ts.InternalSymbolName.ExportEquals) &&
    !!checker.getPropertyOfType(checker.getTypeOfSymbol(module), way[0]!)
  );
}

/** A declaration's name, after those of the namespaces that enclose it. */
export function qualifiedName(ts: TypeScript, declaration: ts.Node): string[] {
  const named =
    ts.isClassExpression(declaration) && !declaration.name && ts.isVariableDeclaration(declaration.parent)
      ? declaration.parent
      : declaration;
  const name = ts.getNameOfDeclaration(named as ts.Declaration);
  const names = [name && 'text' in name ? name.text : ts.isClassExpression(declaration) ? 'class' : 'default'];
  for (let node = declaration.parent; node; node = node.parent) {
    if (ts.isModuleDeclaration(node) && (ts.isStringLiteral(node.name) || node.flags & ts.NodeFlags.GlobalAugmentation)) break;
    const outer =
      ts.isModuleDeclaration(node) ||
      ts.isInterfaceDeclaration(node) ||
      (ts.isClassDeclaration(node) && ts.isClassElement(declaration))
        ? node.name
        : undefined;
    if (outer) names.unshift(outer.text);
  }
  return names;
}

/** Tells a declaration apart in any program that holds its file or the file's source, in whichever installed copy. */
function labelOf(compiler: Compiler, declaration: ts.Node): string {
  const { view, file } = locate(compiler, declaration.getSourceFile().fileName);
  return `${view.home.name}${file.slice(view.home.folder.length)}#${qualifiedName(compiler.ts, declaration).join('.')}`;
}

export interface PublicName {
  readonly entry: Entry;
  readonly way: readonly string[];
  /** Whether it is a class, and the entry exports its value too. */
  readonly isValue: boolean;
}

type Index = ReadonlyMap<string, Omit<PublicName, 'entry'>>;

function indexOf(compiler: Compiler, program: ts.Program, files: readonly string[]): Index {
  const checker = program.getTypeChecker();
  const index = new Map<string, Omit<PublicName, 'entry'>>();
  for (const name of files) {
    const file = program.getSourceFile(name);
    const module = file && checker.getSymbolAtLocation(file);
    for (const [symbol, way] of module ? walkExports(compiler.ts, checker, module) : []) {
      const isValue =
        !!(symbol.flags & compiler.ts.SymbolFlags.Class) && isValueExport({ ts: compiler.ts, checker }, module!, way);
      for (const declaration of symbol.declarations ?? [])
        if (!compiler.ts.isSourceFile(declaration)) index.set(labelOf(compiler, declaration), { way, isValue });
    }
  }
  return index;
}

/** A program of nothing but a package's entries. An id must not depend on which of them the project happens to import. */
const programOf = memoised((compiler, view: View): ts.Program => {
  const { ts } = compiler;
  const resolution = view.options ?? {
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler ?? ts.ModuleResolutionKind.NodeJs,
  };
  // With no plugins, and a config path so that ts-patch does not go looking for some.
  const options: ts.CompilerOptions = {
    ...resolution,
    noLib: true,
    types: [],
    plugins: [],
    configFilePath: `${view.home.folder}/tsconfig.json`,
  };
  const host = ts.createCompilerHost(options);
  host.fileExists = compiler.disk.fileExists;
  host.getSourceFile = (name, version) => {
    const real = realPath(compiler, name);
    if (!real.startsWith(`${view.home.folder}/`) || real.includes('/node_modules/', view.home.folder.length)) return undefined;
    const text = compiler.program.getSourceFile(name)?.text ?? compiler.disk.readFile(name);
    return text === undefined ? undefined : ts.createSourceFile(name, text, version, true);
  };
  return ts.createProgram({ rootNames: view.entries.flatMap((entry) => entry.files), options, host });
});

/** An installed package changes only when it is installed again, so its indexes outlive a program. */
const installed = new Map<string, Map<string, Index>>();

const isInstalled = ({ home, options }: View): boolean => !options && home.folder.includes('/node_modules/');

const indexesOf = memoised((_compiler, view: View): Map<string, Index> => {
  if (!isInstalled(view)) return new Map();
  const { home } = view;
  const stamp = `${home.folder} ${fs.statSync(`${home.folder}/package.json`, { throwIfNoEntry: false })?.ctimeMs}`;
  return installed.get(stamp) ?? installed.set(stamp, new Map()).get(stamp)!;
});

/** What the entry that has these `files` exports. */
function entryIndex(compiler: Compiler, view: View, files: readonly string[]): Index {
  return remember(indexesOf(compiler, view), files.join('\n'), () => {
    const inProgram = files.every((file) => compiler.program.getSourceFile(file));
    const index = indexOf(compiler, inProgram ? compiler.program : programOf(compiler, view), files);
    if (!isInstalled(view)) compiler.reads.noteAnswer(['exports', files[0], files], digestOf(index));
    return index;
  });
}

const digestOf = (index: Index): string => hash(JSON.stringify([...index]));

/** Changes whenever what an entry exports does. */
export const entryDigest = (compiler: Compiler, files: readonly string[]): string =>
  digestOf(entryIndex(compiler, locate(compiler, files[0]!).view, files));

/** Each entry of one of a view's lists that exports a declaration. An entry is read only when the search comes to it. */
function* namesOf(compiler: Compiler, declaration: ts.Node, list: 'entries' | 'importable'): Generator<PublicName, undefined> {
  const { view } = locate(compiler, declaration.getSourceFile().fileName);
  const label = labelOf(compiler, declaration);
  for (const entry of view[list]) {
    const found = entryIndex(compiler, view, entry.files).get(label);
    if (found) yield { entry, ...found };
  }
}

/** The first entry of its package that exports a declaration, and under what name. Its id is made of these. */
export const publicNameOf = (compiler: Compiler, declaration: ts.Node): PublicName | undefined =>
  namesOf(compiler, declaration, 'entries').next().value;

/** The entries that export a declaration and that an import can name. */
export const importableNamesOf = (compiler: Compiler, declaration: ts.Node): Iterable<PublicName> =>
  namesOf(compiler, declaration, 'importable');
