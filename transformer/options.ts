import { closest } from 'fastest-levenshtein';
import type * as ts from 'typescript';

/** The options of typekey's entry in `plugins`. */
export interface Options {
  /** Whether wiring mistakes are compile errors: by default those that are certain, and if `'strict'` all that can't be ruled out. */
  readonly checkGraph: boolean | 'strict';
  /** Whether a marked class that a file names only as a type has its module loaded. Unset, it has, and a browser's bundle warns. */
  readonly loadTypeImports: boolean | undefined;
  /** Whether each injector's graph is written out as code, so that the program needs no linker. */
  readonly compile: boolean;
}

const OWN = ['checkGraph', 'loadTypeImports', 'compile'];
/** Keys of the entry that belong to ts-patch or ttypescript. */
const HOSTS = [
  'transform',
  'transformProgram',
  'name',
  'import',
  'type',
  'isEsm',
  'tsConfig',
  'resolvePathAliases',
  'after',
  'afterDeclarations',
];

/** typekey's entry in `plugins`. Hosts other than ts-patch need none, but take their options from it. */
export function entryIn(options: ts.CompilerOptions): Readonly<Record<string, unknown>> | undefined {
  const plugins = (options['plugins'] ?? []) as unknown as (Record<string, unknown> | null)[];
  return plugins.find((each) => each?.['transform'] === 'typekey/transformer') ?? undefined;
}

/** The options in a plugin entry, and what is wrong with it. */
export function readOptions(entry: Readonly<Record<string, unknown>> = {}): { options: Options; mistakes: string[] } {
  const mistakes = Object.keys(entry)
    .filter((name) => !OWN.includes(name) && !HOSTS.includes(name))
    .map((name) => `typekey has no option "${name}". Did you mean "${closest(name, [...OWN, 'transformProgram'])}"?`);
  const { checkGraph = true, loadTypeImports, compile = false } = entry;
  if (typeof checkGraph !== 'boolean' && checkGraph !== 'strict')
    mistakes.push(`The option "checkGraph" must be true, false or "strict", not ${JSON.stringify(checkGraph)}.`);
  const isFlag = typeof loadTypeImports === 'boolean';
  if (!isFlag && loadTypeImports !== undefined)
    mistakes.push(`The option "loadTypeImports" must be true or false, not ${JSON.stringify(loadTypeImports)}.`);
  if (typeof compile !== 'boolean') mistakes.push(`The option "compile" must be true or false, not ${JSON.stringify(compile)}.`);
  else if (compile && checkGraph !== 'strict')
    mistakes.push('The option "compile" writes out only a graph that has been proved. Add "checkGraph": "strict".');
  for (const name of ['after', 'afterDeclarations'])
    if (entry[name]) mistakes.push(`typekey must run while the types are still there. Remove "${name}".`);
  const mode = checkGraph === 'strict' ? checkGraph : checkGraph !== false;
  return {
    options: {
      checkGraph: mode,
      loadTypeImports: isFlag ? loadTypeImports : undefined,
      compile: compile === true && mode === 'strict',
    },
    mistakes,
  };
}
