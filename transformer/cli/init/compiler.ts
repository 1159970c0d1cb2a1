// Has the project's scripts compile with the transformer.
import type { Changes } from './changes.js';
import { setValue } from './json.js';
import type { Survey } from './survey.js';

/** A `tsc` command within a script, and its arguments. */
const TSC = /(?<=^|[&|;]\s*|\bnpx )tsc(?=$|[\s&|;])([^&|;]*)/g;

interface Tool {
  readonly command: string;
  readonly install?: readonly [name: string, version: string];
}

function toolFor({ installed: { native, version } }: Survey): Tool {
  if (native) return { command: 'typekey build' };
  if (version.startsWith('4.')) return { command: 'ttsc', install: ['ttypescript', '1.5.15'] };
  return { command: 'tspc', install: ['ts-patch', '3.3.0'] };
}

/** `script`, with `command` in place of each `tsc` that emits. Nothing, if that does not take the same arguments. */
function withCommand(script: string, command: string): string | undefined {
  let fits = true;
  const changed = script.replace(TSC, (whole, args: string) => {
    if (/--(noEmit|emitDeclarationOnly|clean|init|version)\b/.test(args)) return whole;
    if (command !== 'typekey build') return command + args;
    const rest = args.replace(/\s+(-b|--build)(?=\s+-|\s*$)/, '').replace(/\s(-b|--build)\s/, ' -p ');
    fits &&= /^(\s+(-w|--watch|(-p|--project)\s+\S+))*\s*$/.test(rest);
    return command + rest;
  });
  return fits ? changed : undefined;
}

/** `bundles` is whether another tool makes the project's JavaScript; `emits`, whether `tsc` would write any. */
export function setUpCompiler(changes: Changes, found: Survey, emits: boolean, bundles: boolean): void {
  const { scripts = {} } = found.manifest;
  const { command, install } = toolFor(found);
  const all = Object.values(scripts).join('\n');
  const setScript = (name: string, script: string | undefined, what: string): void =>
    changes.edit('package.json', what, (text) => script && setValue(text, ['scripts', name], script));

  let needed = all.includes(command);
  // `ts-patch install` has put the transformer into tsc itself.
  for (const [name, script] of emits && !all.includes('ts-patch install') ? Object.entries(scripts) : []) {
    const changed = withCommand(script, command);
    if (changed === script) continue;
    setScript(name, changed, `use ${command} in place of tsc in the script "${name}"`);
    needed = true;
  }
  if (emits && !bundles && !scripts['build'] && !needed) {
    setScript('build', command, `add the script "build": "${command}"`);
    needed = true;
  }
  if (install && needed && !found.has(install[0])) {
    changes.edit('package.json', `add ${install.join('@')} to devDependencies`, (text) =>
      setValue(text, ['devDependencies', install[0]], install[1]),
    );
    changes.instructions.push('Run npm install, or the same in your package manager.');
  }
  if (/\b(tsx|ts-node|swc-node|strip-types)\b(?!.*ts-patch)/.test(all.replace(/[.,]tsx/g, '')))
    changes.instructions.push('Run sources with: node --import typekey/register src/main.ts');
}
