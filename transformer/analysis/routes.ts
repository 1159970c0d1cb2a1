// The imports by which a file can run a class of another package, without loading a second copy of its module.
import type * as ts from 'typescript';
import { append } from '../../runtime/maps.js';
import { type Compiler, memoised } from './compiler.js';
import { locate } from './identity/entries.js';
import { exportsOf, importableNamesOf, isValueExport } from './identity/exports.js';
import { type Package, dependenciesOf, packageOf, realPath } from './identity/packages.js';
import { leavesOf } from './identity/subpaths.js';
import { importsOf } from './imports.js';
import { type Formats, installedFolders, isExported, isRelative, packageNameIn, resolveFrom } from './resolution.js';
import type { Wanted } from './results.js';

export interface Route {
  readonly specifier: string;
  /** The module that the specifier names, if the program has it. */
  readonly module: ts.SourceFile | undefined;
  /** The names that lead from the module to the class, if it exports that as a value. */
  readonly way: readonly string[] | undefined;
}

/** An import in one package of a module of another. */
interface Crossing {
  readonly from: ts.SourceFile;
  readonly specifier: string;
  readonly module: ts.SourceFile;
  readonly runs: boolean;
}

const crossingsFrom = memoised((compiler, from: ts.SourceFile): Crossing[] =>
  importsOf(compiler, from).flatMap(({ specifier, file: module, runs }) =>
    module && packageOf(compiler, module.fileName) !== packageOf(compiler, from.fileName)
      ? [{ from, specifier, module, runs }]
      : [],
  ),
);

/** For each package, the program's imports of it. */
const crossingsInto = memoised((compiler, _: void): Map<Package, Crossing[]> => {
  compiler.reads.note('imports');
  const crossings = new Map<Package, Crossing[]>();
  for (const each of compiler.program.getSourceFiles().flatMap((file) => crossingsFrom(compiler, file)))
    append(crossings, packageOf(compiler, each.module.fileName), each);
  return crossings;
});

const isDeclarationFile = (name: string): boolean => /\.d\.[cm]?ts$/.test(name);

/** For each import of a package, whether it runs built files. One by a relative path or by `paths` runs the sources. */
const importsBuilt = memoised((compiler, home: Package): boolean[] => {
  const { manifest } = home;
  const hasBuild = leavesOf(manifest.exports ?? [manifest['main'], manifest['module']]).some((target) =>
    /\.[cm]?js$/.test(target),
  );
  return (crossingsInto(compiler).get(home) ?? []).map(({ from, specifier }) => {
    const resolved = isRelative(specifier) ? undefined : resolveFrom(compiler, from, specifier);
    return !!resolved && (isDeclarationFile(resolved.resolvedFileName) || (hasBuild && !!resolved.isExternalLibraryImport));
  });
});

/** Whether the program runs a package's built files, though the compiler may be reading its sources. */
export function runsAsBuilt(compiler: Compiler, home: Package): boolean {
  const imports = importsBuilt(compiler, home);
  return imports.length > 0 && imports.every(Boolean);
}

/** The names that a package may be installed under, likeliest first. With an alias, that is not its own name. */
function* namesOf(compiler: Compiler, file: ts.SourceFile, home: Package): Generator<string> {
  const namesIn = (crossings: readonly Crossing[]): string[] =>
    crossings
      .filter(({ specifier, module }) => !isRelative(specifier) && packageOf(compiler, module.fileName) === home)
      .map(({ specifier }) => packageNameIn(specifier));
  const likely = new Set([...namesIn(crossingsFrom(compiler, file)), home.name]);
  yield* likely;
  const aliases = dependenciesOf(packageOf(compiler, file.fileName))
    .filter(([, range]) => `${range.replace(/^(npm|workspace):/, '')}@`.startsWith(`${home.name}@`))
    .map(([name]) => name);
  const folderName = /.*\/node_modules\/(.+)/.exec(home.folder)?.slice(1) ?? [];
  const others = [...aliases, ...folderName, ...namesIn(crossingsInto(compiler).get(home) ?? [])];
  yield* new Set(others.filter((name) => !likely.has(name)));
}

/** The routes through a package's own entries. */
function* throughEntries(compiler: Compiler, file: ts.SourceFile, { declaration }: Wanted, formats: Formats): Generator<Route> {
  const target = declaration.getSourceFile();
  const home = packageOf(compiler, target.fileName);
  for (const { entry, way, isValue } of importableNamesOf(compiler, declaration)) {
    for (const name of namesOf(compiler, file, home)) {
      const route = routeInto(compiler, file, target, name + entry.subpath, formats);
      if (route) yield { ...route, way: isValue ? way : undefined };
    }
  }
}

/** The route by `specifier`, if that names a module of the package that `target` is in. It runs the module, and reads no class. */
function routeInto(
  compiler: Compiler,
  file: ts.SourceFile,
  target: ts.SourceFile,
  specifier: string,
  formats: Formats,
): Route | undefined {
  const home = packageOf(compiler, target.fileName);
  const resolved = resolveFrom(compiler, file, specifier);
  if (!resolved || packageOf(compiler, resolved.resolvedFileName) !== home) return undefined;
  if (resolved.isExternalLibraryImport && !isExported(home, specifier, formats)) return undefined;
  // The program runs this package's sources, so its built files would be a second copy.
  if (!target.isDeclarationFile && isDeclarationFile(resolved.resolvedFileName)) {
    const imports = importsBuilt(compiler, home);
    if (imports.length && !imports.includes(true)) return undefined;
  }
  return { specifier, module: compiler.program.getSourceFile(resolved.resolvedFileName), way: undefined };
}

/** The routes that repeat one of these imports, where its module exports the class. */
function* throughImports(
  compiler: Compiler,
  file: ts.SourceFile,
  { symbol, declaration }: Wanted,
  formats: Formats,
  crossings: Iterable<Crossing>,
): Generator<Route> {
  for (const { from, specifier, module, runs } of crossings) {
    const moduleSymbol = isRelative(specifier) ? undefined : compiler.checker.getSymbolAtLocation(module);
    const way = moduleSymbol && exportsOf(compiler, moduleSymbol).get(symbol);
    if (!way) continue;
    const home = packageOf(compiler, module.fileName);
    const isValue = isValueExport(compiler, moduleSymbol, way);
    // A package that only passes the type on need not load the class.
    if (!isValue && home !== packageOf(compiler, declaration.getSourceFile().fileName)) continue;
    if (from !== file || !runs) {
      const resolved = resolveFrom(compiler, file, specifier);
      if (!resolved?.isExternalLibraryImport || !isExported(home, specifier, formats)) continue;
      if (from !== file && locate(compiler, resolved.resolvedFileName).file !== locate(compiler, module.fileName).file) continue;
    }
    yield { specifier, module, way: isValue ? way : undefined };
  }
}

/** The routes to a module that exports the class, best first. */
export function* routesTo(compiler: Compiler, file: ts.SourceFile, wanted: Wanted, formats: Formats): Generator<Route> {
  yield* throughEntries(compiler, file, wanted, formats);
  yield* throughImports(compiler, file, wanted, formats, crossingsFrom(compiler, file));
  // The class's package, then those that import it, and so on. Only these can export it.
  const packages = new Set([packageOf(compiler, wanted.declaration.getSourceFile().fileName)]);
  for (const home of packages) {
    if (home === packageOf(compiler, file.fileName)) continue;
    const crossings = crossingsInto(compiler).get(home) ?? [];
    yield* throughImports(compiler, file, wanted, formats, crossings);
    for (const { from } of crossings) packages.add(packageOf(compiler, from.fileName));
  }
}

/** The routes that only run some module of a class's package. That is enough if the module imports the class in turn. */
export function routesIntoPackage(compiler: Compiler, file: ts.SourceFile, { declaration }: Wanted, formats: Formats): Route[] {
  const target = declaration.getSourceFile();
  const home = packageOf(compiler, target.fileName);
  const specifiers = [
    ...crossingsFrom(compiler, file).map(({ specifier }) => specifier),
    ...namesOf(compiler, file, home),
    ...(crossingsInto(compiler).get(home) ?? []).map(({ specifier }) => specifier),
  ];
  return [...new Set(specifiers)].flatMap(
    (each) => (!isRelative(each) && routeInto(compiler, file, target, each, formats)) || [],
  );
}

/** Whether `file` finds this very package under some name, whatever the package exports. */
export function isInstalledFor(compiler: Compiler, file: ts.SourceFile, home: Package): boolean {
  return [...namesOf(compiler, file, home)].some((name) =>
    installedFolders(compiler, file.fileName, name).some((folder) => realPath(compiler, folder) === home.folder),
  );
}
