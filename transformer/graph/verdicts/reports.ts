// Words the verdicts that fall on one file.
import type * as ts from 'typescript';
import { type Problem, atMost } from '../../../runtime/errors.js';
import { nameOf } from '../../../runtime/keys/print.js';
import { append } from '../../../runtime/maps.js';
import type { Compiler } from '../../analysis/compiler.js';
import { siteOf } from '../../analysis/identity/packages.js';
import { contains } from '../../analysis/symbols.js';
import { REASONS } from '../reasons.js';
import type { Unknown } from '../values/model.js';
import { entriesBehind } from './blame.js';
import { type Failure, type Verdict, verdictsOn } from './verdicts.js';

export type Level = 'error' | 'warning';

export interface Report {
  readonly node: ts.Node;
  readonly code: string;
  readonly message: string;
  /** The problems that it tells of. */
  readonly problems?: readonly Problem[];
}

/** More missing keys than this, at one call, are one report: a module has been forgotten. */
const MOST_MISSING = 10;

/** The code of an unknown value, cut to fit in a line. */
export function codeOf({ node }: Pick<Unknown, 'node'>): string {
  const text = node.getText().replace(/\s+/g, ' ');
  return text.length > 40 ? `${text.slice(0, 39)}…` : text;
}

export const reasonOf = ({ reason, detail }: Unknown): string => REASONS[reason].text + (detail ? ` (${detail})` : '');

const wordUnchecked = (compiler: Compiler, unknown: Unknown): string =>
  [
    `\`${codeOf(unknown)}\` at ${siteOf(compiler, unknown.node)} can't be followed: ${reasonOf(unknown)}`,
    REASONS[unknown.reason].cure,
    'Or put // typekey-ignore on the line before this call.',
  ].join('\n  ');

/** The rules may run to many lines, and are not where the fault is. So only the name of what is called is marked. */
function calleeOf({ ts }: Compiler, at: ts.Node): ts.Node {
  const callee = ts.isCallOrNewExpression(at) ? at.expression : ts.isJsxOpeningLikeElement(at) ? at.tagName : at;
  return callee !== at && ts.isPropertyAccessExpression(callee) ? callee.name : callee;
}

/** The message of each problem at one call. */
function wordProblems(failures: readonly Failure[]): Omit<Report, 'node'>[] {
  const all = [...new Map(failures.map(({ problem }) => [problem.message, problem])).values()];
  const missing = all.filter(({ code }) => code === 'missing-binding');
  const textOf = ({ code, message }: Problem): string => message.slice(code.length + 2);
  const alone = (each: Problem): Omit<Report, 'node'> => ({ code: each.code, message: textOf(each), problems: [each] });
  if (missing.length <= MOST_MISSING) return all.map(alone);
  const others = atMost(missing.slice(1).map(({ key }) => nameOf(key!))).join(', ');
  const folded = `${missing.length} keys are missing, so a module may have been forgotten\n  The first: ${textOf(missing[0]!)}\n  The others: ${others}`;
  return [
    { code: 'missing-binding', message: folded, problems: missing },
    ...all.filter((each) => !missing.includes(each)).map(alone),
  ];
}

function reportsOf(
  compiler: Compiler,
  { entry, failures, unknowns }: Verdict,
  file: ts.SourceFile,
  strict: boolean,
  level: Level,
): Report[] {
  const byCall = new Map<ts.Node, Failure[]>();
  for (const each of failures)
    if (each.at.getSourceFile() === file && (strict ? 'error' : each.byDefault) === level) append(byCall, each.at, each);
  const isWhole = entry.isRequest && entry.name !== 'handle' && entry.name !== 'call';
  const problems = [...byCall].flatMap(([at, own]) =>
    wordProblems(own).map(({ code, message, problems: told }): Report => {
      const isUnserved = level === 'warning' && entry.isRequest && code !== 'no-injection-context';
      const node = isWhole ? at : calleeOf(compiler, at);
      return isUnserved
        ? { node, code: 'unserved-request', message: `This fails with ${code} if it is reached: ${message}`, problems: told }
        : { node, code, message, problems: told };
    }),
  );
  // A type that has no key is an error already, and so is a rule that can't be compiled.
  const told = ['refused', ...(compiler.compilesInjectors && !entry.isRequest ? ['on-missing', 'extension'] : [])];
  const unchecked = unknowns.filter(
    ({ at, unknown }) => strict && level === 'error' && at.getSourceFile() === file && !told.includes(unknown.reason),
  );
  return [
    ...problems,
    ...unchecked.map(({ at, unknown }) => ({
      node: unknown.node !== at && contains(at, unknown.node) ? unknown.node : calleeOf(compiler, at),
      code: 'unchecked',
      message: wordUnchecked(compiler, unknown),
    })),
  ];
}

export function reportsIn(compiler: Compiler, file: ts.SourceFile, strict: boolean, level: Level): Report[] {
  const verdicts = strict && level === 'warning' ? [] : verdictsOn(compiler, [...entriesBehind(compiler, file)]);
  const all = verdicts.flatMap((each) => (each.isSilenced ? [] : reportsOf(compiler, each, file, strict, level)));
  return [...new Map(all.map((each) => [`${each.node.pos} ${each.code} ${each.message}`, each])).values()];
}
