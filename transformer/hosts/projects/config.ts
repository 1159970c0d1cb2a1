// Reads a tsconfig.
import * as fs from 'node:fs';
import * as path from 'node:path';
import type * as ts from 'typescript';
import type { TypeScript } from '../../analysis/compiler.js';
import { programName } from '../../analysis/component-names.js';
import { slashed } from '../../analysis/identity/packages.js';
import { BuildError } from '../../build-error.js';
import { formatDiagnostics } from '../../diagnostics.js';
import { COMPONENT_EXTENSIONS } from './components.js';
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

/** The folders in which frameworks write a tsconfig, and the command that does so. */
const GENERATED = [
  ['.svelte-kit', 'svelte-kit sync'],
  ['.nuxt', 'nuxt prepare'],
] as const;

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
  const cures = new Set<string>();
  const host: ts.ParseConfigFileHost = {
    ...ts.sys,
    readFile(file) {
      inputs.add(file);
      const text = ts.sys.readFile(file);
      if (text === undefined) for (const [folder, command] of GENERATED) if (file.includes(`/${folder}/`)) cures.add(command);
      return text && native ? withKnownEditions(ts, text) : text;
    },
    readDirectory(folder, extensions, excluded, included, depth) {
      // An entry of `include` may name a file that is made only later.
      for (const each of included ?? []) if (!/[*?]/.test(each)) inputs.add(slashed(path.resolve(folder, each)));
      return ts.sys.readDirectory(folder, extensions, excluded, included, depth);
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
  const advice = [...cures].map((command) => `typekey: the framework writes that file. Run this first: npx ${command}\n`);
  if (!parsed || errors.length) throw new BuildError(formatDiagnostics(ts, errors) + advice.join(''));

  parsed.fileNames = parsed.fileNames.map((name) => programName(name, (each) => inputs.add(each)));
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
