// Nest's CLI compiles with the project's own TypeScript, which has to be patched, or with Rspack, which takes the plugin.
import type { Workspace } from '../../hosts/projects/workspace.js';
import { stepsFor } from './bundlers.js';
import type { Changes } from './changes.js';
import type { Command } from './commands.js';
import { addPackagesOf } from './compiler.js';
import { ConfigScript } from './config-script.js';
import { parseObject, setValue } from './json.js';
import { type PackageFacts, isFile, pathIn, textOf } from './package-facts.js';
import { hasArgument, valuesOf } from './shell.js';
import { setUpProject } from './tsconfig.js';

const PATCH = 'ts-patch install -s';
/** A production install runs `prepare` too, and has no ts-patch. */
const PREPARE = `(${PATCH} || exit 0)`;
const GUARD = 'typekey/transformer';
const RSPACK = { plugin: 'typekey/rspack' } as const;

interface NestOptions {
  readonly builder?: string | { readonly type?: string; readonly options?: { readonly configPath?: string } };
  readonly webpack?: boolean;
  readonly tsConfigPath?: string;
  readonly plugins?: readonly unknown[];
}

function cliConfigOf(command: Command): string {
  const named = valuesOf(command.args, '-c', '--config');
  const files = (named.length ? named : ['nest-cli.json', '.nest-cli.json']).map((each) => pathIn(command, each));
  return files.find(isFile) ?? files[0]!;
}

const optionsIn = (text: string): NestOptions => parseObject<{ compilerOptions?: NestOptions }>(text)?.compilerOptions ?? {};
const optionsOf = (command: Command): NestOptions => optionsIn(textOf(cliConfigOf(command)));

function builderOf(command: Command): string {
  const { builder, webpack } = optionsOf(command);
  if (hasArgument(command.args, /^--webpack$/) || (webpack && !hasArgument(command.args, /^--tsc$/))) return 'webpack';
  return valuesOf(command.args, '-b', '--builder')[0] ?? (typeof builder === 'object' ? builder.type : builder) ?? 'tsc';
}

function tsconfigOf(command: Command): string | undefined {
  const { builder, tsConfigPath } = optionsOf(command);
  const named =
    valuesOf(command.args, '-p', '--path')[0] ??
    tsConfigPath ??
    (typeof builder === 'object' && builder.type === 'tsc' && builder.options?.configPath);
  return (named ? [named] : ['tsconfig.build.json', 'tsconfig.json']).map((each) => pathIn(command, each)).find(isFile);
}

/** Has Nest fail a build in which TypeScript is not patched, or takes that away where nothing needs the patch. */
function setGuard(changes: Changes, command: Command, isWanted: boolean): void {
  const what = `${isWanted ? 'add' : 'remove'} "${GUARD}" ${isWanted ? 'to' : 'from'} compilerOptions.plugins`;
  changes.edit(cliConfigOf(command), what, (text) => {
    const { plugins = [] } = optionsIn(text);
    if (plugins.includes(GUARD) === isWanted) return text;
    const wanted = isWanted ? [GUARD, ...plugins] : plugins.filter((each) => each !== GUARD);
    if (!text) return `${JSON.stringify({ compilerOptions: { plugins: wanted } }, null, 2)}\n`;
    return parseObject(text) && setValue(text, ['compilerOptions', 'plugins'], wanted.length ? wanted : undefined);
  });
}

function setUpRspack(changes: Changes, facts: PackageFacts, command: Command): void {
  const { builder } = optionsOf(command);
  const named =
    valuesOf(command.args, '--rspackPath')[0] ?? (typeof builder === 'object' ? builder.options?.configPath : undefined);
  const file = pathIn(command, named ?? 'rspack.config.js');
  const isModule = facts.manifest.type === 'module' ? !file.endsWith('.cjs') : file.endsWith('.mjs');
  const start = isModule
    ? `import typekey from '${RSPACK.plugin}';\n\nexport default`
    : `const typekey = require('${RSPACK.plugin}');\n\nmodule.exports =`;
  const created = `${start} (options) => ({ ...options, plugins: [typekey(), ...options.plugins] });\n`;
  const change = (text: string): string | undefined =>
    !text ? created : new ConfigScript(facts.ts, file, text).calls(RSPACK.plugin) ? text : undefined;
  changes.edit(file, stepsFor(RSPACK), change, [command]);
  setGuard(changes, command, false);
}

/** Has each install patch TypeScript. */
function setUpPatch(changes: Changes, facts: PackageFacts): void {
  const { prepare = '' } = facts.manifest.scripts ?? {};
  const patches = facts.commands.some(({ tool, args }) => tool === 'ts-patch' && hasArgument(args, /^(i|install|patch)$/));
  const script = patches ? prepare.replace(new RegExp(`${PATCH}$`), PREPARE) : [prepare, PREPARE].filter(Boolean).join(' && ');
  if (script !== prepare)
    changes.edit('package.json', `run ${PREPARE} in the script "prepare"`, (text) =>
      setValue(text, ['scripts', 'prepare'], script),
    );
  if (patches) return;
  changes.instruct('Run npm install, or the same in your package manager.');
  addPackagesOf(changes, facts, ['tspc']);
}

/** Tells whether a script builds with Nest's CLI. */
export function setUpNest(changes: Changes, facts: PackageFacts, workspace: Workspace): boolean {
  const commands = facts.commands.filter(({ tool, args }) => tool === 'nest' && hasArgument(args, /^(build|start)$/));
  const { patchable, version } = facts.installed;
  const patched = commands.filter((command) => {
    const builder = builderOf(command);
    const config = tsconfigOf(command);
    if (builder === 'rspack') setUpRspack(changes, facts, command);
    else if (!patchable || version.startsWith('4.'))
      changes.instruct('nest skips the transformer. Use typekey build in its place, and run the output with node.', [command]);
    else if (builder !== 'tsc')
      changes.instruct(`Nest's ${builder} builder skips the transformer. Use its tsc builder, and run init again.`, [command]);
    else if (config && setUpProject(changes, facts, workspace.projectsFrom(config)[0]!)) return true;
    else changes.instruct(`Add the entry for typekey/transformer to ${config ?? "Nest's tsconfig"}.`, [command]);
    return false;
  });
  changes.accountFor(patched);
  for (const command of patched) setGuard(changes, command, true);
  if (patched.length) setUpPatch(changes, facts);
  return commands.length > 0;
}
