// `typekey check`
import * as path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type * as ts from 'typescript';
import { componentName, slashed } from '../analysis/identity/packages.js';
import { diagnosticsOf, formatDiagnostics } from '../diagnostics.js';
import { type Checked, checkFile } from '../graph/check.js';
import { Unknown } from '../graph/evaluation/values.js';
import { codeOf } from '../graph/unchecked.js';
import type { Project } from '../hosts/projects/project.js';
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

const unfollowedOf = (unknown: Unknown): Place & { code: string; reason: string } => ({
  ...placeOfNode(unknown.node),
  code: codeOf(unknown),
  reason: unknown.reason,
});

/** How many of the injectors and requests are whole in every way, and where each of the others is. */
function proofsIn(
  projects: readonly Project[],
): { kind: 'injector' | 'request'; proved: boolean; place: Place; unknowns: Unknown[] }[] {
  const checked = projects.flatMap(({ compiler }) =>
    compiler.program.getSourceFiles().flatMap((file) => checkFile(compiler, file, true)),
  );
  const placeOfCheck = ({ call, site }: Checked): string =>
    [call, site.call].map((node) => `${node.getSourceFile().fileName} ${node.end}`).join();
  return eachOnce(checked, placeOfCheck)
    .filter(({ state }) => state !== 'left')
    .map(({ call, site, state, unknowns, problems }) => ({
      kind: site.isRequest ? 'request' : 'injector',
      proved: state === 'proved',
      place: placeOfNode(call),
      unknowns: [
        ...unknowns,
        ...problems.map(
          ({ code, message }) => new Unknown(call, `it may fail with ${code}: ${message.slice(code.length + 2).split('\n')[0]}`),
        ),
      ],
    }));
}

/** Tells whether there were no problems. It checks the graph even where the build is set not to. */
export function check(options: Selection & { json?: boolean }): boolean {
  const projects = readProjects(options);
  const problems = eachOnce(
    projects.flatMap(({ compiler, options: own }) =>
      compiler.program
        .getSourceFiles()
        .flatMap((file) => diagnosticsOf(compiler, file, { ...own, checkGraph: own.checkGraph || true })),
    ),
    ({ file, start, messageText }) => JSON.stringify([file?.fileName, start, messageText]),
  );
  const injectors = injectorSitesIn(projects).map(({ call, unfollowed }) => ({
    ...placeOfNode(call),
    unfollowed: unfollowed.map(unfollowedOf),
  }));
  const proofs = proofsIn(projects);
  const unproved = proofs
    .filter(({ proved }) => !proved)
    .map(({ kind, place, unknowns }) => ({ kind, ...place, reasons: unknowns.map(unfollowedOf) }));
  const provedOf = (kind: string): number => proofs.filter((each) => each.kind === kind && each.proved).length;
  if (options.json) {
    const proved = { injectors: provedOf('injector'), requests: provedOf('request') };
    console.log(JSON.stringify({ problems: problems.map(problemOf), injectors, proved, unproved }, null, 2));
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
  const isReported = (place: Place): boolean => problems.some(({ file, start }) => show(placeOf(file!, start!)) === show(place));
  for (const each of unproved.filter((place) => !isReported(place))) {
    const reasons = each.reasons.map((reason) => `  ${show(reason)}  ${reason.code}: ${reason.reason}\n`);
    console.log(
      `The ${each.kind} at ${show(each)} is not proved${reasons.length ? ':' : ', since its injector is not.'}\n${reasons.join('')}`,
    );
  }
  const total = (kind: string): string => count(proofs.filter((each) => each.kind === kind).length, kind);
  console.log(
    `${count(problems.length, 'problem')}. Proved ${provedOf('injector')} of ${total('injector')} and ${provedOf('request')} of ${total('request')}.`,
  );
  return !problems.length;
}
