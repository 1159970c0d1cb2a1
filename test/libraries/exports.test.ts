// typekey's reading of `exports`, against Node's own resolver on random maps.
import fc from 'fast-check';
import ts from 'typescript';
import { locate } from '../../dist/transformer/analysis/identity/entries.js';
import { targetOfSubpath } from '../../dist/transformer/analysis/identity/subpaths.js';
import { isExported } from '../../dist/transformer/analysis/resolution.js';
import { Compiler } from '../support/compiling';
import { Project } from '../support/project';

const MODULES = ['a', 'b', 'x/a', 'x/b', 'x/index', 'x/y/a', 'a/a'];
const KEYS = ['./*', './*.js', './x/*', './x/*.js', './x/y/*', './*/a', './x*', './a*a'];
const EXACT_KEYS = ['.', './a', './x', './x/a', './x/', './*/*'];
const PATTERNS = ['./dist/*.js', './dist/*', './dist/x/*.js', './dist/*/index.js', './dist/*/*.js'];
const FILES = ['./dist/a.js', './dist/x/b.js'];
const INVALID = ['dist/a.js', './../a.js', './node_modules/a.js'];
const SUBPATHS = ['.', './x', './xa', './aa', './x/x/a', ...MODULES.flatMap((name) => [`./${name}`, `./${name}.js`])];

function values(targets: string[], depth: number): fc.Arbitrary<unknown> {
  const leaf = fc.constantFrom(...targets, ...targets, null);
  if (!depth) return leaf;
  const inner = values(targets, depth - 1);
  const conditions = fc.constantFrom('import', 'require', 'node', 'types', 'browser', 'default');
  return fc.oneof(leaf, fc.array(inner, { maxLength: 3 }), fc.dictionary(conditions, inner, { maxKeys: 3 }));
}

const maps = (patterns: fc.Arbitrary<unknown>, files: fc.Arbitrary<unknown>) =>
  fc
    .array(fc.oneof(fc.tuple(fc.constantFrom(...KEYS), patterns), fc.tuple(fc.constantFrom(...EXACT_KEYS), files)), {
      minLength: 1,
      maxLength: 5,
    })
    .map((entries) => Object.fromEntries(entries));

/** Installs the packages `p0`, `p1` and so on, which have these `exports`. */
const install = (all: unknown[]) =>
  new Project(Object.fromEntries(all.map((exports, at) => [`node_modules/p${at}/package.json`, { name: `p${at}`, exports }])));

/** Where Node takes an import of each specifier, as a path within its package. It does not look whether the file is there. */
function askNode(project: Project, specifiers: string[]): Record<string, string | undefined> {
  project.write({
    'specifiers.json': specifiers,
    'ask.mjs': `
      import fs from 'node:fs';
      const resolve = (specifier) => {
        try { return import.meta.resolve(specifier).replace(/.*\\/node_modules\\/p\\d+/, '.'); } catch { return undefined; }
      };
      const specifiers = JSON.parse(fs.readFileSync('specifiers.json', 'utf8'));
      fs.writeFileSync('answers.json', JSON.stringify(Object.fromEntries(specifiers.map((each) => [each, resolve(each)]))));`,
  });
  expect(project.node('--no-deprecation', 'ask.mjs').output).toBe('');
  return JSON.parse(project.read('answers.json'));
}

test('a subpath leads where Node takes it', () => {
  const files = values([...FILES, ...INVALID], 2);
  const all = fc.sample(
    fc.oneof(
      { weight: 9, arbitrary: maps(values([...PATTERNS, ...INVALID], 2), files) },
      { weight: 1, arbitrary: files.filter(Boolean) },
    ),
    { seed: 1, numRuns: 400 },
  );
  const answers = askNode(
    install(all),
    all.flatMap((_, at) => SUBPATHS.map((subpath) => `p${at}${subpath.slice(1)}`)),
  );
  expect(Object.keys(answers).length).toBeGreaterThan(400);
  all.forEach((exports, at) => {
    const ours = SUBPATHS.map((subpath) => [
      subpath,
      targetOfSubpath(exports, subpath, (each) => ['node', 'import'].includes(each)),
    ]);
    const nodes = SUBPATHS.map((subpath) => [subpath, answers[`p${at}${subpath.slice(1)}`]]);
    expect({ exports, targets: ours }).toEqual({ exports, targets: nodes });
  });
});

test('the entries that typekey would import are those that lead Node to the same file', () => {
  const all = fc.sample(maps(values(PATTERNS.slice(0, -1), 0), values(FILES, 0)), { seed: 2, numRuns: 80 });
  const project = install(all);
  const declarations = all.flatMap((_, at) => MODULES.map((name) => [`node_modules/p${at}/dist/${name}.d.ts`, 'export {};']));
  project.write(Object.fromEntries(declarations));
  const compiler = new Compiler(ts, ts.createProgram([], {}));
  const found = all.map((_, at) => {
    const { home, importable } = locate(compiler, project.path(`node_modules/p${at}/dist/a.d.ts`)).view;
    const open = importable.filter(({ subpath }) => isExported(home, home.name + subpath, ['import']));
    const scriptOf = (file: string) => `.${file.slice(home.folder.length).replace('.d.ts', '.js')}`;
    return Object.fromEntries(open.map(({ subpath, files }) => [home.name + subpath, files.map(scriptOf).join()]));
  });
  const tried = all.map((_, at) => [...Object.keys(found[at]), ...SUBPATHS.map((subpath) => `p${at}${subpath.slice(1)}`)]);
  const answers = askNode(project, tried.flat());
  expect(found.flatMap(Object.keys).length).toBeGreaterThan(100);
  all.forEach((exports, at) => {
    // Each of ours is one of Node's, and each module that Node reaches is reached by one of ours.
    const ours = Object.entries(found[at]);
    expect({ exports, entries: ours }).toEqual({ exports, entries: ours.map(([specifier]) => [specifier, answers[specifier]]) });
    const reached = MODULES.map((name) => `./dist/${name}.js`).filter((file) => tried[at].some((each) => answers[each] === file));
    expect({ exports, files: Object.values(found[at]) }).toEqual({ exports, files: expect.arrayContaining(reached) });
  });
});
