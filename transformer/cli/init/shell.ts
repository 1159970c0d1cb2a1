// Splits a line of shell into its simple commands, and keeps the place of each word so that it can be replaced.
import * as path from 'node:path';
import { type SyntaxNode, forEachChild, parse } from 'unbash';

/** A stretch of one of the scripts in package.json. */
export interface Place {
  readonly script: string;
  readonly start: number;
  readonly end: number;
}

export interface Word {
  /** The word without its quotes. */
  readonly value: string;
  /** Where the word stands, within its quotes. It has no place if it can't be replaced safely. */
  readonly place?: Place;
  readonly quoted?: boolean;
}

/** A program's name and arguments, with the variables and the working directory that it gets. */
export interface Invocation {
  readonly words: readonly Word[];
  readonly env: Readonly<Record<string, string>>;
  readonly folder: string;
}

/** The shell would take the backslashes of a Windows path for escapes. Slashes keep each word at its offset. */
const withSlashes = (line: string): string => line.replace(/\\(?=[\w.@])/g, '/');

function wordOf(line: Word, { text, value, pos }: { text: string; value: string; pos: number }): Word {
  const quoted = /^['"]/.test(text);
  if (!line.place || (quoted ? text.slice(1, -1) : text) !== value) return { value, quoted };
  const start = line.place.start + pos + (quoted ? 1 : 0);
  return { value, quoted, place: { script: line.place.script, start, end: start + value.length } };
}

/** The commands of `line`, in the order in which they are written. `outer` gives the variables and folder to start with. */
export function splitLine(line: Word, outer: Omit<Invocation, 'words'>): Invocation[] {
  const invocations: Invocation[] = [];
  let { env, folder } = outer;
  const visit = (node: SyntaxNode): void => {
    if (node.type === 'Subshell') {
      const before = { env, folder };
      forEachChild(node, visit);
      ({ env, folder } = before);
    } else if (node.type !== 'Command') forEachChild(node, visit);
    else if (node.name?.value === 'cd') folder = path.join(folder, node.args[0]?.type === 'Word' ? node.args[0].value : '.');
    else {
      const isExport = /^(export|set)$/.test(node.name?.value ?? '');
      const own: Record<string, string> = { ...env };
      for (const each of [...node.prefix, ...(isExport ? node.args : [])]) {
        if (each.type === 'Assignment' && each.value.type === 'Word') own[each.name] = each.value.value;
        else if (each.type === 'Word') Object.assign(own, variablesIn([each]));
      }
      const words = [node.name, ...node.args].flatMap((each) => (each?.type === 'Word' ? [wordOf(line, each)] : []));
      if (isExport) env = own;
      else if (words.length) invocations.push({ words, env: own, folder });
    }
  };
  visit(parse(withSlashes(line.value)));
  return invocations;
}

/** The variables that words of the form `NAME=value` set. */
export function variablesIn(words: readonly Word[]): Record<string, string> {
  const matches = words.map(({ value }) => /^(\w+)=(.*)$/s.exec(value));
  return Object.fromEntries(matches.flatMap((match) => (match ? [[match[1]!, match[2]!]] : [])));
}

/** The values that arguments give to an option, as `--name value` or `--name=value`. */
export function valuesOf(args: readonly Word[], ...names: string[]): string[] {
  return args.flatMap(({ value }, index) => {
    const next = args[index + 1]?.value;
    if (names.includes(value)) return next === undefined || next.startsWith('-') ? [] : [next];
    return names.filter((name) => value.startsWith(`${name}=`)).map((name) => value.slice(name.length + 1));
  });
}

/** Whether any of the arguments matches. */
export const hasArgument = (args: readonly Word[], pattern: RegExp): boolean => args.some(({ value }) => pattern.test(value));
