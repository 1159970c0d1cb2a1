// Whether a compiled file will find `typekey/emitted`. Under pnpm, a package finds only what it depends on itself.
import * as path from 'node:path';
import type * as ts from 'typescript';
import type { Compiler } from './compiler.js';
import { analyseFile } from './file.js';
import { dependsOnTypekey, ownPackage, packageOf, relativePath } from './identity/packages.js';
import { isCommonJs } from './loads.js';
import { patternsOfArgument } from './patterns.js';
import { installedFolders, resolveFrom } from './resolution.js';
import { RUNTIME_PACKAGE, runtimeNameFor } from './runtime-package.js';

/** The first node on whose account a file imports the runtime. A call that is given only its site needs none. */
export function firstUseOfRuntime(compiler: Compiler, file: ts.SourceFile): ts.Node | undefined {
  const { calls, classes, hints } = analyseFile(compiler, file);
  const call = [...calls].find(([, added]) => added.flatMap(patternsOfArgument).length > 0)?.[0];
  return call ?? classes[0]?.node.name ?? classes[0]?.node ?? (hints.length ? file.statements[0] : undefined);
}

/** pnpm puts its own store on `NODE_PATH` while it runs a tool, but not when the program runs. */
const isOnNodePath = ({ ts }: Compiler): boolean =>
  (process.env['NODE_PATH'] ?? '')
    .split(path.delimiter)
    .some((folder) => folder && !/[\\/]\.pnpm[\\/]/.test(folder) && ts.sys.directoryExists(path.join(folder, 'typekey')));

const versionAt = (compiler: Compiler, folder: string | undefined): string | undefined =>
  folder && String(packageOf(compiler, `${folder}/package.json`).manifest['version']);

/** The source is checked against the types of `typekey`, so an older `typekey-runtime` may lack what it uses. */
function olderRuntime(compiler: Compiler, { fileName }: ts.SourceFile): string | undefined {
  const [runtime, whole] = [RUNTIME_PACKAGE, 'typekey'].map((name) =>
    versionAt(compiler, installedFolders(compiler, fileName, name)[0]),
  );
  return runtime && whole && runtime.localeCompare(whole, 'en', { numeric: true }) < 0
    ? `Once compiled, this file imports ${RUNTIME_PACKAGE} ${runtime}, which is older than typekey ${whole}. Install the same version of both.`
    : undefined;
}

/**
 * The error for a file that gets the import of `typekey/emitted`, and can't use it. `hostResolves` is for a host that finds
 * packages by its own settings.
 */
export function missingRuntime(compiler: Compiler, file: ts.SourceFile, hostResolves: boolean): string | undefined {
  const { options, program } = compiler;
  if (!firstUseOfRuntime(compiler, file) || program.isSourceFileFromExternalLibrary(file)) return undefined;
  if (runtimeNameFor(compiler, file) === RUNTIME_PACKAGE) return olderRuntime(compiler, file);
  // Where another tool writes the JavaScript, that tool decides how imports resolve.
  if (hostResolves || options.noEmit || options.emitDeclarationOnly) return undefined;

  const home = packageOf(compiler, file.fileName);
  const places = [file.fileName, ...(options.outDir ? [`${options.outDir}/output.js`] : [])];
  const isFound =
    dependsOnTypekey(home) ||
    places.some((place) => installedFolders(compiler, place, 'typekey').length > 0) ||
    ['typekey', 'typekey/emitted'].some((specifier) => resolveFrom(compiler, file, specifier)) ||
    (isCommonJs(compiler, file) && isOnNodePath(compiler)) ||
    // Yarn's Plug'n'Play has no node_modules, and lets a package fall back on the dependencies of the root.
    !!process.versions['pnp'];
  if (isFound) return undefined;
  const manifest = home.name || relativePath(ownPackage(compiler).folder, `${home.folder}/package.json`);
  return `Once compiled, this file imports typekey/emitted, and typekey is not installed for it. Add typekey to the dependencies of ${manifest}.`;
}
