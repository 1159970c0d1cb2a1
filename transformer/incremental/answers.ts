// Asks again the questions on whose answers any result may depend.
import type { Compiler } from '../analysis/compiler.js';
import { stampOf } from '../analysis/disk.js';
import { entryDigest } from '../analysis/identity/exports.js';
import { styleOf } from '../analysis/loads.js';
import { constraintsDigest } from '../constraints/visible.js';

type Question = readonly [kind: string, path: string, list: string[] | null, excluded: string[]];

/** The answer now; nothing, if it can't have changed. Questions to the checker are asked only if `declarationsChanged`. */
function ask(compiler: Compiler, [kind, path, list, excluded]: Question, declarationsChanged: boolean): string | undefined {
  const { disk } = compiler;
  switch (kind) {
    case 'fileExists':
    case 'directoryExists':
      return String(disk[kind](path));
    case 'readDirectory':
      return String(disk.readDirectory(path, list ?? undefined, excluded));
    case 'stamp':
      disk.consults(path);
      return stampOf(path);
    case 'exports':
      return declarationsChanged ? entryDigest(compiler, list!) : undefined;
    case 'constraints':
      return constraintsDigest(compiler);
    case 'style':
      return declarationsChanged ? String(styleOf(compiler)) : undefined;
    default:
      return undefined;
  }
}

export const stillHold = (compiler: Compiler, answers: ReadonlyMap<string, string>, declarationsChanged: boolean): boolean =>
  [...answers].every(
    ([question, answer]) => (ask(compiler, JSON.parse(question) as Question, declarationsChanged) ?? answer) === answer,
  );
