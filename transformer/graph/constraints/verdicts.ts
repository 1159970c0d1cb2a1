// Which of a file's types fail which constraints. Each file speaks for the types that it turns into keys, so a new type
// changes one file's output, and only a change to a constraint changes them all.
import type * as ts from 'typescript';
import { keyword } from '../../../runtime/composition/intern.js';
import { required } from '../../../runtime/composition/optional.js';
import type { Key } from '../../../runtime/keys/key.js';
import { remember } from '../../../runtime/maps.js';
import { instanceOf, verdictId } from '../../../runtime/rules/constraints.js';
import type { Compiler } from '../../analysis/compiler.js';
import { analyseFile } from '../../analysis/file.js';
import { typekeyName } from '../../analysis/markers.js';
import { patternsOfArgument, patternsOfClass, patternsOfSite } from '../../analysis/patterns.js';
import { meets } from './judge.js';
import { keyOfPart } from './keys.js';
import { type Visible, visibleConstraints } from './visible.js';

/** For the id of each type, the ids of the constraints that it fails. */
export class Misfits extends Map<string, Set<string>> {
  note(value: Key, bound: Key): void {
    remember(this, verdictId(value), () => new Set<string>()).add(verdictId(bound));
  }
}

/** A template could pick any part out of a key, but nobody writes one for the insides of a type with more parts than this. */
const MOST_PARTS = 64;
const MOST_TUPLES = 256;

function partsWithin(keys: readonly Key[]): Key[] {
  const found = new Set(keys);
  for (const key of found)
    if (key.size <= MOST_PARTS || keys.includes(key))
      for (const part of [required(key), ...key.parts.slice(0, MOST_PARTS)]) found.add(part);
  return [...found];
}

/** The closed forms of a constraint, with its variables taken from `values` in every way. */
function instancesOf({ key, widens }: Visible, values: readonly Key[]): Key[] {
  const variables = partsWithin([key]).filter(({ form }) => form === 'variable');
  const choices = widens ? [keyword('any'), ...values] : values;
  let tuples: (Key | undefined)[][] = [[]];
  for (const { detail } of variables)
    tuples = tuples
      .flatMap((tuple) => choices.map((value) => Object.assign([...tuple], { [detail as number]: value })))
      .slice(0, MOST_TUPLES);
  return tuples.flatMap((tuple) => instanceOf(key, tuple) ?? []).filter(({ open }) => !open);
}

/** The misfits among the types that a file spells out. */
export function misfitsIn(compiler: Compiler, file: ts.SourceFile): Misfits {
  const misfits = new Misfits();
  const constraints = visibleConstraints(compiler);
  if (!constraints.length) return misfits;
  const { calls, classes, hints } = analyseFile(compiler, file);
  const ofCalls = [...calls.values()].map((added) => added.flatMap(patternsOfArgument).map((each) => keyOfPart(compiler, each)));
  const others = [...classes.flatMap(patternsOfSite), ...hints.flatMap(({ target }) => patternsOfClass(target))];
  const keys = partsWithin([...ofCalls.flat(), ...others.map((each) => keyOfPart(compiler, each))]);
  // Where templates meet, the runtime must know which of two constraints is the narrower.
  const gathers = [...calls].some(
    ([call, added]) =>
      added.some(({ kind }) => kind === 'constraints') ||
      typekeyName(compiler, compiler.checker.getResolvedSignature(call)?.declaration) === 'createInjector',
  );
  const widest = constraints.flatMap((each) => instancesOf(each, []));

  // A variable's constraint may name another variable. Their values come together in one call, or in one key.
  const groups = [...ofCalls, ...keys.map(({ parts }) => parts.slice(0, MOST_PARTS))].map((group) =>
    group.filter(({ open }) => !open),
  );
  const judge = (values: readonly Key[], bounds: readonly Key[]): void => {
    for (const value of values)
      for (const bound of bounds) if (meets(compiler, value, bound) === false) misfits.note(value, bound);
  };
  judge([...keys.filter(({ open }) => !open), ...(gathers ? widest : [])], widest);
  for (const group of groups)
    judge(
      group,
      constraints.flatMap((each) => (each.key.open && group.length ? instancesOf(each, group) : [])),
    );
  return misfits;
}
