// Finds and compiles the sources that Node is to run, through a cache in node_modules/.cache.
import * as fs from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import * as path from 'node:path';
import { remember } from '../../../runtime/maps.js';
import { AnswerCache, defaultCacheFolder } from '../cache/answer-cache.js';
import { readSealed, writeSealed } from '../cache/sealed-files.js';
import { isOwnJavaScript, isSource, sourceBehind } from '../file-names.js';
import { watchedAmong } from '../projects/inputs.js';
import type { Source } from '../transpile.js';
import type { Facts } from './compiling.js';

const compiling = (): typeof import('./compiling.js') => createRequire(__filename)('./compiling.js') as never;

const cache = new AnswerCache(defaultCacheFolder(), 'register');

let report: ((paths: string[]) => void) | undefined;
const reported = new Set<string>();

/** Has `listener` hear of each path that the compiled code depends on. `node --watch` knows only of the files that run. */
export function reportInputsTo(listener: (paths: string[]) => void): void {
  if (process.env['WATCH_REPORT_DEPENDENCIES']) report = listener;
}

function factsOf(file: string): Facts {
  let facts: Facts | undefined;
  try {
    return (facts = cache.askAbout(file, 'facts', (workspace) => compiling().factsOf(workspace, file)));
  } finally {
    const paths =
      report && (!reported.has(file) || !facts) ? [...watchedAmong(cache.inputs), ...(facts?.searched ?? [])] : facts?.searched;
    const fresh = paths?.map((each) => path.resolve(each)).filter((each) => !reported.has(each) && reported.add(each));
    if (fresh?.length) report?.(fresh);
  }
}

const formats = new Map<string, Source['format'] | undefined>();

function declaredFormat(folder: string): Source['format'] | undefined {
  const manifest = path.join(folder, 'package.json');
  if (!fs.existsSync(manifest)) return path.dirname(folder) === folder ? undefined : declaredFormat(path.dirname(folder));
  const { type } = JSON.parse(fs.readFileSync(manifest, 'utf8').replace(/^\uFEFF/, '')) as { type?: unknown };
  return type === 'module' || type === 'commonjs' ? type : undefined;
}

/** The format that Node would give the compiled file. With no `type`, that is CommonJS unless the code can't run as that. */
export function formatOf(file: string): Source['format'] {
  if (/\.[cm][jt]s$/.test(file)) return /\.m[jt]s$/.test(file) ? 'module' : 'commonjs';
  const declared = remember(formats, path.dirname(file), () => declaredFormat(path.dirname(file)));
  return declared ?? (factsOf(file).needsModule ? 'module' : 'commonjs');
}

/** Whether Node can't run a file as it is: it is TypeScript, or JavaScript that needs keys. */
export const needsCompiling = (file: string): boolean => isSource(file) || (isOwnJavaScript(file) && factsOf(file).hasEdits);

/** The JavaScript of a source file. */
export function compile(file: string, format = formatOf(file)): string {
  const { fingerprint } = factsOf(file);
  const place = cache.fileFor([file, format]);
  const [saved] = (place && readSealed<[fingerprint: string, code: string]>(place)) || [];
  if (saved?.[0] === fingerprint) return saved[1];
  const { factsOf: currentFactsOf, compile: compileAnew } = compiling();
  const code = compileAnew(cache.workspace, file, format);
  // A type may have been edited since the fingerprint was saved.
  if (place) writeSealed(place, [currentFactsOf(cache.workspace, file).fingerprint, code]);
  return code;
}

/** The file that an import stands for, where Node's own rules may not find it. An entry point comes `from` nowhere. */
export function resolveSource(specifier: string, from: string | undefined, conditions: readonly string[]): string | undefined {
  if (isBuiltin(specifier)) return undefined;
  if (path.isAbsolute(specifier)) return sourceBehind(specifier);
  if (!from || !(isSource(from) || isOwnJavaScript(from))) return undefined;
  const found =
    (isSource(from) || factsOf(from).isInProject) &&
    cache.ask([specifier, from, conditions], (workspace) =>
      compiling().resolveAsCompiler(workspace, specifier, from, conditions),
    );
  // Other JavaScript may be a library's compiled code, which must go on loading its compiled files, and not their sources.
  return found || (/^\.\.?\//.test(specifier) ? sourceBehind(path.resolve(path.dirname(from), specifier)) : undefined);
}

export const exportedNames = (file: string): string[] | undefined =>
  cache.askAbout(file, 'exports', (workspace) => compiling().exportedNames(workspace, file));
