// `typekey check`
import * as path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type * as ts from 'typescript';
import { componentName, slashed } from '../analysis/identity/packages.js';
import { diagnosticsOf, formatDiagnostics } from '../diagnostics.js';
import type { Unknown } from '../graph/evaluation/values.js';
import { printWarnings } from '../warnings.js';
import { type Selection, eachOnce, injectorSitesIn, readProjects } from './programs.js';

interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

function placeOf(file: ts.SourceFile, start: number): Place {
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  return { file: slashed(path.relative('.', componentName(file.fileName))), line: line + 1, column: character + 1 };
}

const placeOfNode = (node: ts.Node): Place => placeOf(node.getSourceFile(), node.getStart());
const show = ({ file, line }: Place): string => `${file}:${line}`;
const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;

function problemOf({ file, start, messageText, relatedInformation = [] }: ts.Diagnostic): object {
  const [, code, message] = /^typekey\((.*?)\): (.*)$/s.exec(messageText as string)!;
  const related = relatedInformation.map((each) => ({ ...placeOf(each.file!, each.start!), message: each.messageText }));
  return { code, message, ...placeOf(file!, start!), related };
}

function unfollowedOf({ node, reason }: Unknown): Place & { code: string; reason: string } {
  const text = node.getText().replace(/\s+/g, ' ');
  return { ...placeOfNode(node), code: text.length > 40 ? `${text.slice(0, 39)}…` : text, reason };
}

/** Tells whether there were no problems. It checks the graph even where the build is set not to. */
export function check(options: Selection & { json?: boolean }): boolean {
  const projects = readProjects(options);
  const problems = eachOnce(
    projects.flatMap(({ compiler, options: own }) =>
      compiler.program.getSourceFiles().flatMap((file) => diagnosticsOf(compiler, file, { ...own, checkGraph: true })),
    ),
    ({ file, start, messageText }) => JSON.stringify([file?.fileName, start, messageText]),
  );
  const injectors = injectorSitesIn(projects).map(({ call, unfollowed }) => ({
    ...placeOfNode(call),
    unfollowed: unfollowed.map(unfollowedOf),
  }));
  if (options.json) {
    console.log(JSON.stringify({ problems: problems.map(problemOf), injectors }, null, 2));
    return !problems.length;
  }

  for (const { compiler } of projects) for (const file of compiler.program.getSourceFiles()) printWarnings(compiler, file);
  // The message names the related places itself.
  const frames = formatDiagnostics(
    projects[0]!.ts,
    problems.map((each) => ({ ...each, relatedInformation: undefined })),
    true,
  );
  if (problems.length)
    console.log(process.stdout.isTTY && process.stdout.hasColors() ? frames : stripVTControlCharacters(frames));
  const partial = injectors.filter(({ unfollowed }) => unfollowed.length);
  for (const injector of partial) {
    console.log(`The injector at ${show(injector)} was checked only in part. These could not be followed:`);
    console.log(injector.unfollowed.map((each) => `  ${show(each)}  ${each.code}: ${each.reason}\n`).join(''));
  }
  console.log(
    `${count(problems.length, 'problem')} in ${count(injectors.length, 'injector')}${partial.length ? `, ${partial.length} checked only in part` : ''}.`,
  );
  return !problems.length;
}
