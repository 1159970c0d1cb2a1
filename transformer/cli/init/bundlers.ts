// Adds typekey's plugin to the configs of bundlers.
import type { Changes } from './changes.js';
import type { Command } from './commands.js';
import { ConfigScript } from './config-script.js';
import { misfitIn, usesPatchedLoader } from './misfits.js';
import { type PackageFacts, isFile, pathIn, textOf } from './package-facts.js';
import { hasArgument, valuesOf } from './shell.js';
import { type PluginTool, TOOLS, compilesNothing } from './tools.js';
import { checkVitestProjects } from './vitest.js';

export const stepsFor = ({ plugin, list = 'plugins' }: PluginTool): string =>
  `import typekey from '${plugin}', and put typekey() first in ${list}`;

function addPlugin(
  { ts }: PackageFacts,
  file: string,
  text: string,
  { plugin, list = 'plugins' }: PluginTool,
): string | undefined {
  const script = new ConfigScript(ts, file, text);
  if (script.calls(plugin)) return text;
  if (!script.config || script.find(ts.isIdentifier).some((name) => name.text === 'typekey')) return undefined;
  const plugins = script.property(script.config, list);
  if (!plugins) script.prepend(script.config, `${list}: [typekey()]`);
  else if (ts.isArrayLiteralExpression(plugins)) script.prepend(plugins, 'typekey()');
  else return undefined;
  script.addImport('typekey', plugin);
  return script.toString();
}

/** Vitest reads Vite's config if it has none of its own. */
const configIn = (facts: PackageFacts, tool: string, folder: string): string | undefined =>
  facts.configOf(tool, folder) ?? (tool === 'vitest' ? facts.configOf('vite', folder) : undefined);

/** The config files that a command reads. */
function configsOf(facts: PackageFacts, command: Command): string[] {
  const { tool, args } = command;
  const named = valuesOf(args, '-c', '--config').map((file) => pathIn(command, file));
  if (named.length) return named;
  if (hasArgument(args, /^--no-config$/)) return [];
  if (/^roll(up|down)$/.test(tool) && !hasArgument(args, /^(-[a-zA-Z]*c[a-zA-Z]*|--config)$/)) return [];
  // Vite takes its root folder as an argument, and looks for the config there.
  const [viteRoot] = args.map(({ value }) => value).filter((value) => !/^(build|dev|serve)$/.test(value));
  const root =
    tool === 'vite' && !viteRoot?.startsWith('-') ? viteRoot : tool === 'vitest' ? valuesOf(args, '-r', '--root')[0] : '.';
  const file = configIn(facts, tool, pathIn(command, root ?? '.'));
  return file ? [file] : [];
}

function setUpConfig(
  changes: Changes,
  facts: PackageFacts,
  tool: string,
  row: PluginTool,
  file: string,
  commands: readonly Command[],
): void {
  if (!isFile(file)) return changes.instruct(`In ${file}, ${stepsFor(row)}`, commands);
  const script = new ConfigScript(facts.ts, file, textOf(file));
  const misfit = !usesPatchedLoader(script) && misfitIn(facts, tool, file, script);
  if (misfit) return changes.instruct(misfit, commands);
  changes.edit(file, stepsFor(row), (text) => addPlugin(facts, file, text, row), commands);
  if (tool === 'vitest') checkVitestProjects(changes, facts, file, commands);
}

/** Tells whether the project uses the tool. */
function setUpBundler(changes: Changes, facts: PackageFacts, tool: string, row: PluginTool): boolean {
  const commands = facts.commands.filter((each) => each.tool === tool && !compilesNothing(tool, each.args));
  // A project may have Vite only because these need it.
  const isPeer = tool === 'vite' && ['vitest', 'nuxt'].some((each) => facts.has(each));
  if (!commands.length && (isPeer || !facts.has(tool)) && !facts.configOf(tool)) return false;

  const lacksConfig = (command: Command): boolean => !configsOf(facts, command).length;
  // A new file would hide a config in package.json.
  const mayCreate = row.findsConfig && !configIn(facts, tool, '.') && !(tool in facts.manifest);
  if (mayCreate && (!commands.length || commands.some(lacksConfig))) {
    const text = `import typekey from '${row.plugin}';\n\nexport default { ${row.list ?? 'plugins'}: [typekey()] };\n`;
    changes.edit(`${tool}.config.mjs`, `create it, with the plugin ${row.plugin}`, () => text);
  }
  const files = new Set([configIn(facts, tool, '.') ?? [], ...commands.map((each) => configsOf(facts, each))].flat());
  for (const file of files) {
    const readers = commands.filter((each) => configsOf(facts, each).includes(file));
    setUpConfig(changes, facts, tool, row, file, readers);
  }
  const unconfigured = commands.filter(lacksConfig);
  if (unconfigured.length) changes.instruct(`Have ${tool} read a config file. There, ${stepsFor(row)}.`, unconfigured);
  else if (!files.size) changes.instruct(`Where you configure ${tool}, ${stepsFor(row)}.`);
  return true;
}

/** Asks for the plugin in each of the project's own programs that `bundles`, and tells whether a script runs one. */
export function checkBuildScripts(
  changes: Changes,
  facts: PackageFacts,
  row: PluginTool,
  bundles: (script: ConfigScript) => boolean,
): boolean {
  const callers = facts.commands.flatMap((command) =>
    command.args
      .map(({ value }) => pathIn(command, value))
      .filter((file) => /^(node|tsx|ts-node|bun)$/.test(command.tool) && /\.[cm]?[jt]s$/.test(file))
      .map((file) => ({ command, file, script: new ConfigScript(facts.ts, file, textOf(file)) }))
      .filter(({ script }) => bundles(script)),
  );
  for (const { command, file, script } of callers) {
    if (script.calls(row.plugin)) changes.accountFor([command]);
    else changes.instruct(`In ${file}, ${stepsFor(row)}`, [command]);
  }
  return callers.length > 0;
}

/** esbuild has no config file: a script of the project's own calls it. Tells whether the project uses esbuild. */
function checkEsbuild(changes: Changes, facts: PackageFacts): boolean {
  const row: PluginTool = { plugin: 'typekey/esbuild' };
  const isCalled = checkBuildScripts(changes, facts, row, (script) =>
    script.find(facts.ts.isStringLiteral).some(({ text }) => text === 'esbuild'),
  );
  const isRun = isCalled || facts.commands.some(({ tool }) => tool === 'esbuild');
  const servesBundler = facts.has('esbuild-loader') || facts.has('rollup-plugin-esbuild');
  const config = facts.configOf('esbuild');
  if (!isRun && config) setUpConfig(changes, facts, 'esbuild', row, config, []);
  else if (!isRun && facts.has('esbuild') && !servesBundler) changes.instruct(`Where you configure esbuild, ${stepsFor(row)}.`);
  return isRun || !!config || facts.has('esbuild');
}

/** Tells whether the project has a bundler. */
export function setUpBundlers(changes: Changes, facts: PackageFacts): boolean {
  const used = Object.entries(TOOLS).filter(([tool, row]) => 'plugin' in row && setUpBundler(changes, facts, tool, row));
  return checkEsbuild(changes, facts) || used.some(([tool]) => tool !== 'vitest');
}
