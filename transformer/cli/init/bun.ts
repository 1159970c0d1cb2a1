// Has Bun preload typekey/register, and asks for the plugin where Bun bundles.
import { checkBuildScripts } from './bundlers.js';
import { type Changes, lineEndingOf } from './changes.js';
import type { Command } from './commands.js';
import type { PackageFacts } from './package-facts.js';
import { namesNoOutput } from './tools.js';

const ENTRY = '"typekey/register"';
const LINE = `preload = [${ENTRY}]`;

/** A table of the TOML file, with the entry first in its `preload`. `header` is its first line, which the top table lacks. */
function withPreload(table: string, header: string, lineEnding: string): string | undefined {
  if (/^[^#\n]*["']typekey\/register["']/m.test(table)) return table;
  const list = /^[ \t]*preload\s*=\s*\[/m;
  if (list.test(table)) return table.replace(list, `$&${ENTRY}, `);
  if (/^[^#\n]*preload/m.test(table)) return undefined;
  return (header && header + lineEnding) + LINE + (header ? '' : lineEnding) + table.slice(header.length);
}

/** `bun test` reads only the `preload` of the table `[test]`. */
function editBunfig(text: string): string | undefined {
  const lineEnding = lineEndingOf(text);
  // A multi-line string may hold what looks like a table, and a dotted key defines one without a header.
  if (/"""|'''|^\s*test\s*[.=]/m.test(text)) return undefined;
  const tables = `\n${text}`.split(/(?<=\n)(?=[ \t]*\[)/);
  const edited = tables.map((table, index) => {
    if (!index) return withPreload(table.slice(1), '', lineEnding);
    const header = /^[ \t]*\[\s*test\s*\].*/.exec(table)?.[0];
    return header ? withPreload(table, header, lineEnding) : table;
  });
  if (edited.includes(undefined)) return undefined;
  const whole = edited.join('');
  return /^[ \t]*\[\s*test\s*\]/m.test(text) ? whole : [whole.trimEnd(), '', '[test]', LINE, ''].join(lineEnding);
}

/** Tells whether Bun runs or bundles the project's sources. */
export function setUpBun(changes: Changes, facts: PackageFacts): boolean {
  const isBuild = ({ args }: Command): boolean => args[0]?.value === 'build';
  const commands = facts.commands.filter(({ tool, args }) => tool === 'bun' && namesNoOutput(args));
  const runs = commands.filter((each) => !isBuild(each));
  if (runs.length || facts.has('@types/bun'))
    changes.edit('bunfig.toml', `add ${LINE}, both at the top and under [test]`, editBunfig, runs);
  if (commands.some(isBuild))
    changes.instruct(
      "bun build skips the transformer. Its command takes no plugins: call Bun.build() from a script, with the plugin from 'typekey/bun'.",
      commands.filter(isBuild),
    );
  const bundles = checkBuildScripts(changes, facts, { plugin: 'typekey/bun' }, (script) =>
    script.find(facts.ts.isCallExpression).some(({ expression }) => expression.getText() === 'Bun.build'),
  );
  return bundles || commands.length > 0 || facts.has('@types/bun');
}
