// Makes typekey/jest the transform of TypeScript files. jest uses the first pattern that fits, ahead of any preset's.
import * as path from 'node:path';
import { slashed } from '../../analysis/identity/packages.js';
import type { Project } from '../../hosts/projects/project.js';
import type { Changes } from './changes.js';
import type { Command } from './commands.js';
import { ConfigScript } from './config-script.js';
import { parseObject, setValue } from './json.js';
import { type PackageFacts, isFile, majorVersionOf, pathIn, textOf } from './package-facts.js';
import { hasArgument, valuesOf } from './shell.js';

const PATTERN = '\\.tsx?$';
const NAME = 'typekey/jest';
const EXTRACTOR = 'dependencyExtractor';
const ENTRY = `${JSON.stringify(PATTERN)}: "${NAME}"`;
/** jest gives JavaScript files to babel-jest only as long as there is no `transform` at all. */
const DEFAULT = { '\\.jsx?$': 'babel-jest' };
const OLDEST_JEST = 27;

/** Makes the `transform` for a config that has none, given the text of its `preset`. */
type NewTransform = (preset: string | undefined) => Record<string, string>;

/** A preset is left to say what becomes of JavaScript files. Only ts-jest's is known to have a `transform` of its own. */
function newTransformIn(changes: Changes, file: string): NewTransform {
  return (preset) => {
    if (preset && !preset.includes('ts-jest'))
      changes.instruct(
        `If the preset in ${file} has no transform, add ${JSON.stringify(DEFAULT)} to jest's, to keep its default.`,
      );
    return { [PATTERN]: NAME, ...(!preset && DEFAULT) };
  };
}

function editScript({ ts }: PackageFacts, file: string, text: string, newTransform: NewTransform): string | undefined {
  const script = new ConfigScript(ts, file, text);
  const { config } = script;
  const projects = config && script.property(config, 'projects');
  if (projects)
    return ts.isArrayLiteralExpression(projects) && projects.elements.every((each) => script.mentions(NAME, each))
      ? text
      : undefined;
  const extractors = script.valuesOf(EXTRACTOR);
  if (script.find(ts.isStringLiteralLike).some((each) => each.text.includes(NAME) && !extractors.includes(each))) return text;
  if (!config) return undefined;
  const codeOf = (entries: Record<string, string>): string =>
    Object.entries(entries)
      .map((entry) => entry.map((each) => script.quote(each)).join(': '))
      .join(', ');
  const transform = script.property(config, 'transform');
  if (!transform) script.prepend(config, `transform: { ${codeOf(newTransform(script.property(config, 'preset')?.getText()))} }`);
  else if (!ts.isObjectLiteralExpression(transform)) return undefined;
  else {
    const same = script.property(transform, PATTERN);
    if (same) script.replace(same, script.quote(NAME));
    else script.prepend(transform, codeOf({ [PATTERN]: NAME }));
  }
  return script.toString();
}

function editJson(file: string, text: string, projects: readonly Project[], newTransform: NewTransform): string | undefined {
  const [config, at] = jsonConfigIn(file, text);
  const hasEntry = (each: unknown): boolean =>
    JSON.stringify((each as { transform?: unknown } | null)?.transform ?? '').includes(NAME);
  if (!config || typeof config !== 'object') return undefined;
  if ('projects' in config) return Array.isArray(config.projects) && config.projects.every(hasEntry) ? text : undefined;
  if (hasEntry(config)) return text;
  if ('transform' in config) return setValue(text, [...at, 'transform', PATTERN], NAME, true);
  const edited = setValue(text, [...at, 'transform'], newTransform('preset' in config ? String(config.preset) : undefined));
  // In a new config, keep jest from running the compiled tests too.
  const outDirs = projects.flatMap(({ config: { parsed } }) => parsed.options.outDir ?? []);
  const outputs = new Set(outDirs.map((each) => slashed(path.relative(path.dirname(file), each))).filter(Boolean));
  if (!at.length || Object.keys(config).length || !outputs.size) return edited;
  return setValue(
    edited,
    [...at, 'testPathIgnorePatterns'],
    ['/node_modules/', ...[...outputs].map((each) => `<rootDir>/${each}/`)],
  );
}

/** The config in a JSON file, and the path to it. */
function jsonConfigIn(file: string, text: string): [config: unknown, at: string[]] {
  const whole = parseObject<{ jest?: unknown }>(text);
  return path.basename(file) === 'package.json' ? [whole && (whole.jest ?? {}), ['jest']] : [whole, []];
}

/** Whether a config surely leaves all files to babel-jest. */
function leavesAllToBabel({ ts }: PackageFacts, file: string, text: string): boolean {
  const code = file.endsWith('.json') ? `export default ${JSON.stringify(jsonConfigIn(file, text)[0])}` : text;
  const script = new ConfigScript(ts, `${file}.ts`, code);
  const { config } = script;
  return !!config && ['transform', 'preset', 'projects'].every((name) => !script.property(config, name));
}

/** Only `--watch` needs the extractor, so a config that has its own, or has projects, is left as it is. */
function addExtractor({ ts }: PackageFacts, file: string, text: string): string {
  const obstacles = [EXTRACTOR, 'projects'];
  if (file.endsWith('.json')) {
    const [config, at] = jsonConfigIn(file, text);
    const fits = !!config && typeof config === 'object' && !obstacles.some((name) => name in config);
    return fits ? setValue(text, [...at, EXTRACTOR], NAME) : text;
  }
  const script = new ConfigScript(ts, file, text);
  const { config } = script;
  if (config && !obstacles.some((name) => script.property(config, name)))
    script.prepend(config, `${EXTRACTOR}: ${script.quote(NAME)}`);
  return script.toString();
}

/** The file that has a command's config. There is none if its arguments give the transform or the projects. */
function configOf(facts: PackageFacts, command: Command): string | undefined {
  const [named] = valuesOf(command.args, '-c', '--config');
  if (named?.startsWith('{') || hasArgument(command.args, /^--(transform|projects)(=|$)/)) return undefined;
  const file = named ? pathIn(command, named) : (facts.configOf('jest', command.folder) ?? pathIn(command, 'package.json'));
  return isFile(file) ? file : undefined;
}

/** Sets up the package's own jest config, and each one that a script names. With `usesBabel`, babel-jest gives keys too. */
export function setUpJest(changes: Changes, facts: PackageFacts, projects: readonly Project[], usesBabel: boolean): void {
  const commands = facts.commands.filter(({ tool }) => tool === 'jest');
  const own =
    facts.configOf('jest') ?? (facts.manifest.jest || (facts.has('jest') && !commands.length) ? 'package.json' : undefined);
  if (!own && !commands.length) return;
  if (majorVersionOf(facts, 'jest') < OLDEST_JEST)
    return changes.instruct(`${NAME} needs jest ${OLDEST_JEST} or later. Upgrade jest, and run init again.`, commands);

  const files = new Set([...(own ? [own] : []), ...commands.map((each) => configOf(facts, each))]);
  for (const file of files) {
    const readers = commands.filter((each) => configOf(facts, each) === file);
    if (file) {
      const newTransform = newTransformIn(changes, file);
      const edit = (text: string): string | undefined =>
        file.endsWith('.json') ? editJson(file, text, projects, newTransform) : editScript(facts, file, text, newTransform);
      if (usesBabel && leavesAllToBabel(facts, file, textOf(file))) changes.accountFor(readers);
      else changes.edit(file, `add ${ENTRY} to jest's transform`, edit, readers);
      changes.edit(file, `add "${EXTRACTOR}": "${NAME}" to jest's config`, (text) => addExtractor(facts, file, text));
    } else {
      changes.accountFor(readers);
      const lacking = readers.filter(({ args }) => !args.some(({ value }) => value.includes(NAME)));
      if (lacking.length) changes.instruct(`Add ${ENTRY} to the transform that jest gets there.`, lacking);
    }
  }
  // This is what `npm init` writes.
  if ((own || files.has('package.json')) && facts.manifest.scripts?.['test']?.includes('no test specified'))
    changes.edit('package.json', 'use jest as the script "test"', (text) => setValue(text, ['scripts', 'test'], 'jest'));
}
