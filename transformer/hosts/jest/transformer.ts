// The transformer for jest: `transform: { '\\.tsx?$': 'typekey/jest' }`.
import * as path from 'node:path';
import { BuildError } from '../../diagnostics.js';
import { isDeclaration, isOwnJavaScript, isSource } from '../file-names.js';
import type { HostOptions } from '../host-options.js';
import { hoistMocks } from './hoisting.js';
import { followMocks, keepRuntimeReal } from './mocks.js';
import { nameSources, sourcesNamedIn } from './specifiers.js';
import { Fingerprints, OWN_STAMP, digest, digestOf } from '../projects/fingerprints.js';
import { stampOf } from '../projects/inputs.js';
import { Workspace } from '../projects/workspace.js';
import { transpile } from '../transpile.js';

/** What jest tells a transformer, as far as it is used here. */
interface Context {
  readonly config: {
    readonly rootDir: string;
    readonly cacheDirectory: string;
    readonly automock?: boolean;
    readonly moduleNameMapper?: readonly (readonly [pattern: string, ...rest: unknown[]])[];
  };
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
/** The stamp and the fingerprint of each file, when this process last handed it to jest. */
const served = new Map<string, { readonly stamp: string; readonly fingerprint: string; readonly cache: Fingerprints }>();
/** Whether the served files have been found fresh since the last change on disk. */
let checked = true;

const mayBeInProject = (fileName: string): boolean => isSource(fileName) || isOwnJavaScript(fileName);

const staleError = (fileName: string): Error =>
  new BuildError(
    `typekey: a type that ${fileName} uses has changed, and this jest process holds on to the old keys. Run jest again; with --watch, drop --runInBand.`,
  );

/** An ES module's imports are mocked before any of its code could exempt typekey. The check shares a line, to keep the source map. */
function refuseMockedRuntime(code: string): string {
  const message =
    "typekey: jest's automock has replaced typekey itself. Add '/node_modules/typekey/' to unmockedModulePathPatterns.";
  return code.replace(/^(__tk_*\.format)\(/m, `if ($1.mock) throw new Error(${JSON.stringify(message)}); $&`);
}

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
    if (!caches.has(file)) caches.set(file, new Fingerprints(new Workspace({ ...options, tsconfig }), file));
    return caches.get(file)!;
  };

  return {
    getCacheKey(text, fileName, context) {
      cache ??= open(context);
      const fingerprint = mayBeInProject(fileName) ? cache.of(fileName, text) : undefined;
      if (fingerprint) served.set(fileName, { stamp: stampOf(fileName), fingerprint, cache });
      const { configString, instrument, supportsStaticESM } = context;
      const sources = sourcesNamedIn(text, fileName, context.config.moduleNameMapper ?? []);
      return digest([OWN_STAMP, text, fileName, configString, instrument, supportsStaticESM, fingerprint, sources]);
    },
    process(text, fileName, context) {
      // To measure coverage, jest transforms each file that a glob matches.
      if (isDeclaration(fileName)) return { code: '' };
      const workspace = mayBeInProject(fileName) ? (cache ??= open(context)).workspace : undefined;
      const unit = workspace?.unitOf(fileName, text);
      // If a type has changed since `getCacheKey`, jest would cache the new code under the old key.
      if (unit && served.has(fileName) && served.get(fileName)!.fingerprint !== digestOf(unit)) throw staleError(fileName);
      const specifiers = nameSources(fileName, context.config.moduleNameMapper ?? []);
      const compilerOptions = unit?.compiler.options ?? workspace?.nearestOptions(fileName) ?? {};
      const source = { fileName, text, unit, options: compilerOptions, tracksMocks: true };
      const automocks = isSource(fileName) && (context.config.automock || /\b(enableAutomock|autoMockOn)\b/.test(text));
      const forMocks = [hoistMocks, followMocks, ...(automocks ? [keepRuntimeReal] : [])];
      // jest reads the map at the end of the code. If it is returned as `map` instead, coverage is left unmapped.
      const code = context.supportsStaticESM
        ? transpile({ ...source, format: 'module' }, [specifiers])
        : transpile({ ...source, format: 'commonjs', onlyRequire: true }, [specifiers, ...forMocks]);
      return { code: context.supportsStaticESM && context.config.automock ? refuseMockedRuntime(code) : code };
    },
  };
}

export = { createTransformer };
