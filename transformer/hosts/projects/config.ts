// Reads a tsconfig.
import * as fs from 'node:fs';
import type * as ts from 'typescript';
import type { TypeScript } from '../../analysis/compiler.js';
import { BuildError } from '../../build-error.js';
import { formatDiagnostics } from '../../diagnostics.js';
import { COMPONENT_EXTENSIONS, isComponent } from './components.js';
import type { Inputs } from './inputs.js';

export interface Config {
  readonly parsed: ts.ParsedCommandLine;
  readonly files: ReadonlySet<string>;
  readonly references: readonly string[];
  /** Whether a path is an included folder that has the entries which it had when the config was read. */
  hasSameEntries(folder: string): boolean;
}

/** Errors that leave the types as they are: no inputs, an empty `files`, and an option of a later TypeScript. */
const HARMLESS = [18002, 18003, 5023, 5025];

function listingOf(folder: string): string | undefined {
  try {
    return fs.readdirSync(folder).join('/');
  } catch {
    return undefined;
  }
}

/** As tsc does, this follows links, each to its folder once, and passes over a folder that can't be read. */
function addFolders(
  ts: TypeScript,
  add: (folder: string) => string,
  root: string,
  skipped: readonly (string | undefined)[],
): void {
  const folders = [root];
  const seen = new Set<string>();
  for (const folder of folders) {
    const real = add(folder) && ts.sys.realpath!(folder);
    if (!real || seen.has(real)) continue;
    seen.add(real);
    for (const name of ts.sys.getDirectories(folder))
      if (!/^(\.|node_modules$)/.test(name) && !skipped.includes(`${folder}/${name}`)) folders.push(`${folder}/${name}`);
  }
}

/** A tsconfig for TypeScript 7, with `esnext` in place of each edition of JavaScript that is newer than this TypeScript. */
function withKnownEditions(ts: TypeScript, text: string): string {
  const isKnown = (name: string): boolean => !ts.convertCompilerOptionsFromJson({ lib: [name] }, '.').errors.length;
  return text.replace(/"(es(20\d\d|next)[\w.]*)"/gi, (whole, name: string) => (isKnown(name) ? whole : '"esnext"'));
}

/** `native` is whether the config was written for TypeScript 7. With `withComponents`, its files include those of Vue and Svelte. */
export function readConfig(ts: TypeScript, configPath: string, inputs: Inputs, native: boolean, withComponents: boolean): Config {
  const errors: ts.Diagnostic[] = [];
  const host: ts.ParseConfigFileHost = {
    ...ts.sys,
    readFile(file) {
      inputs.add(file);
      const text = ts.sys.readFile(file);
      return text && native ? withKnownEditions(ts, text) : text;
    },
    onUnRecoverableConfigFileDiagnostic: (error) => errors.push(error),
  };
  const extensions = COMPONENT_EXTENSIONS.map((extension) => ({
    extension,
    isMixedContent: true,
    scriptKind: ts.ScriptKind.Deferred,
  }));
  const parsed = ts.getParsedCommandLineOfConfigFile(
    configPath,
    undefined,
    host,
    undefined,
    undefined,
    withComponents ? extensions : [],
  );
  if (parsed) errors.push(...ts.getConfigFileParsingDiagnostics(parsed).filter(({ code }) => !HARMLESS.includes(code)));
  if (!parsed || errors.length) throw new BuildError(formatDiagnostics(ts, errors));

  parsed.fileNames = parsed.fileNames.map((name) => (isComponent(name) ? `${name}.ts` : name));
  const { options, wildcardDirectories = {}, projectReferences = [] } = parsed;
  const listings = new Map<string, string | undefined>();
  const addFolder = (folder: string): string => {
    const stamp = inputs.add(folder);
    listings.set(folder, listingOf(folder));
    return stamp;
  };
  for (const [folder, flags] of Object.entries(wildcardDirectories)) {
    if (flags === ts.WatchDirectoryFlags.Recursive) addFolders(ts, addFolder, folder, [options.outDir, options.declarationDir]);
    else addFolder(folder);
  }
  return {
    parsed,
    files: new Set(parsed.fileNames),
    references: projectReferences.map((each) => ts.resolveProjectReferencePath(each)),
    hasSameEntries: (folder) => listings.get(folder) !== undefined && listings.get(folder) === listingOf(folder),
  };
}
