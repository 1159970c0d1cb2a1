// The transformer for jest: `transform: { '\\.tsx?$': 'typekey/jest' }`.
import { createRequire } from 'node:module';
import * as path from 'node:path';
import { stampOf } from '../../analysis/disk.js';
import { BuildError } from '../../build-error.js';
import { digest } from '../../incremental/digest.js';
import { AnswerCache } from '../cache/answer-cache.js';
import { OWN_STAMP } from '../cache/sealed-files.js';
import { isDeclaration, isOwnJavaScript, isSource } from '../file-names.js';
import type { HostOptions } from '../host-options.js';
import type { Context } from './context.js';
import { extract } from './dependencies.js';
import { sourcesNamedIn } from './specifiers.js';

interface Transformer {
  getCacheKey(text: string, fileName: string, context: Context): string;
  process(text: string, fileName: string, context: Context): { code: string };
}

/** jest makes a transformer for each test file, and a program is too costly to make as often. */
const caches = new Map<string, AnswerCache>();
/** The stamp and the fingerprint of each file, when this process last handed it to jest. */
const served = new Map<string, { readonly stamp: string; readonly fingerprint: string; readonly cache: AnswerCache }>();
/** Whether the served files have been found fresh since the last change on disk. */
let checked = true;

const mayBeInProject = (fileName: string): boolean => isSource(fileName) || isOwnJavaScript(fileName);

const staleError = (fileName: string): Error =>
  new BuildError(
    `typekey: a type that ${fileName} uses has changed, and this jest process holds on to the old keys. Run jest again; with --watch, drop --runInBand.`,
  );

const compiling = (): typeof import('./compiling.js') => createRequire(__filename)('./compiling.js') as never;

/** Where a stack has no frame, jest takes all but the first line of the message for one, and prints that a second time. */
function withFrame<T>(run: () => T): T {
  try {
    return run();
  } catch (error) {
    if (error instanceof BuildError) error.stack += `\n    at typekey (${__filename}:1:1)`;
    throw error;
  }
}

const fingerprintIn = (cache: AnswerCache, fileName: string, text?: string): string =>
  withFrame(() => cache.askAbout(fileName, 'fingerprint', (workspace) => compiling().fingerprintOf(workspace, fileName, text)));

/** Catches up with the disk. Within one process, jest asks for a file again only once that file itself has changed. */
function refresh(): void {
  for (const cache of caches.values()) if (cache.refresh()) checked = false;
  for (const [fileName, { stamp, fingerprint, cache }] of checked ? [] : served)
    if (stampOf(fileName) === stamp && fingerprintIn(cache, fileName) !== fingerprint) throw staleError(fileName);
  checked = true;
}

/** Called by jest. */
function createTransformer(options: HostOptions = {}): Transformer {
  refresh();
  let cache: AnswerCache | undefined;
  const open = ({ config }: Context): AnswerCache => {
    const tsconfig = options.tsconfig && path.resolve(config.rootDir, options.tsconfig.replace('<rootDir>', '.'));
    const folder = config.cache === false ? undefined : path.join(config.cacheDirectory, 'typekey');
    const name = digest([folder, config.rootDir, options]);
    if (!caches.has(name)) caches.set(name, new AnswerCache(folder, name, { ...options, tsconfig }));
    return caches.get(name)!;
  };

  return {
    getCacheKey(text, fileName, context) {
      cache ??= open(context);
      const fingerprint = mayBeInProject(fileName) ? fingerprintIn(cache, fileName, text) : undefined;
      if (fingerprint) served.set(fileName, { stamp: stampOf(fileName), fingerprint, cache });
      const { configString, instrument, supportsStaticESM } = context;
      const sources = sourcesNamedIn(text, fileName, context.config.moduleNameMapper ?? []);
      return digest([OWN_STAMP, text, fileName, configString, instrument, supportsStaticESM, fingerprint, sources]);
    },
    process(text, fileName, context) {
      // To measure coverage, jest transforms each file that a glob matches.
      if (isDeclaration(fileName)) return { code: '' };
      const workspace = mayBeInProject(fileName) ? (cache ??= open(context)).workspace : undefined;
      const { compile, fingerprintOf } = compiling();
      // If a type has changed since `getCacheKey`, jest would cache the new code under the old key.
      if (workspace && served.has(fileName) && served.get(fileName)!.fingerprint !== fingerprintOf(workspace, fileName, text))
        throw staleError(fileName);
      // jest reads the map at the end of the code. If it is returned as `map` instead, coverage is left unmapped.
      return { code: withFrame(() => compile(workspace, fileName, text, context)) };
    },
  };
}

/** Unless the extractor has a cache key, jest keeps the imports that it found before there was one. */
const extractorKey: object = { getCacheKey: (): string => OWN_STAMP };

export = { createTransformer, extract, ...extractorKey };
