// Runs the real `typekey init` on a small project.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { ENV } from '../../support/processes';
import { CLI, type Files, Project, ROOT } from '../../support/project';

/** A program that prints `Job` if it has been transformed, and throws if not. */
export const MAIN = `import { keyOf } from 'typekey';\ninterface Job { id: number }\nconsole.log(keyOf<Job>().name);\n`;

export const manifest = (fields: object): Files => ({
  'package.json': `${JSON.stringify({ name: 'app', ...fields }, null, 2)}\n`,
});

function contentsOf(project: Project, folder = '.'): [name: string, text: string][] {
  return fs.readdirSync(project.path(folder), { withFileTypes: true }).flatMap((entry) => {
    const name = path.posix.join(folder, entry.name);
    if (/^(node_modules|src)$/.test(name)) return [];
    return entry.isDirectory() ? contentsOf(project, name) : [[name, project.read(name)] as [string, string]];
  });
}

/** Runs `init` twice, and gives what it printed the first time and the files afterwards. The second run must change nothing. */
export function initIn(project: Project): Record<string, string> {
  const { status, output } = project.node(CLI, 'init');
  const after = Object.fromEntries(contentsOf(project));
  expect({ status, output }).toMatchObject({ status: 0 });
  expect(project.node(CLI, 'init').output).toContain('Nothing was changed.');
  expect(Object.fromEntries(contentsOf(project))).toEqual(after);
  return { output, ...after };
}

export function init(files: Files, without: string[] = []): Record<string, string> {
  const project = new Project(files);
  for (const name of without) fs.rmSync(project.path(name));
  return initIn(project);
}

/** The lines under "Left for you to do". */
export const leftIn = ({ output }: Record<string, string>): string[] =>
  output.split('Left for you to do:')[1]?.match(/(?<=^ {2}).*/gm) ?? [];

/** The instructions that name a script. */
export const leftFor = (files: Record<string, string>, script: string): string[] =>
  leftIn(files).filter((line) => /^Scripts? (".*?"): /.exec(line)?.[1].includes(`"${script}"`));

export const scriptsIn = (files: Record<string, string>): Record<string, string> => JSON.parse(files['package.json']).scripts;

/** Runs a script with this repository's tools, and gives what it printed. It must succeed. */
export function npmRun(project: Project, script: string): string {
  const env = { ...ENV, PATH: `${path.join(ROOT, 'node_modules/.bin')}${path.delimiter}${ENV.PATH}` };
  const { status, stdout, stderr } = spawnSync(`npm run -s ${script}`, { cwd: project.root, env, shell: true, encoding: 'utf8' });
  if (status !== 0) throw new Error(stdout + stderr);
  return stdout + stderr;
}
