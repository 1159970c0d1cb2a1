// Which TypeScript does the analysis.
import { createRequire } from 'node:module';
import * as path from 'node:path';
import type { TypeScript } from '../analysis/compiler.js';
import { BuildError } from '../build-error.js';

const majorOf = (version: string): number => parseInt(version);

/** Throws unless typekey can analyse with this TypeScript. */
export function checkVersion({ version }: Pick<TypeScript, 'version'>): void {
  if (/^(4\.9|5|6)\./.test(version)) return;
  const cure = majorOf(version) < 5 ? 'Upgrade to TypeScript 4.9.5 or later.' : 'Build with `typekey build` in place of tsc.';
  throw new BuildError(`typekey: the transformer can't run in TypeScript ${version}. ${cure}`);
}

export interface Installed {
  readonly version: string;
  readonly folder: string;
  /** Whether it is TypeScript 7 or later, which has no compiler in JavaScript. */
  readonly native: boolean;
  /** Whether ts-patch can patch it. It can't find the compiler behind an alias such as `npm:@typescript/typescript6`. */
  readonly patchable: boolean;
}

/** The TypeScript that code in `folder` would import. */
export function installedTypeScript(folder: string): Installed | undefined {
  for (const from of [path.join(folder, 'package.json'), __filename]) {
    const load = createRequire(from);
    try {
      const manifest = load.resolve('typescript/package.json');
      const { name, version } = load(manifest) as { name: string; version: string };
      const native = majorOf(version) >= 7;
      return { version, folder: path.dirname(manifest), native, patchable: !native && name === 'typescript' };
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
    }
  }
  return undefined;
}

/**
 * The project's own TypeScript; or, beside TypeScript 7, the copy of 6 that comes with typekey. That copy is bundled
 * because npm would hoist a plain dependency, whose `tsc` would then take the place of the project's own.
 */
export function loadTypeScript(folder: string): TypeScript {
  const installed = installedTypeScript(folder);
  const ts = createRequire(__filename)(
    !installed || installed.native ? '@typescript/typescript6' : installed.folder,
  ) as TypeScript;
  checkVersion(ts);
  return ts;
}
