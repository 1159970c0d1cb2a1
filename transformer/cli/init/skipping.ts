// Names each script with a command that is known neither to run the transformer nor to compile nothing.
import type { Changes } from './changes.js';
import { type Command, OTHER_PACKAGES } from './commands.js';
import { parseObject } from './json.js';
import { type PackageFacts, pathIn, textOf } from './package-facts.js';
import { hasArgument, splitLine, valuesOf } from './shell.js';
import { TOOLS, compilesNothing, toolNamed } from './tools.js';

const ANY_TOOL =
  "Have any code that uses typekey compiled by typekey build, by one of typekey's bundler plugins, or by node --import typekey/register.";

/** The modules that Node loads ahead of a command's own code. */
function preloadsOf(command: Command): string[] {
  const inherited = splitLine({ value: `node ${command.env['NODE_OPTIONS'] ?? ''}` }, command).flatMap(({ words }) => words);
  return valuesOf([...command.args, ...inherited], '-r', '--require', '--import', '--loader', '--experimental-loader');
}

/** Whether a command is ts-node with ts-patch as its compiler, and with types. */
function isPatchedTsNode(command: Command): boolean {
  const { name, args, env } = command;
  const config = textOf(pathIn(command, 'tsconfig.json')).trimStart();
  const options = parseObject<{ 'ts-node'?: Record<string, unknown> }>(config)?.['ts-node'] ?? {};
  const compiler = valuesOf(args, '-C', '--compiler')[0] ?? env['TS_NODE_COMPILER'] ?? options['compiler'];
  const onlyTranspiles =
    hasArgument([name, ...args], /^(-T|--swc)$|transpile-?only$/i) ||
    env['TS_NODE_TRANSPILE_ONLY'] ||
    options['transpileOnly'] ||
    options['swc'];
  // Another tsconfig may not have typekey's entry.
  const hasOtherProject = valuesOf(args, '-P', '--project').length > 0 || env['TS_NODE_PROJECT'];
  return compiler === 'ts-patch/compiler' && !onlyTranspiles && !hasOtherProject;
}

function checkCommand(changes: Changes, command: Command): void {
  if (command.tool === OTHER_PACKAGES) return changes.instruct('Run init in each package whose scripts it runs.', [command]);
  const preloads = preloadsOf(command);
  const loader = Object.keys(TOOLS).find((name) => preloads.some((each) => each === name || each.startsWith(`${name}/`)));
  const tool = loader ?? command.tool;
  const row = toolNamed(tool);
  // These tools leave the files to Node, so typekey/register is all that they need.
  const isRegistered = !loader && preloads.includes('typekey/register') && /^(node|nodemon|mocha|ava)$/.test(tool);
  if (isRegistered || (tool === 'ts-node' && isPatchedTsNode(command))) changes.accountFor([command]);
  else if (row && 'cure' in row && (row.when?.(command.args) ?? true))
    changes.instruct(`${tool} skips the transformer. ${row.cure}`, [command]);
  else if (!changes.accountedFor.has(command) && !compilesNothing(tool, command.args))
    changes.instruct(`init can't tell whether ${tool} compiles TypeScript. If it does: ${ANY_TOOL}`, [command]);
}

/** Call this last: it names each command that no other step has accounted for. */
export function nameSkippingScripts(changes: Changes, { commands, manifest }: PackageFacts): void {
  for (const command of commands) checkCommand(changes, command);
  const isIdle = ![...changes.accountedFor].some(({ script }) => script === 'build');
  if (isIdle && manifest.scripts?.['build'] !== undefined)
    changes.instruct(`init found nothing that runs the transformer. ${ANY_TOOL}`, [{ script: 'build' }]);
}
