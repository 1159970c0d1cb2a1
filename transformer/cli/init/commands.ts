// Finds the programs that each script of package.json runs in the end, through launchers and other scripts.
import * as path from 'node:path';
import picomatch from 'picomatch';
import { type Invocation, type Word, hasArgument, splitLine, variablesIn } from './shell.js';
import { ALIASES, toolNamed } from './tools.js';

export interface Command extends Omit<Invocation, 'words'> {
  /** The script that runs it, itself or by calling another. */
  readonly script: string;
  /** `tsc`, for `./node_modules/.bin/tsc` as well. */
  readonly tool: string;
  readonly name: Word;
  readonly args: readonly Word[];
}

type Scripts = Readonly<Record<string, string>>;

/** The scripts, and the names of those that are being followed, outermost first. */
interface Trail {
  readonly scripts: Scripts;
  readonly callers: readonly [string, ...string[]];
}

/** Stands for the tool of a command that runs the scripts of other packages. */
export const OTHER_PACKAGES = 'other packages';

/** The commands that have a file of their own in this folder, and no row in the table of tools. */
const OWN_TOOLS = /^(tsc|tspc|ttsc|typekey|ts-patch|jest)$/;
const PACKAGE_MANAGERS = /^(npm|pnpm|yarn|bun)$/;
/** These run the command that follows their own options: `cross-env A=1 tsc`. */
const WRAPPERS = /^(npx|pnpx|bunx|corepack|cross-env|env|env-cmd|dotenv|dotenvx|c8|nyc|exec|nice|timeout|xvfb-run)$/;
/** These take whole lines as arguments: `concurrently "tsc -w" "node ."`. */
const SHELLS = /^(concurrently|conc|sh|bash|cmd|cross-env-shell|nodemon|chokidar|npx)$/;
/** These take the names of scripts, or patterns of them: `run-s build:*`. */
const SCRIPT_RUNNERS = /^(npm-run-all2?|run-s|run-p)$/;
const MONOREPO_RUNNERS = /^(turbo|nx|lerna)$/;
const WORKSPACE_ARGUMENTS = /^(-r|-F|-C|-w|-ws|--(recursive|filter|dir|cwd|prefix|workspaces?)(=.*)?|workspaces?)$/;

function toolOf({ value }: Word): string {
  const name = path.posix.basename(value).replace(/(?<=.)@.*$|\.(cmd|exe|[cm]?js)$/i, '');
  return Object.hasOwn(ALIASES, name) ? ALIASES[name]! : name;
}

function isKnown(word: Word): boolean {
  const tool = toolOf(word);
  const kinds = [OWN_TOOLS, PACKAGE_MANAGERS, WRAPPERS, SHELLS, SCRIPT_RUNNERS, MONOREPO_RUNNERS];
  const isProgram = !word.value.includes('/') || word.value.includes('node_modules/');
  return isProgram && (!!toolNamed(tool) || kinds.some((kind) => kind.test(tool)));
}

function commandOf(trail: Trail, { words: [name, ...args], env, folder }: Invocation, tool = toolOf(name!)): Command {
  return { script: trail.callers[0], tool, name: name!, args, env, folder };
}

/** The commands of a script and of its `pre` and `post` hooks. The script's last command gets `words` as further arguments. */
function followScript(trail: Trail, name: string, { words, ...outer }: Invocation): Command[] {
  return [`pre${name}`, name, `post${name}`].flatMap((script) => {
    const value = trail.scripts[script];
    if (typeof value !== 'string' || trail.callers.includes(script, 1)) return [];
    const inner: Trail = { ...trail, callers: [...trail.callers, script] };
    return splitLine({ value, place: { script, start: 0, end: value.length } }, outer).flatMap((each, index, all) =>
      follow(inner, script === name && index === all.length - 1 ? { ...each, words: [...each.words, ...words] } : each),
    );
  });
}

function followPattern(trail: Trail, pattern: string, invocation: Invocation, crossesColons: boolean): Command[] {
  const [glob = '', ...args] = pattern.split(' ').filter((each) => each && each !== '--');
  const asPath = (name: string): string => name.replaceAll(':', crossesColons ? ':' : '/');
  const names = Object.keys(trail.scripts).filter((name) => glob && picomatch.isMatch(asPath(name), asPath(glob)));
  return names.flatMap((name) => followScript(trail, name, { ...invocation, words: args.map((value) => ({ value })) }));
}

/** Follows the first known program among the arguments, which saves knowing which of a launcher's options take a value. */
function followWrapped(trail: Trail, invocation: Invocation): Command[] {
  const { words } = invocation;
  const at = words.findIndex((word, index) => index > 0 && isKnown(word) && !/^(-p|--package)$/.test(words[index - 1]!.value));
  if (at < 0) return [commandOf(trail, invocation)];
  const before = words.slice(0, at);
  // Another name here would be looked for in a package that is downloaded for the occasion.
  const isFixed = hasArgument(before, /^(dlx|pnpx|--package(=.*)?|-p)$/) || words[at]!.value.includes('@');
  const name: Word = isFixed ? { value: words[at]!.value } : words[at]!;
  return follow(trail, {
    ...invocation,
    words: [name, ...words.slice(at + 1)],
    env: { ...invocation.env, ...variablesIn(before) },
  });
}

function followPackageManager(trail: Trail, invocation: Invocation): Command[] {
  const [manager, ...args] = invocation.words;
  const tool = toolOf(manager!);
  const at = args.findIndex(({ value }) => !/^(-|run(-script)?$)/.test(value));
  const target = args[at]?.value ?? '';
  const end = tool === 'npm' ? args.findIndex(({ value }) => value === '--') : at + 1;
  const own = end < 0 ? args : args.slice(0, end);
  if (hasArgument(own, WORKSPACE_ARGUMENTS)) return [commandOf(trail, invocation, OTHER_PACKAGES)];
  if (/^(exec|dlx|x)$/.test(target)) return followWrapped(trail, { ...invocation, words: args.slice(at) });
  // `bun build` and `bun test` are Bun's own commands, whatever the scripts are called.
  if (tool === 'bun' && at === 0 && /^(build|test)$/.test(target)) return [commandOf(trail, invocation)];
  if (args[at] && isKnown(args[at]) && !Object.hasOwn(trail.scripts, target) && tool !== 'npm')
    return follow(trail, { ...invocation, words: args.slice(at) });
  if (/^(i|install|ci|add|publish|pm)$/.test(target) && !hasArgument(own, /^run/)) return [];
  if (path.relative('.', invocation.folder)) return [commandOf(trail, invocation, OTHER_PACKAGES)];
  if (!Object.hasOwn(trail.scripts, target)) return [commandOf(trail, invocation)];
  return followScript(trail, target, { ...invocation, words: args.slice(own.length).filter(({ value }) => value !== '--') });
}

function followLines(trail: Trail, invocation: Invocation): Command[] {
  const [shell, ...args] = invocation.words;
  const takesMany = /^conc/.test(toolOf(shell!));
  const lines = args.filter(({ value }, index) => {
    const option = args[index - 1]?.value ?? '';
    if (takesMany) return !value.startsWith('-') && !/^(-[ncpsm]|--(names?|prefix.*|success|hide))$/.test(option);
    return (
      value.includes(' ') && (/^(-\w*c|\/c|-x|--(exec|call|command))$/i.test(option) || toolOf(shell!) === 'cross-env-shell')
    );
  });
  if (!lines.length) return followWrapped(trail, invocation);
  return lines.flatMap((line) => {
    const shortcut = /^(?:npm|pnpm|yarn|bun|node):(.*)/.exec(line.value);
    if (shortcut) return followPattern(trail, shortcut[1]!.replace(/\(!.*\)/, ''), invocation, true);
    // Outside quotes, a line can't grow by a word.
    return splitLine(line.quoted ? line : { value: line.value }, invocation).flatMap((each) => follow(trail, each));
  });
}

function follow(trail: Trail, invocation: Invocation): Command[] {
  const [name, ...args] = invocation.words;
  const tool = toolOf(name!);
  if (PACKAGE_MANAGERS.test(tool)) return followPackageManager(trail, invocation);
  if (MONOREPO_RUNNERS.test(tool)) return [commandOf(trail, invocation, OTHER_PACKAGES)];
  if (SCRIPT_RUNNERS.test(tool)) return args.flatMap(({ value }) => followPattern(trail, value, invocation, false));
  if (SHELLS.test(tool)) return followLines(trail, invocation);
  if (WRAPPERS.test(tool)) return followWrapped(trail, invocation);
  if (tool === 'node' && args[0]?.value === '--run') return followPattern(trail, args[1]?.value ?? '', invocation, false);
  // In `node --inspect node_modules/.bin/jest`, the tool is jest.
  const at = tool === 'node' ? args.findIndex((word) => word.value.includes('node_modules/') && isKnown(word)) : -1;
  if (at >= 0) return follow(trail, { ...invocation, words: [{ value: args[at]!.value }, ...args.slice(at + 1)] });
  // A program that is not known here is taken for a launcher if a known one follows `--`.
  const rest = args.slice(args.findIndex(({ value }) => value === '--') + 1);
  if (!isKnown(name!) && rest.length < args.length && rest[0] && isKnown(rest[0]))
    return follow(trail, { ...invocation, words: rest });
  return [commandOf(trail, invocation)];
}

/** Every command of every script. A command that several scripts lead to is there once for each. */
export function commandsOf(scripts: Scripts): Command[] {
  return Object.keys(scripts).flatMap((name) =>
    followScript({ scripts, callers: [name] }, name, { words: [], env: {}, folder: '.' }),
  );
}
