// Which of a file's types fail which constraints. Each file speaks for the types that it turns into keys, and for those that may
// be composed from them. So a new type changes one file's output, and only a change to a template changes them all.
import type * as ts from 'typescript';
import { keyword } from '../../runtime/composition/intern.js';
import type { Key } from '../../runtime/keys/key.js';
import { remember } from '../../runtime/maps.js';
import { instanceOf, verdictId } from '../../runtime/rules/constraints.js';
import { type Compiler, apartFromLines, memoised } from '../analysis/compiler.js';
import { analyseFile } from '../analysis/file.js';
import { typekeyName } from '../analysis/markers.js';
import { patternsOfClass, patternsOfSite } from '../analysis/patterns.js';
import type { Recorded } from '../analysis/reads.js';
import { noteBodyRead, sourcesOf } from '../analysis/references.js';
import { MOST_PARTS, composedFrom } from './composition.js';
import { meets } from './judge.js';
import { callsWithin } from './key-flow.js';
import { keyOfPart } from './keys.js';
import { publishedTables } from './published.js';
import { type Visible, visibleConstraints } from './visible.js';

/** What a file says of constraints, by ids. */
export interface Verdicts {
  /** For each type, the constraints that it fails. */
  readonly misfits: readonly (readonly [type: string, constraints: readonly string[]])[];
  /** The program's own constraints, in order, and which of them are this file's. Verdicts can name those by their places. */
  readonly list: readonly string[];
  readonly own: readonly string[];
}

const MOST_TUPLES = 256;

function variablesIn(key: Key): Key[] {
  return key.form === 'variable' ? [key] : key.open ? [...new Set(key.parts.flatMap(variablesIn))] : [];
}

/** The closed forms of a constraint, with its variables taken from `values` in every way. */
function instancesOf({ key, widens }: Visible, values: readonly Key[]): Key[] {
  const variables = variablesIn(key);
  const choices = widens ? [keyword('any'), ...values] : values;
  let tuples: (Key | undefined)[][] = [[]];
  for (const { detail } of variables)
    tuples = tuples
      .flatMap((tuple) => choices.map((value) => Object.assign([...tuple], { [detail as number]: value })))
      .slice(0, MOST_TUPLES);
  return tuples.flatMap((tuple) => instanceOf(key, tuple) ?? []).filter(({ open }) => !open);
}

function findVerdicts(compiler: Compiler, file: ts.SourceFile): Verdicts {
  const constraints = visibleConstraints(compiler);
  if (!constraints.length) return { misfits: [], list: [], own: [] };
  const { classes, hints } = analyseFile(compiler, file);
  const calls = callsWithin(compiler, file);
  // Where templates meet, the runtime must know which of two constraints is the narrower, and which of a library's types fail one.
  const gathers = calls.some(({ declaration }) =>
    /^(forAll|createInjector|child)$/.test(typekeyName(compiler, declaration) ?? ''),
  );
  const widestOf = (some: readonly Visible[]): Key[] => [...new Set(some.flatMap((each) => instancesOf(each, [])))];
  const widest = widestOf(constraints);
  const described = [...classes.flatMap(patternsOfSite), ...hints.flatMap(({ target }) => patternsOfClass(target))];
  const keys = composedFrom(
    compiler,
    file,
    described.map((each) => keyOfPart(compiler, each)),
    gathers ? publishedTables(compiler).flat() : [],
  );

  const misfits = new Map<string, Set<string>>();
  const judge = (values: readonly Key[], bounds: readonly Key[]): void => {
    for (const value of values)
      for (const bound of bounds)
        if (meets(compiler, value, bound) === false)
          remember(misfits, verdictId(value), () => new Set<string>()).add(verdictId(bound));
  };
  judge([...keys, ...(gathers ? widest : [])], widest);
  // A variable's constraint may name another variable. Their values come together in one call, or in one key.
  const dependent = constraints.filter(({ key }) => key.open);
  const groups = dependent.length
    ? [...calls.map((each) => each.keys), ...keys.map(({ parts }) => parts.slice(0, MOST_PARTS))]
    : [];
  for (const group of groups.map((each) => each.filter(({ open }) => !open)))
    judge(
      group,
      dependent.flatMap((each) => (group.length ? instancesOf(each, group) : [])),
    );

  const idsOf = (isWanted: (each: Visible) => unknown): string[] => widestOf(constraints.filter(isWanted)).map(verdictId).sort();
  return {
    misfits: [...misfits.keys()].sort().map((type) => [type, [...misfits.get(type)!].sort()]),
    list: idsOf((each) => each.file),
    own: idsOf((each) => each.file === file),
  };
}

export const verdictsOf = memoised((compiler, file: ts.SourceFile): Verdicts =>
  compiler.keep('verdicts', file, () => apartFromLines(compiler, () => findVerdicts(compiler, file))),
);

/** Whether some file tells the runtime that `value` fails `bound`. The one at hand, `near`, is the likeliest. */
export function isEmitted(compiler: Compiler, value: Key, bound: Key, near: ts.SourceFile): boolean {
  const { reads } = compiler;
  const tells = (file: ts.SourceFile): Recorded<boolean> =>
    reads.record(() => {
      noteBodyRead(compiler, file);
      return verdictsOf(compiler, file).misfits.some(
        ([type, failed]) => type === verdictId(value) && failed.includes(verdictId(bound)),
      );
    });
  const files = [near, ...sourcesOf(compiler)];
  // While that file says so, the others do not matter.
  const telling = files.find((file) => tells(file).value);
  if (!telling) reads.note('files');
  return (telling ? [telling] : files).map((file) => reads.use(tells(file))).includes(true);
}
