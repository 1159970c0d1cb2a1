// Finds Vitest's projects, which do not take the plugins of the root config.
import type * as ts from 'typescript';
import type { Changes } from './changes.js';
import type { Command } from './commands.js';
import { ConfigScript } from './config-script.js';
import { type PackageFacts, textOf } from './package-facts.js';

const PLUGIN = 'typekey/vite';
const WORKSPACE_FILES = ['workspace', 'projects'].flatMap((name) =>
  ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs', 'json'].map((extension) => `vitest.${name}.${extension}`),
);

/** Leaves an instruction unless it can see that each project of the config in `file` has the plugin. */
export function checkVitestProjects(changes: Changes, { ts }: PackageFacts, file: string, commands: readonly Command[]): void {
  const script = new ConfigScript(ts, file, textOf(file));
  const hasPlugin = (project: ts.Node): boolean =>
    script.calls(PLUGIN, project) ||
    (ts.isObjectLiteralExpression(project) && script.property(project, 'extends')?.getText() === 'true');
  const lists = script
    .valuesOf('test')
    .filter(ts.isObjectLiteralExpression)
    .flatMap((test) => script.property(test, 'projects') ?? script.property(test, 'workspace') ?? []);
  if (!lists.every((list) => ts.isArrayLiteralExpression(list) && list.elements.every(hasPlugin)))
    changes.instruct(
      `In ${file}, add typekey() from '${PLUGIN}' to each of Vitest's projects, or give an inline one extends: true.`,
      commands,
    );
  for (const workspace of WORKSPACE_FILES.filter(textOf))
    changes.instruct(`See that each project in ${workspace} has typekey() from '${PLUGIN}' in its plugins.`, commands);
}
