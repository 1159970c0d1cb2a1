// The transformer for jest: `transform: { '\\.tsx?$': 'typekey/jest' }`.
import * as path from 'node:path';
import { remember } from '../../../runtime/maps.js';
import { BuildError } from '../../diagnostics.js';
import { isDeclaration, isOwnJavaScript, isSource } from '../file-names.js';
import type { HostOptions } from '../host-options.js';
import { hoistMocks } from './hoisting.js';
import { followMocks } from './mocks.js';
import { nameSources } from './specifiers.js';
import { Fingerprints, OWN_STAMP, digest } from '../projects/fingerprints.js';
import { stampOf } from '../projects/inputs.js';
import { Workspace } from '../projects/workspace.js';
import { transpile } from '../transpile.js';

/** What jest tells a transformer, as far as it is used here. */
interface Context {
  readonly config: { readonly rootDir: string; readonly cacheDirectory: string };
  readonly configString: string;
  readonly instrument: boolean;
  readonly supportsStaticESM: boolean;
}

interface Transformer {
  getCacheKey(text: string, fileName: string, context: Context): string;
  process(text: string, fileName: string, context: Context): { code: string };
}

/** jest makes a transformer for each test file, and a program is too costly to make as often. */
const caches = new Map<string, Fingerprints>();
/** What each file was when this process last handed it to jest. */
const served = new Map<string, { readonly stamp: string; readonly fingerprint: string; readonly cache: Fingerprints }>();
let checked = true;

const mayBeInProject = (fileName: string): boolean => isSource(fileName) || isOwnJavaScript(fileName);

const staleError = (fileName: string): Error =>
  new BuildError(
    `typekey: a type that ${fileName} uses has changed, and this jest process holds on to the old keys. Run jest again; with --watch, drop --runInBand.`,
  );

/** Catches up with the disk. Within one process, jest asks for a file again only once that file itself has changed. */
function refresh(): void {
  for (const cache of caches.values()) if (cache.refresh()) checked = false;
  for (const [fileName, { stamp, fingerprint, cache }] of checked ? [] : served)
    if (stampOf(fileName) === stamp && cache.of(fileName) !== fingerprint) throw staleError(fileName);
  checked = true;
}

/** Called by jest. */
function createTransformer(options: HostOptions = {}): Transformer {
  refresh();
  let cache: Fingerprints | undefined;
  const open = ({ config: { rootDir, cacheDirectory } }: Context): Fingerprints => {
    const tsconfig = options.tsconfig && path.resolve(rootDir, options.tsconfig.replace('<rootDir>', '.'));
    const file = path.join(cacheDirectory, `typekey-${digest([rootDir, process.cwd(), options])}.json`);
    return remember(caches, file, () => new Fingerprints(new Workspace({ ...options, tsconfig }), file));
  };

  return {
    getCacheKey(text, fileName, context) {
      cache ??= open(context);
      const fingerprint = mayBeInProject(fileName) ? cache.of(fileName, text) : undefined;
      if (fingerprint) served.set(fileName, { stamp: stampOf(fileName), fingerprint, cache });
      const { configString, instrument, supportsStaticESM } = context;
      return digest([OWN_STAMP, text, fileName, configString, instrument, supportsStaticESM, fingerprint]);
    },
    process(text, fileName, context) {
      // To measure coverage, jest transforms each file that a glob matches.
      if (isDeclaration(fileName)) return { code: '' };
      const workspace = mayBeInProject(fileName) ? (cache ??= open(context)).workspace : undefined;
      const unit = workspace?.unitOf(fileName, text);
      // After an edit since the key was given, the result would be cached under the wrong one.
      if (unit && served.has(fileName) && served.get(fileName)!.fingerprint !== digest([unit.fingerprint]))
        throw staleError(fileName);
      const specifiers = nameSources(fileName);
      const source = { fileName, text, unit, options: unit?.compiler.options ?? workspace?.nearestOptions(fileName) ?? {} };
      // jest reads the map at the end of the code. Given one apart, as text, it would leave coverage unmapped.
      const code = context.supportsStaticESM
        ? transpile({ ...source, format: 'module' }, [specifiers])
        : transpile({ ...source, format: 'commonjs', onlyRequire: true }, [specifiers, hoistMocks, followMocks]);
      return { code };
    },
  };
}

export = { createTransformer };
