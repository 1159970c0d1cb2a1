// What the transformer adds to a build, to a rebuild in watch mode, and to a jest run.
import { execFileSync, spawn } from 'node:child_process';
import { on } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { layers } from './graphs.mjs';
import { OPTIONS, PLUGIN, TSPC, folderWith } from './programs.mjs';
import { least } from './speed.mjs';

const require = createRequire(import.meta.url);

/** One class to a file, each with a method, and a main file that binds them all. */
function filesOf(size, usesTypekey) {
  const { classes } = layers(size, 'singleton');
  const importsOf = (names) => names.map((name) => `import { ${name} } from './${name}.js';\n`).join('');
  const fileOf = ({ name, needs }) => `${usesTypekey ? `import { injectable } from 'typekey';\n` : ''}${importsOf(needs)}
${usesTypekey ? '@injectable()\n' : ''}export class ${name} {
  constructor(${needs.map((need, index) => `private readonly d${index}: ${need}`)}) {}
  names(prefix: string): string[] {
    return [prefix + '${name}'].concat(${needs.map((_, index) => `this.d${index}.names(prefix)`)}).map((name) => name.toLowerCase());
  }
}
`;
  const names = classes.map(({ name }) => name);
  const main = usesTypekey
    ? `import { Singleton, bind, createInjector } from 'typekey';\nexport const injector = createInjector([\n${names.map((name) => `bind(${name}).in(Singleton),\n`).join('')}]);`
    : `export const classes = { ${names} };`;
  const config = (plugins) => ({ compilerOptions: { ...OPTIONS, rootDir: 'src', outDir: 'out', plugins }, include: ['src'] });
  return {
    ...Object.fromEntries(classes.map((each) => [`src/${each.name}.ts`, fileOf(each)])),
    'src/main.ts': importsOf(names) + main,
    'package.json': { name: 'app' },
    'tsconfig.json': config([PLUGIN]),
    'plain.json': config([]),
  };
}

function time(cwd, ...args) {
  const start = performance.now();
  execFileSync(process.execPath, args, { cwd, stdio: 'pipe' });
  return performance.now() - start;
}

/** The best of each of two measurements, taken in turn. */
function compare(rounds, measure, measurePlain) {
  const pairs = Array.from({ length: rounds }, () => [measure(), measurePlain()]);
  return { typekey: least(pairs.map(([own]) => own)), plain: least(pairs.map(([, plain]) => plain)) };
}

const compareBuilds = (rounds, folder) =>
  compare(
    rounds,
    () => time(folder, TSPC),
    () => time(folder, TSPC, '-p', 'plain.json'),
  );

/** From the moment that the watcher says it has seen an edit of a method, until it has built. */
async function timeRebuild(rounds, cwd, config) {
  const watcher = spawn(process.execPath, [TSPC, '-p', config, '--watch', '--preserveWatchOutput'], { cwd });
  const output = on(watcher.stdout, 'data', { close: ['end'] });
  const until = async (pattern) => {
    for (let text = ''; !pattern.test(text);) text += (await output.next()).value[0];
    return performance.now();
  };
  try {
    await until(/Found 0 errors/);
    const times = [];
    for (let round = 0; round <= rounds; round++) {
      await setTimeout(500);
      const file = path.join(cwd, 'src/C0.ts');
      fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(/'C0\w*'/, `'C0_${Date.now()}'`));
      const start = await until(/File change detected/);
      times.push((await until(/Found 0 errors/)) - start);
    }
    // The first edit of a file also has the compiler work out its declarations.
    return least(times.slice(1));
  } finally {
    watcher.kill();
  }
}

/** One test file that imports all the others: through typekey/jest, and already compiled, with no transform. */
function compareJest(rounds, folder) {
  const write = (name, content) => fs.writeFileSync(path.join(folder, name), content);
  write(
    'src/main.test.ts',
    `import { injector } from './main.js';\nimport type { C0 } from './C0.js';\ndeclare const test: any, expect: any;
    test('gets', () => expect(injector.get<C0>().names('')).toHaveLength(1));`,
  );
  time(folder, TSPC);
  const jest = (config) => () =>
    time(folder, require.resolve('jest/bin/jest'), '--config', JSON.stringify({ cacheDirectory: '<rootDir>/.cache', ...config }));
  const runs = [jest({ roots: ['src'], transform: { '\\.ts$': 'typekey/jest' } }), jest({ roots: ['out'], transform: {} })];
  for (const run of [...runs, ...runs]) run();
  return compare(rounds, ...runs);
}

/** Milliseconds with typekey, and without. */
export async function measureBuilding({ rounds, files }) {
  const folder = folderWith('out/build', filesOf(files, true));
  return {
    build: compareBuilds(rounds, folder),
    unused: compareBuilds(rounds, folderWith('out/unused', filesOf(files, false))),
    watch: {
      typekey: await timeRebuild(rounds, folder, 'tsconfig.json'),
      plain: await timeRebuild(rounds, folder, 'plain.json'),
    },
    jest: compareJest(rounds, folder),
  };
}
