import type * as ts from 'typescript';
import { type Compiler, apartFromLines } from '../analysis/compiler.js';
import { checkFile } from './check.js';
import { type Misfits, misfitsIn } from './constraints/verdicts.js';
import { visibleConstraints } from './constraints/visible.js';
import { HeldInjector } from './evaluation/injectors.js';
import { keysIn } from './outcomes.js';
import { verdictsOn } from './reached-verdicts.js';

/** The verdicts that a file carries: on the types that it spells out, and on those that its injectors and requests reach. */
export function misfitsOf(compiler: Compiler, file: ts.SourceFile): Misfits {
  return apartFromLines(compiler, () => {
    const misfits = misfitsIn(compiler, file);
    const outcomes = visibleConstraints(compiler).length ? checkFile(compiler, file, false).flatMap((each) => each.outcomes) : [];
    for (const { route, scenarios } of outcomes)
      scenarios.reading(() => {
        for (const reading of scenarios.all) {
          const found =
            reading.injector instanceof HeldInjector
              ? verdictsOn(compiler, reading.injector, keysIn(route.site, reading))
              : undefined;
          for (const [value, bound] of found?.misfits ?? []) misfits.note(value, bound);
        }
      });
    return misfits;
  });
}
