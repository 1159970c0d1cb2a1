// `typekey init`
import { Workspace } from '../../hosts/projects/workspace.js';
import { setUpBabel } from './babel.js';
import { setUpBun } from './bun.js';
import { setUpBundlers } from './bundlers.js';
import { Changes } from './changes.js';
import { nameRaisedTypeScript, setUpCompiler } from './compiler.js';
import { setUpJest } from './jest.js';
import { setUpNest } from './nest.js';
import { setUpNext } from './next.js';
import { setUpNuxt } from './nuxt.js';
import { readPackageFacts } from './package-facts.js';
import { nameSkippingScripts } from './skipping.js';
import { setUpTsconfig } from './tsconfig.js';

/** Sets up the package in the working directory. Each script then runs the transformer, compiles nothing, or is named as left to do. */
export function init(): boolean {
  const facts = readPackageFacts();
  const workspace = new Workspace();
  const changes = new Changes();
  const print = (heading: string, lines: readonly string[]): void => {
    if (lines.length) console.log([heading, ...new Set(lines)].join('\n  '));
  };
  try {
    const projects = setUpTsconfig(changes, facts, workspace);
    const usesBabel = setUpBabel(changes, facts);
    const builders = [setUpBundlers, setUpNext, setUpNuxt, setUpBun].filter((setUp) => setUp(changes, facts));
    const usesNest = setUpNest(changes, facts, workspace);
    setUpCompiler(
      changes,
      facts,
      workspace,
      usesNest || builders.length > 0 || facts.commands.some(({ tool }) => tool === 'babel'),
    );
    setUpJest(changes, facts, projects, usesBabel);
    nameSkippingScripts(changes, facts);
    nameRaisedTypeScript(changes, facts);
  } finally {
    print('Changed:', changes.made);
    print('Left for you to do:', changes.instructions);
  }
  if (!changes.made.length) console.log('Nothing was changed.');
  return true;
}
