// Adds typekey/loader to Turbopack's rules in the config of Next.js.
import type { Changes } from './changes.js';
import type { Command } from './commands.js';
import { ConfigScript } from './config-script.js';
import { type PackageFacts, majorVersionOf, pathIn, textOf } from './package-facts.js';
import { hasArgument } from './shell.js';
import { compilesNothing } from './tools.js';

const LOADER = 'typekey/loader';
const GLOB = '*.{ts,tsx,mts,js,jsx,mjs}';
/** What `init` wrote before JavaScript got keys too. */
const NARROW_GLOB = '*.{ts,tsx}';
const FIRST_WITH_TURBOPACK = 16;

const ruleIn = (quote: (text: string) => string): string =>
  `${quote(GLOB)}: { condition: { not: ${quote('foreign')} }, loaders: [${quote(LOADER)}] }`;
const SETTING = `turbopack: { rules: { ${ruleIn((text) => `'${text}'`)} } }`;
const FOR_WEBPACK =
  "import typekey from 'typekey/webpack', and add webpack: (config) => (config.plugins.push(typekey()), config)";

function addRule({ ts }: PackageFacts, file: string, text: string): string | undefined {
  if (!text) return `export default {\n  ${SETTING},\n};\n`;
  const script = new ConfigScript(ts, file, text);
  const rule = ruleIn((each) => script.quote(each));
  const narrow = script
    .valuesOf(NARROW_GLOB)
    .find((each) => /^\{loaders:\[.typekey\/loader.,?\],?\}$/.test(each.getText().replace(/\s/g, '')));
  if (narrow) script.replace(narrow.parent, rule);
  if (script.mentions(LOADER)) return script.toString();
  if (!script.config) return undefined;
  const turbopack = script.property(script.config, 'turbopack');
  if (!turbopack) script.prepend(script.config, `turbopack: { rules: { ${rule} } }`);
  else if (!ts.isObjectLiteralExpression(turbopack) || turbopack.properties.some(ts.isSpreadAssignment)) return undefined;
  else {
    const rules = script.property(turbopack, 'rules');
    if (!rules) script.prepend(turbopack, `rules: { ${rule} }`);
    else if (ts.isObjectLiteralExpression(rules) && !script.property(rules, GLOB)) script.prepend(rules, rule);
    else return undefined;
  }
  return script.toString();
}

/** Tells whether a script builds with Next.js. */
export function setUpNext(changes: Changes, facts: PackageFacts): boolean {
  const commands = facts.commands.filter(({ tool, args }) => tool === 'next' && !compilesNothing(tool, args));
  const usesTurbopack = ({ args }: Command): boolean =>
    majorVersionOf(facts, 'next') >= FIRST_WITH_TURBOPACK
      ? !hasArgument(args, /^--webpack$/)
      : hasArgument(args, /^--turbo(pack)?$/);
  for (const command of commands) {
    // The project's folder may follow the subcommand.
    const [named] = command.args.map(({ value }) => value).filter((value) => !/^(dev|build)$/.test(value));
    const folder = pathIn(command, named && !named.startsWith('-') ? named : '.');
    const file = facts.configOf('next', folder) ?? pathIn({ ...command, folder }, 'next.config.mjs');
    if (usesTurbopack(command)) changes.edit(file, `add ${SETTING}`, (text) => addRule(facts, file, text), [command]);
    else if (new ConfigScript(facts.ts, file, textOf(file)).calls('typekey/webpack')) changes.accountFor([command]);
    else changes.instruct(`In ${file}, ${FOR_WEBPACK}`, [command]);
  }
  return commands.length > 0;
}
