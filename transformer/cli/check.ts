// `typekey check`
import * as path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type * as ts from 'typescript';
import { componentName } from '../analysis/component-names.js';
import { slashed } from '../analysis/identity/packages.js';
import { diagnosticsOf, formatDiagnostics } from '../diagnostics.js';
import { entriesIn } from '../graph/census/entries.js';
import type { Unknown } from '../graph/values/model.js';
import { codeOf, reasonOf } from '../graph/verdicts/reports.js';
import { type Verdict, verdictsOn } from '../graph/verdicts/verdicts.js';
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

type Reason = Place & { readonly code: string; readonly reason: string };

const unfollowedOf = (unknown: Unknown): Reason => ({
  ...placeOfNode(unknown.node),
  code: codeOf(unknown),
  reason: reasonOf(unknown),
});

/** The one verdict on an entry of the census, in the mode that its project is built in. */
interface Judged extends Place {
  readonly kind: 'injector' | 'request';
  readonly verdict: 'proved' | 'error' | 'unchecked';
  readonly reasons: readonly Reason[];
}

function judgedOf({ entry, failures, unknowns, isProved, isSilenced }: Verdict, strict: boolean): Judged {
  const isError = !isSilenced && failures.some(({ byDefault }) => strict || byDefault === 'error');
  const possible = failures.map(({ at, problem }) => ({
    ...placeOfNode(at),
    code: codeOf({ node: at }),
    reason: `it may fail with ${problem.code}: ${problem.fault![1]}`,
  }));
  return {
    kind: entry.isRequest ? 'request' : 'injector',
    verdict: isProved ? 'proved' : isError ? 'error' : 'unchecked',
    ...placeOfNode(entry.node),
    reasons: eachOnce([...unknowns.map(({ unknown }) => unfollowedOf(unknown)), ...possible], JSON.stringify),
  };
}

/** A project sees the sources of those that it references, and may have an injector for their requests. The worst verdict counts. */
function censusOf(projects: readonly Project[]): Judged[] {
  const all = projects.flatMap(({ compiler, options }) =>
    verdictsOn(
      compiler,
      compiler.program.getSourceFiles().flatMap((file) => entriesIn(compiler, file)),
    ).map((each) => ({
      name: `${each.entry.node.getSourceFile().fileName} ${each.entry.node.end} ${each.entry.name}`,
      judged: judgedOf(each, options.checkGraph === 'strict'),
    })),
  );
  const worstFirst = ['error', 'unchecked', 'proved'].flatMap((verdict) =>
    all.filter(({ judged }) => judged.verdict === verdict),
  );
  return eachOnce(worstFirst, ({ name }) => name).map(({ judged }) => judged);
}

/** `3 injectors: 1 proved, 1 in error, 1 unchecked.` */
function totalsOf(census: readonly Judged[], kind: Judged['kind']): string {
  const own = census.filter((each) => each.kind === kind);
  const parts = Object.entries({ proved: 'proved', error: 'in error', unchecked: 'unchecked' }).flatMap(([verdict, words]) => {
    const { length } = own.filter((each) => each.verdict === verdict);
    return length ? `${length} ${words}` : [];
  });
  return `${count(own.length, kind)}${parts.length ? `: ${parts.join(', ')}` : ''}.`;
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
  const census = censusOf(projects);
  const unproved = census.filter(({ verdict }) => verdict !== 'proved');
  const provedOf = (kind: string): number => census.filter((each) => each.kind === kind && each.verdict === 'proved').length;
  if (options.json) {
    const proved = { injectors: provedOf('injector'), requests: provedOf('request') };
    console.log(JSON.stringify({ problems: problems.map(problemOf), injectors, proved, unproved }, null, 2));
    return !problems.length;
  }

  for (const { compiler, options: own } of projects)
    for (const file of compiler.program.getSourceFiles())
      printWarnings(compiler, file, { ...own, checkGraph: own.checkGraph || true });
  // The message names the related places itself.
  const frames = formatDiagnostics(
    projects[0]!.ts,
    problems.map((each) => ({ ...each, relatedInformation: undefined })),
    true,
  );
  if (problems.length)
    console.log(process.stdout.isTTY && process.stdout.hasColors() ? frames : stripVTControlCharacters(frames));
  for (const each of unproved.filter(({ verdict }) => verdict === 'unchecked')) {
    const reasons = each.reasons.map((reason) => `  ${show(reason)}  ${reason.code}: ${reason.reason}\n`);
    console.log(
      `The ${each.kind} at ${show(each)} is not proved${reasons.length ? ':' : ', since its injector is not.'}\n${reasons.join('')}`,
    );
  }
  console.log(`${count(problems.length, 'problem')}. ${totalsOf(census, 'injector')} ${totalsOf(census, 'request')}`);
  return !problems.length;
}
