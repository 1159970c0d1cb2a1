// Each library in each scenario. Passes go through them all in turn, so that a slow spell of the machine hits all alike.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { GRAPHS } from './graphs.mjs';
import { LIBRARIES, VARIANTS } from './libraries.mjs';
import { compile } from './programs.mjs';

/** Other work on the machine only ever adds to a time, and comes in spells that can double it. */
export const least = (values) => Math.min(...values);

const TREES = ['leaf', 'tree 10', 'tree 100'];
const variedBy = (name) => (name === 'typekey, with a call' ? [...TREES, 'scope'] : TREES);

/** Nanoseconds, by library and then by scenario. */
export function measureSpeed({ rounds, budget, only }) {
  const variants = Object.entries(VARIANTS).map(([name, write]) => [
    name,
    { write, compiler: 'typekey', scenarios: variedBy(name) },
  ]);
  const injecting = [
    'typekey, compiled, inject()',
    { write: VARIANTS['typekey, inject()'], compiler: 'compiled', scenarios: ['tree 10'] },
  ];
  const cases = [...Object.entries(LIBRARIES), ...variants, injecting]
    .filter(([library]) => only.test(library))
    .flatMap(([library, { write, compiler, scenarios = Object.keys(GRAPHS) }], index) => {
      const written = scenarios.map((scenario) => [scenario, write(GRAPHS[scenario])]).filter(([, source]) => source);
      const files = compile(
        `speed-${index}`,
        written.map(([, source]) => source),
        compiler,
      );
      return written.map(([scenario], at) => ({ library, scenario, file: files[at], times: [] }));
    });

  const script = path.join(import.meta.dirname, 'measure.mjs');
  // A slow spell can last for minutes. With many short passes, each case also meets the machine at its best.
  const milliseconds = budget / 2;
  for (let pass = 0; pass < 4 * rounds - 3; pass++) {
    for (const scenario of Object.keys(GRAPHS)) {
      // A cold start is over in a moment, so it gets as many processes as fit in the time that the others have.
      for (const { file, times } of cases.filter((each) => each.scenario === scenario)) {
        const end = performance.now() + milliseconds;
        do
          times.push(
            Number(execFileSync(process.execPath, ['--expose-gc', script, file, scenario, milliseconds], { encoding: 'utf8' })),
          );
        while (performance.now() < end);
      }
    }
  }
  const results = {};
  for (const { library, scenario, times } of cases) (results[library] ??= {})[scenario] = least(times);
  return results;
}
