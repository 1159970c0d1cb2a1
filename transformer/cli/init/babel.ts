// Adds typekey/babel to Babel's config, if Babel compiles the TypeScript.
import type { Changes } from './changes.js';
import type { Command } from './commands.js';
import { ConfigScript } from './config-script.js';
import { parseObject, setValue } from './json.js';
import { type PackageFacts, isFile, pathIn, textOf } from './package-facts.js';
import { valuesOf } from './shell.js';

/** Without `module:`, Babel would look for a package whose name starts with `babel-plugin-`. */
const PLUGIN = 'module:typekey/babel';
const STEPS = `put "${PLUGIN}" first in Babel's plugins`;

function editJson(file: string, text: string): string | undefined {
  const whole = parseObject<{ plugins?: unknown; babel?: { plugins?: unknown } }>(text);
  const [config, at] = file === 'package.json' ? [whole?.babel, ['babel', 'plugins']] : [whole, ['plugins']];
  if (!config) return undefined;
  if (JSON.stringify(config).includes(PLUGIN)) return text;
  if (!config.plugins) return setValue(text, at, [PLUGIN]);
  return Array.isArray(config.plugins) ? setValue(text, [...at, 0], PLUGIN) : undefined;
}

function editScript({ ts }: PackageFacts, file: string, text: string): string | undefined {
  const script = new ConfigScript(ts, file, text);
  if (script.mentions(PLUGIN)) return text;
  if (!script.config) return undefined;
  const plugins = script.property(script.config, 'plugins');
  if (!plugins) script.prepend(script.config, `plugins: [${script.quote(PLUGIN)}]`);
  else if (ts.isArrayLiteralExpression(plugins)) script.prepend(plugins, script.quote(PLUGIN));
  else return undefined;
  return script.toString();
}

/** The file that has the package's own config. */
function ownConfig(facts: PackageFacts): string | undefined {
  const relative = ['', '.json', '.js', '.cjs', '.mjs'].map((extension) => `.babelrc${extension}`).find(isFile);
  return facts.configOf('babel') ?? relative ?? (facts.manifest.babel ? 'package.json' : undefined);
}

/** Tells whether the package's own config compiles TypeScript, and has the plugin now. */
export function setUpBabel(changes: Changes, facts: PackageFacts): boolean {
  const own = ownConfig(facts);
  const settings = (): string => (own === 'package.json' ? JSON.stringify(facts.manifest.babel) : textOf(own ?? ''));
  const compilesTypeScript = /(preset|transform)-typescript|@babel\/typescript/.test(settings());
  const configOf = (command: Command): string | undefined =>
    valuesOf(command.args, '--config-file').map((file) => pathIn(command, file))[0] ?? own;
  const commands = facts.commands.filter(({ tool }) => tool === 'babel');

  for (const file of new Set([...(compilesTypeScript ? [own] : []), ...commands.map(configOf)])) {
    const readers = commands.filter((each) => configOf(each) === file);
    if (!file || !isFile(file)) changes.instruct(`Have babel read a config file. There, ${STEPS}.`, readers);
    else
      changes.edit(
        file,
        STEPS,
        (text) => (/\.[cm]?[jt]s$/.test(file) ? editScript(facts, file, text) : editJson(file, text)),
        readers,
      );
  }
  return compilesTypeScript && textOf(own!).includes(PLUGIN);
}
