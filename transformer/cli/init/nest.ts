// Nest's CLI compiles with the project's own TypeScript, so that has to be patched.
import type { Workspace } from '../../hosts/projects/workspace.js';
import type { Changes } from './changes.js';
import type { Command } from './commands.js';
import { addPackagesOf } from './compiler.js';
import { parseObject, setValue } from './json.js';
import { type PackageFacts, isFile, pathIn, textOf } from './package-facts.js';
import { hasArgument, valuesOf } from './shell.js';
import { setUpProject } from './tsconfig.js';

const PATCH = 'ts-patch install -s';

interface NestOptions {
  readonly builder?: string | { readonly type?: string; readonly options?: { readonly configPath?: string } };
  readonly webpack?: boolean;
  readonly tsConfigPath?: string;
}

function optionsOf(command: Command): NestOptions {
  const file = pathIn(command, valuesOf(command.args, '-c', '--config')[0] ?? 'nest-cli.json');
  return parseObject<{ compilerOptions?: NestOptions }>(textOf(file))?.compilerOptions ?? {};
}

function builderOf(command: Command): string {
  const { builder, webpack } = optionsOf(command);
  if (hasArgument(command.args, /^--webpack$/) || (webpack && !hasArgument(command.args, /^--tsc$/))) return 'webpack';
  return valuesOf(command.args, '-b', '--builder')[0] ?? (typeof builder === 'object' ? builder.type : builder) ?? 'tsc';
}

function tsconfigOf(command: Command): string | undefined {
  const { builder, tsConfigPath } = optionsOf(command);
  const named =
    valuesOf(command.args, '-p', '--path')[0] ?? tsConfigPath ?? (typeof builder === 'object' && builder.options?.configPath);
  return (named ? [named] : ['tsconfig.build.json', 'tsconfig.json']).map((each) => pathIn(command, each)).find(isFile);
}

/** Tells whether a script builds with Nest's CLI. */
export function setUpNest(changes: Changes, facts: PackageFacts, workspace: Workspace): boolean {
  const commands = facts.commands.filter(({ tool, args }) => tool === 'nest' && hasArgument(args, /^(build|start)$/));
  const { native, version } = facts.installed;
  const patched = commands.filter((command) => {
    const builder = builderOf(command);
    const config = tsconfigOf(command);
    if (native || version.startsWith('4.'))
      changes.instruct('nest skips the transformer. Use typekey build in its place, and run the output with node.', [command]);
    else if (builder !== 'tsc')
      changes.instruct(`Nest's ${builder} builder skips the transformer. Use its tsc builder, and run init again.`, [command]);
    else if (config && setUpProject(changes, facts, workspace.projectsFrom(config)[0]!)) return true;
    else changes.instruct(`Add the entry for typekey/transformer to ${config ?? "Nest's tsconfig"}.`, [command]);
    return false;
  });
  changes.accountFor(patched);
  const patches = facts.commands.some(({ tool, args }) => tool === 'ts-patch' && hasArgument(args, /^(i|install|patch)$/));
  if (patched.length && !patches) {
    const script = [facts.manifest.scripts?.['prepare'], PATCH].filter(Boolean).join(' && ');
    changes.edit('package.json', `run ${PATCH} in the script "prepare"`, (text) =>
      setValue(text, ['scripts', 'prepare'], script),
    );
    changes.instruct('Run npm install, or the same in your package manager.');
    addPackagesOf(changes, facts, ['tspc']);
  }
  return commands.length > 0;
}
