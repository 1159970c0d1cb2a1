// The tools that compile or run TypeScript, other than tsc and jest, and what `init` does about each.
import { type Word, hasArgument } from './shell.js';

/** A tool that skips the transformer. `init` names each script that runs it. */
export interface CuredTool {
  readonly cure: string;
  /** Whether the tool compiles TypeScript when it has these arguments. By default it does. */
  readonly when?: (args: readonly Word[]) => boolean;
}

/** A tool that takes one of typekey's plugins. `init` adds the plugin to `<tool>.config.*`, or to the config that a script names. */
export interface PluginTool {
  readonly plugin: `typekey/${string}`;
  /** The config's property that lists the plugins, if it is not `plugins`. */
  readonly list?: string;
  /** Whether the tool runs without a config file, and reads one as soon as there is one. Then `init` creates it. */
  readonly findsConfig?: true;
}

/** A tool that has a file of its own in this folder, which sets it up. */
interface SetUpTool {
  readonly setUpIn: `${string}.ts`;
}

type Tool = CuredTool | PluginTool | SetUpTool;

const REGISTER = 'Run the sources with node --import typekey/register in its place.';
const BUILD = 'Compile the TypeScript with typekey build in its place.';
const BUILD_FIRST = 'Compile the code that uses typekey with typekey build first, and give it the output.';
const PRELOAD = 'Set NODE_OPTIONS="--import typekey/register" for it, and drop any other TypeScript loader.';

const namesSources = (args: readonly Word[]): boolean =>
  hasArgument(args, /^[^-].*(\.[cm]?tsx?|[{,]ts[,}].*)$|(strip|transform)-types$/);

/** Whether a runner may be given TypeScript: it names some, or it names no JavaScript. */
export const namesNoOutput = (args: readonly Word[]): boolean => namesSources(args) || !hasArgument(args, /^[^-].*\.[cm]?js$/);

/** Each tool, by the name of its command or of the package that Node preloads. */
export const TOOLS: Readonly<Record<string, Tool>> = {
  vite: { plugin: 'typekey/vite', findsConfig: true },
  vitest: { plugin: 'typekey/vite', findsConfig: true },
  rollup: { plugin: 'typekey/rollup' },
  webpack: { plugin: 'typekey/webpack' },
  esbuild: { cure: "Its command takes no plugins: call its build() from a script, with the plugin from 'typekey/esbuild'." },
  tsup: { plugin: 'typekey/esbuild', list: 'esbuildPlugins', findsConfig: true },
  tsdown: { plugin: 'typekey/rolldown', findsConfig: true },
  rolldown: { plugin: 'typekey/rolldown' },
  rspack: { plugin: 'typekey/rspack' },
  rsbuild: { cure: BUILD_FIRST },
  parcel: { cure: BUILD_FIRST },
  unbuild: { cure: BUILD_FIRST },
  ncc: { cure: BUILD_FIRST },
  bun: { setUpIn: 'bun.ts' },
  deno: { cure: BUILD_FIRST, when: namesNoOutput },
  next: { setUpIn: 'next.ts' },
  'react-scripts': { cure: BUILD_FIRST },
  nuxt: { setUpIn: 'nuxt.ts' },
  wrangler: {
    cure: 'Compile with typekey build, in the "build" command of its config too, and point its "main" at the output.',
    when: (args) => hasArgument(args, /^(dev|deploy|publish|upload)$/),
  },
  nest: { setUpIn: 'nest.ts' },
  babel: { setUpIn: 'babel.ts' },
  swc: { cure: BUILD },
  tsgo: { cure: BUILD, when: (args) => !hasArgument(args, /^--noEmit$/) },
  'tsc-watch': { cure: 'Use typekey build --watch in its place.' },
  node: { cure: 'Add --import typekey/register.', when: namesSources },
  nodemon: { cure: 'Add --exec "node --import typekey/register".', when: namesSources },
  tsx: { cure: REGISTER },
  jiti: { cure: REGISTER },
  'ts-node': { cure: REGISTER },
  'ts-node-dev': { cure: 'Use node --watch --import typekey/register in its place.' },
  'babel-node': { cure: REGISTER },
  '@babel/register': { cure: REGISTER },
  '@swc-node/register': { cure: REGISTER },
  'esbuild-register': { cure: REGISTER },
  mocha: { cure: PRELOAD, when: namesNoOutput },
  'ts-mocha': { cure: 'Use mocha --import typekey/register in its place.' },
  ava: { cure: PRELOAD, when: namesNoOutput },
};

/** Other commands of the same tools. */
export const ALIASES: Readonly<Record<string, string>> = {
  'webpack-cli': 'webpack',
  'webpack-dev-server': 'webpack',
  'tsup-node': 'tsup',
  'ts-node-esm': 'ts-node',
  'ts-node-script': 'ts-node',
  'ts-node-transpile-only': 'ts-node',
  tsnd: 'ts-node-dev',
  _mocha: 'mocha',
  nuxi: 'nuxt',
};

/** The commands that make no JavaScript of a project's sources. A compiler among them has been accounted for, if it writes any. */
const IDLE = new Set(
  [
    'echo exit true false test [ sleep cat ls rm rimraf del mkdir mkdirp touch cp cpy cpx mv ln shx chmod copyfiles git curl open wait-on',
    'eslint oxlint biome prettier oxfmt stylelint publint attw knip depcruise madge typedoc husky lint-staged commitlint changeset',
    'tsc tspc ttsc typekey ts-patch vue-tsc svelte-check svelte-kit patch-package sass postcss tailwindcss serve http-server',
  ].flatMap((line) => line.split(' ')),
);

/** For a tool that `init` sets up, the subcommands that need nothing of it. */
const IDLE_SUBCOMMANDS: Readonly<Record<string, RegExp>> = {
  vite: /^preview$/,
  next: /^(start|lint|info|telemetry|typegen)$/,
  nuxt: /^(prepare|preview|start|typecheck|info|cleanup)$/,
  nest: /^(g|generate|info|new|add)$/,
};

/** Whether a command is known to compile none of the project's sources. One with a cure of its own is asked only if that does not apply. */
export function compilesNothing(tool: string, args: readonly Word[]): boolean {
  const row = toolNamed(tool);
  if (!row) return IDLE.has(tool);
  return 'cure' in row || (tool === 'bun' && !namesNoOutput(args)) || !!IDLE_SUBCOMMANDS[tool]?.test(args[0]?.value ?? '');
}

/** The row of a tool, if it has one. */
export const toolNamed = (name: string): Tool | undefined => (Object.hasOwn(TOOLS, name) ? TOOLS[name] : undefined);
