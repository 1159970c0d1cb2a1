// What the graph check costs in strict mode, in projects that are hard on it.
import { execFileSync } from 'node:child_process';
import { largeProjects } from './large-projects.mjs';
import { OPTIONS, PLUGIN, TSPC, folderWith } from './programs.mjs';
import { least } from './speed.mjs';

const USAGE = `process.on('exit', () => console.log(JSON.stringify(process.resourceUsage())));`;

const configWith = (plugins) => ({ compilerOptions: { ...OPTIONS, rootDir: 'src', outDir: 'out', plugins }, include: ['src'] });

function usageOf(cwd, config) {
  const output = execFileSync(process.execPath, ['-r', './usage.cjs', TSPC, '-p', config], { cwd, encoding: 'utf8' });
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output);
  return { time: userCPUTime + systemCPUTime, memory: maxRSS };
}

/** For each project, the processor time and the peak memory of a build, as multiples of those without typekey. */
export function measureChecking({ rounds, files }) {
  return Object.entries(largeProjects(0.3 * files)).map(([name, sources]) => {
    const folder = folderWith('out/check', {
      ...sources,
      'usage.cjs': USAGE,
      'package.json': { name: 'app' },
      'tsconfig.json': configWith([{ ...PLUGIN, checkGraph: 'strict' }]),
      'plain.json': configWith([]),
    });
    const pairs = Array.from({ length: rounds }, () => [usageOf(folder, 'tsconfig.json'), usageOf(folder, 'plain.json')]);
    const ratio = (field) => least(pairs.map(([own]) => own[field])) / least(pairs.map(([, plain]) => plain[field]));
    return { name, time: ratio('time'), memory: ratio('memory') };
  });
}
