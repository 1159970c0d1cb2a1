// A Babel plugin. It edits a file's text just before Babel parses it.
import { randomUUID } from 'node:crypto';
import { BuildError } from '../../build-error.js';
import { Bundling, alsoDefault } from '../bundlers/bundling.js';
import { AnswerCache, defaultCacheFolder } from '../cache/answer-cache.js';
import { watchedAmong } from '../projects/inputs.js';
import { restoreLocations } from './locations.js';

/** What Babel gives a plugin, as far as it is used here. */
interface Api {
  readonly cache: { invalidate(key: () => string): unknown };
  addExternalDependency?(file: string): void;
}

interface ParserOptions {
  /** The parser is not told a file's full path, so the plugin passes it along here. */
  typekeyFile?: string | undefined;
}

let opened: AnswerCache | undefined;
const openCache = (): AnswerCache => (opened ??= new AnswerCache(defaultCacheFolder(), 'babel'));

/** A name for the present state of all that any transform has read. It lasts from run to run, until one of those changes. */
function generationOf(cache: AnswerCache): string {
  cache.refresh(true);
  return cache.ask(['generation'], () => randomUUID());
}

/** typekey's plugin for Babel. */
function typekey(babel: any, options: object = {}): object {
  if (Object.keys(options).length)
    throw new BuildError('typekey: typekey/babel takes no options. It uses the nearest tsconfig.json that includes each file.');
  const api = babel as Api;
  const cache = openCache();
  const bundling = new Bundling(cache.workspace);
  // Reading the project now tells babel-loader what to watch: it asks only once, before any file.
  const generation = api.cache.invalidate(() => generationOf(cache)) as string;
  cache.ask(['project'], (workspace) => workspace.readNearestProjects());
  for (const file of watchedAmong(cache.inputs)) api.addExternalDependency?.(file);

  return {
    // @babel/register keys its cache on this name.
    name: `typekey-${generation}`,
    manipulateOptions({ filename }: { filename?: string }, parser: ParserOptions) {
      parser.typekeyFile = filename;
    },
    parserOverride(
      text: string,
      { typekeyFile: file, ...parser }: ParserOptions,
      parse: (text: string, options: object) => object,
    ) {
      const { output, error } = (file && bundling.transform(file, text)) || {};
      // So that the cache knows of all that this file's keys came from.
      if (file) cache.ask(['transformed', file], () => true);
      if (error) throw error;
      return output && restoreLocations(parse(output.code, parser), output.map);
    },
  };
}

// babel-jest keys its cache on the JSON of Babel's options, and never calls a plugin for a file that it finds there.
Object.assign(typekey, { toJSON: () => generationOf(openCache()) });

export = alsoDefault(typekey);
