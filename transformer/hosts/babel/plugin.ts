// A Babel plugin. It edits a file's text just before Babel parses it.
import { remember } from '../../../runtime/maps.js';
import { BuildError } from '../../build-error.js';
import { Bundling, alsoDefault } from '../bundlers/bundling.js';
import { Generations } from './generations.js';
import { restoreLocations } from './locations.js';

/** What Babel gives a plugin, as far as it is used here. */
interface Api {
  readonly cache: { invalidate(key: () => string): unknown };
  caller<T>(read: (caller: { name?: string } | undefined) => T): T;
  addExternalDependency?(file: string): void;
}

interface ParserOptions {
  /** The parser is not told a file's full path, so the plugin passes it along here. */
  typekeyFile?: string | undefined;
}

/** The callers that find `./a.ts` for an import. With any other, such as Babel's command, each import stays as it is written. */
const RESOLVERS = /^(babel-loader|babel-jest|metro|@babel\/(register|node)|@rollup\/plugin-babel|next-babel.*)$/;

const IN_A_PRESET =
  "typekey: babel-jest's cache can't see a plugin within a preset, and would keep stale keys. List module:typekey/babel in the plugins of Babel's config itself.";
const UNDER_METRO =
  "typekey: warning: Metro's cache knows only of a file's own text. After an edit to a type, a class or a rule, start it with --reset-cache, or keys may be stale.";

const opened = new Map<boolean, Generations>();
const generationsFor = (resolves: boolean): Generations => remember(opened, resolves, () => new Generations(resolves));

let isInCacheKey = false;
let hasWarned = false;

/** typekey's plugin for Babel. */
function typekey(babel: any, options: object = {}): object {
  if (Object.keys(options).length)
    throw new BuildError('typekey: typekey/babel takes no options. It uses the nearest tsconfig.json that includes each file.');
  const api = babel as Api;
  const caller = api.caller((each) => each?.name ?? '');
  // A linter is to see the text that the user wrote.
  if (caller === '@babel/eslint-parser') return { name: 'typekey' };
  if (caller === 'babel-jest' && !isInCacheKey) throw new BuildError(IN_A_PRESET);
  if (caller === 'metro' && !hasWarned) console.warn(UNDER_METRO);
  hasWarned ||= caller === 'metro';

  const generations = generationsFor(RESOLVERS.test(caller));
  const bundling = new Bundling(generations.workspace);
  const generation = generations.current();
  for (const path of generations.dependencies()) api.addExternalDependency?.(path);
  api.cache.invalidate(() => generations.state);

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
      const { output, error } = (file && generations.during(file, () => bundling.transform(file, text))) || {};
      if (error) throw error;
      return output && restoreLocations(parse(output.code, parser), output.map);
    },
  };
}

// babel-jest keys its cache on the JSON of Babel's options, and never calls a plugin for a file that it finds there.
Object.assign(typekey, { toJSON: () => ((isInCacheKey = true), generationsFor(true).current()) });

export = alsoDefault(typekey);
