// Why a class may not have described itself by the time that an injector looks for it.
import type * as ts from 'typescript';
import { type Compiler, memoised } from './compiler.js';
import { dependsOnTypekey, ownPackage, packageOf } from './identity/packages.js';
import { referencedSource } from './identity/references.js';
import { leavesOf } from './identity/subpaths.js';
import { joinPaths } from './paths.js';
import { EMITTED_ENTRY } from './runtime-package.js';

/** `package` names the class's package, and `importer` that of the file that wants it. A package with no name has `''`. */
export type UnloadedReason =
  /** Importing the class's module would put one of the user's imports on a new cycle. */
  | { readonly kind: 'import-cycle' }
  /** `loadTypeImports` is off, and the file that wants the class does not import it as a value. */
  | { readonly kind: 'type-import' }
  /** The class's file has no import and no export, so nothing can be imported from it. */
  | { readonly kind: 'not-a-module' }
  /** The class is in an ES module, and the file that wants it is CommonJS. */
  | { readonly kind: 'es-module' }
  /** The package is installed, but its `exports` have no entry that runs under this condition. */
  | { readonly kind: 'no-entry'; readonly package: string; readonly condition: 'import' | 'require' }
  /** The importer does not find this copy of the package, and no package that it finds exports the class as a value. */
  | { readonly kind: 'not-a-dependency'; readonly package: string; readonly importer: string }
  /** typekey imports an entry of the package. But no entry exports the class as a value, so its module may not run. */
  | { readonly kind: 'not-exported'; readonly package: string }
  /** typekey compiled the package, but its package.json does not list typekey. So none of its classes counts as marked. */
  | { readonly kind: 'typekey-not-listed'; readonly package: string };

const importsRuntime = memoised(({ disk }, script: string): boolean => EMITTED_ENTRY.test(disk.readFile(script) ?? ''));

/** The reason for a library's class that typekey does not even try to load. Nothing, if it can't be marked, or is tried. */
export function whyPassedOver(compiler: Compiler, declaration: ts.ClassLikeDeclaration): UnloadedReason | undefined {
  const { fileName, isDeclarationFile } = declaration.getSourceFile();
  const home = packageOf(compiler, fileName);
  if (compiler.ts.getCombinedModifierFlags(declaration) & compiler.ts.ModifierFlags.Abstract) return undefined;
  if (
    !isDeclarationFile ||
    home.name === 'typekey' ||
    home === ownPackage(compiler) ||
    dependsOnTypekey(home) ||
    referencedSource(compiler, fileName)
  )
    return undefined;
  // The class's code lies beside its declaration, or else in a bundle that the manifest names.
  const bundles = leavesOf([home.manifest.exports, home.manifest['main']]).filter((target) => /\.[cm]?js$/.test(target));
  const scripts = [fileName.replace(/\.d\.([cm]?)ts$/, '.$1js'), ...bundles.map((each) => joinPaths(home.folder, each))];
  return scripts.some((each) => importsRuntime(compiler, each)) ? { kind: 'typekey-not-listed', package: home.name } : undefined;
}
