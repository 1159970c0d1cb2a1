// Puts typekey's entries into `plugins`.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { isNodeMode } from '../../analysis/loads.js';
import type { Project } from '../../hosts/projects/project.js';
import type { Workspace } from '../../hosts/projects/workspace.js';
import { entryIn } from '../../options.js';
import type { Changes } from './changes.js';
import { parseObject, setValue } from './json.js';
import type { PackageFacts } from './package-facts.js';

type Entry = Record<string, unknown>;

const EDITOR = { name: 'typekey/editor' };
const TRANSFORMER = 'typekey/transformer';

const globalTypes = ({ has }: PackageFacts): string[] => ['node', 'jest'].filter((name) => has(`@types/${name}`));

function starter(facts: PackageFacts): object {
  const types = globalTypes(facts);
  const compilerOptions = { strict: true, target: 'ES2022', module: 'Node16', types, skipLibCheck: true, sourceMap: true };
  return { compilerOptions: { ...compilerOptions, rootDir: 'src', outDir: 'dist' }, include: ['src'] };
}

/** Adds an entry, unless the project has it already, of its own or by `extends`. */
function addEntry(changes: Changes, project: Project, entry: Entry, field: string): void {
  project.refresh();
  const effective = (project.config.parsed.options['plugins'] ?? []) as unknown as Entry[];
  const index = effective.findIndex((each) => each?.[field] === entry[field]);
  const missing = Object.entries(entry).filter(([name]) => effective[index]?.[name] === undefined);
  if (!missing.length) return;

  const what = `add ${JSON.stringify(entry).replace(/[{:,]/g, '$& ').replace('}', ' }')} to compilerOptions.plugins`;
  changes.edit(path.relative('.', project.configPath), what, (text) => {
    const own = parseObject<{ compilerOptions?: { plugins?: unknown } }>(text);
    const at = ['compilerOptions', 'plugins'];
    if (!own) return undefined;
    // A list of the file's own takes the place of an inherited one, so it starts as a copy of that.
    if (!Array.isArray(own.compilerOptions?.plugins)) {
      return setValue(
        text,
        at,
        index < 0 ? [...effective, entry] : effective.with(index, { ...entry, ...effective[index] }),
        true,
      );
    }
    if (index < 0) return setValue(text, [...at, 0], entry);
    return missing.reduce((edited, [name, value]) => setValue(edited, [...at, index, name], value), text);
  });
}

/** `tsc --init` writes two settings under which a first program, or a first test, does not compile. */
function mendDefaults(changes: Changes, facts: PackageFacts, { ts, config, configPath }: Project): void {
  const { types, verbatimModuleSyntax, module } = config.parsed.options;
  if (types?.length === 0 && facts.has('@types/jest')) {
    const wanted = globalTypes(facts);
    changes.edit(path.relative('.', configPath), `add ${wanted.join(' and ')} to compilerOptions.types`, (text) =>
      setValue(text, ['compilerOptions', 'types'], wanted),
    );
  }
  if (verbatimModuleSyntax && isNodeMode(ts, module) && facts.manifest.type !== 'module')
    changes.instruct('Run npm pkg set type=module, or turn verbatimModuleSyntax off: it refuses import in a CommonJS file.');
}

/** Whether a tsconfig has only references, and no files of its own. */
export const isSolution = ({ config }: Project): boolean => !config.parsed.fileNames.length && config.references.length > 0;

/** The project of a tool's own config file has no use for typekey. */
const isTooling = ({ config: { parsed } }: Project): boolean =>
  parsed.fileNames.length > 0 && parsed.fileNames.every((name) => /\.config\.[cm]?[jt]s$/.test(name));

/** The project of a tsconfig and those that it references, if they have sources that may need keys. */
export const sourceProjects = (workspace: Workspace, configPath: string): Project[] =>
  workspace.projectsFrom(configPath).filter((each) => !isSolution(each) && !isTooling(each));

/** Whether a tsconfig is the package's own. One in a hidden folder, such as `.nuxt`, is taken to be written by a tool. */
const isInside = ({ configPath }: Project): boolean => {
  const relative = path.relative('.', configPath);
  return !relative.split(path.sep).some((name) => /^(\.|node_modules$)/.test(name)) && !path.isAbsolute(relative);
};

/** The frameworks whose projects have both server and client code. There, `import type` must keep a module out of the browser. */
const FULL_STACK = ['next', 'nuxt', '@sveltejs/kit', '@remix-run/dev', '@react-router/dev', '@tanstack/react-start', 'astro'];

/** Whether a project is new to typekey: it has no entry, and no code that a stricter check could refuse. */
const isNew = ({ ts, config: { parsed } }: Project): boolean =>
  !entryIn(parsed.options) && !parsed.fileNames.some((name) => /['"]typekey['"/]/.test(ts.sys.readFile(name) ?? ''));

/** Adds the entries to a project, unless it lies outside the package. Tells whether it then has the transformer. */
export function setUpProject(changes: Changes, facts: PackageFacts, project: Project): boolean {
  if (isInside(project)) {
    const isOld = facts.installed.version.startsWith('4.');
    const options = {
      ...(!isOld && { transformProgram: true }),
      ...(isNew(project) && { checkGraph: 'strict' }),
      ...(FULL_STACK.some((each) => facts.has(each)) && { loadTypeImports: false }),
    };
    addEntry(changes, project, EDITOR, 'name');
    addEntry(changes, project, { transform: TRANSFORMER, ...options }, 'transform');
  }
  project.refresh();
  return !!entryIn(project.config.parsed.options);
}

/** Sets up tsconfig.json and its references, and gives those projects. */
export function setUpTsconfig(changes: Changes, facts: PackageFacts, workspace: Workspace): Project[] {
  if (!fs.existsSync('tsconfig.json'))
    changes.edit('tsconfig.json', 'create it, for sources in src', () => `${JSON.stringify(starter(facts), null, 2)}\n`);
  const projects = sourceProjects(workspace, 'tsconfig.json').filter(isInside);
  for (const project of projects) setUpProject(changes, facts, project);
  if (projects.length === 1) mendDefaults(changes, facts, projects[0]!);
  return projects;
}
