// Puts typekey's entries into `plugins`.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { isNodeMode } from '../../analysis/loads.js';
import type { Project } from '../../hosts/projects/project.js';
import { Workspace } from '../../hosts/projects/workspace.js';
import type { Changes } from './changes.js';
import { parseObject, setValue } from './json.js';
import type { Survey } from './survey.js';

type Entry = Record<string, unknown>;

const EDITOR = { name: 'typekey/editor' };
const TRANSFORMER = 'typekey/transformer';

const globalTypes = ({ has }: Survey): string[] => ['node', 'jest'].filter((name) => has(`@types/${name}`));

function starter(found: Survey): object {
  const types = globalTypes(found);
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
function mendDefaults(changes: Changes, found: Survey, { ts, config, configPath }: Project): void {
  const { types, verbatimModuleSyntax, module } = config.parsed.options;
  if (types?.length === 0 && found.has('@types/jest')) {
    const wanted = globalTypes(found);
    changes.edit(path.relative('.', configPath), `add ${wanted.join(' and ')} to compilerOptions.types`, (text) =>
      setValue(text, ['compilerOptions', 'types'], wanted),
    );
  }
  if (verbatimModuleSyntax && isNodeMode(ts, module) && found.manifest.type !== 'module')
    changes.instructions.push(
      'Run npm pkg set type=module, or turn verbatimModuleSyntax off: it refuses import in a CommonJS file.',
    );
}

/** Gives the projects that it has set up. */
export function setUpTsconfig(changes: Changes, found: Survey): Project[] {
  if (!fs.existsSync('tsconfig.json'))
    changes.edit('tsconfig.json', 'create it, for sources in src', () => `${JSON.stringify(starter(found), null, 2)}\n`);

  // A solution-style tsconfig has only references; and the project of a tool's own config file has no use for typekey.
  const isSolution = ({ config }: Project): boolean => !config.parsed.fileNames.length && config.references.length > 0;
  const isTooling = ({ config: { parsed } }: Project): boolean =>
    parsed.fileNames.length > 0 && parsed.fileNames.every((name) => /\.config\.[cm]?[jt]s$/.test(name));
  const projects = new Workspace()
    .projectsFrom('tsconfig.json')
    .filter((each) => !path.relative('.', each.configPath).startsWith('..') && !isSolution(each) && !isTooling(each));

  const { version } = found.installed;
  for (const project of projects) {
    addEntry(changes, project, EDITOR, 'name');
    addEntry(
      changes,
      project,
      { transform: TRANSFORMER, ...(!version.startsWith('4.') && { transformProgram: true }) },
      'transform',
    );
  }
  if (projects.length === 1) mendDefaults(changes, found, projects[0]!);
  return projects;
}
