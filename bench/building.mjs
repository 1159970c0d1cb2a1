// What the transformer adds to a build, and to a run that has no build.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { layers } from './graphs.mjs';
import { COMPILING, OPTIONS, PLUGIN, TSPC, folderWith } from './programs.mjs';
import { least } from './speed.mjs';

const require = createRequire(import.meta.url);

/** One class to a file, each with a method, and a main file that binds them all. */
export function filesOf(size, usesTypekey) {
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
    'compiled.json': config([COMPILING]),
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

const compareBuilds = (rounds, folder, config = 'tsconfig.json') =>
  compare(
    rounds,
    () => time(folder, TSPC, '-p', config),
    () => time(folder, TSPC, '-p', 'plain.json'),
  );

/** The best of each of two commands, after two runs that fill their caches. */
function compareWarm(rounds, ...runs) {
  for (const run of [...runs, ...runs]) run();
  return compare(rounds, ...runs);
}

/** One test that imports ten files: through typekey/jest, and through @swc/jest in the project without typekey. */
function compareJest(rounds, keyed, plain) {
  const names = Array.from({ length: 10 }, (_, index) => `C${index}`);
  const test = `${names.map((name) => `import { ${name} } from './${name}';\n`).join('')}declare const test: any, expect: any;
    test('imports', () => expect([${names}]).toHaveLength(10));`;
  const jest = (folder, transformer) => {
    fs.writeFileSync(path.join(folder, 'src/main.test.ts'), test);
    const moduleNameMapper = { '^(\\./C\\d+)\\.js$': '$1' };
    const config = { cacheDirectory: '<rootDir>/.cache', roots: ['src'], moduleNameMapper, transform: { '\\.ts$': transformer } };
    return () => time(folder, require.resolve('jest/bin/jest'), '--config', JSON.stringify(config));
  };
  return compareWarm(rounds, jest(keyed, 'typekey/jest'), jest(plain, '@swc/jest'));
}

/** Milliseconds with typekey, and without. */
export function measureBuilding({ rounds, files }) {
  const keyed = folderWith('out/build', filesOf(files, true));
  const plain = folderWith('out/unused', filesOf(files, false));
  const run = (folder, hook) => () => time(folder, '--import', hook, 'src/main.ts');
  return {
    '`tspc`': compareBuilds(rounds, keyed),
    '`tspc`, with a compiled injector': compareBuilds(rounds, keyed, 'compiled.json'),
    '`tspc`, in a project that does not use typekey': compareBuilds(rounds, plain),
    '`typekey/register` with nothing changed, against tsx': compareWarm(
      rounds,
      run(keyed, 'typekey/register'),
      run(plain, 'tsx'),
    ),
    'A warm jest run of one test that imports ten files, against `@swc/jest`': compareJest(rounds, keyed, plain),
  };
}
