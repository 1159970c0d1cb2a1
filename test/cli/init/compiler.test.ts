import { type Files, Project, tsconfig } from '../../support/project';
import { MAIN, init, initIn, leftFor, leftIn, manifest, npmRun, scriptsIn } from './run-init';

const plain = (options: object = {}): object => tsconfig({ plugins: undefined, ...options });

describe('after init, the build runs the transformer', () => {
  test.each<[string, Files]>([
    [
      'when its tsconfig turns noEmit off',
      {
        'tsconfig.json': plain({ noEmit: true }),
        'tsconfig.build.json': { extends: './tsconfig.json', compilerOptions: { noEmit: false } },
      },
    ],
    [
      'when its tsconfig does not extend tsconfig.json',
      {
        'tsconfig.base.json': plain(),
        'tsconfig.json': { extends: './tsconfig.base.json' },
        'tsconfig.build.json': { extends: './tsconfig.base.json' },
      },
    ],
  ])('%s', (_, configs) => {
    const project = new Project({
      ...manifest({ scripts: { build: 'tsc -p tsconfig.build.json' } }),
      ...configs,
      'src/main.ts': MAIN,
    });
    expect(leftFor(initIn(project), 'build')).toEqual([]);
    npmRun(project, 'build');
    expect(project.node('out/main.js').output).toBe('Job\n');
  });

  test('at a root that has only references, and no script', () => {
    const names = ['a', 'b', 'c'];
    const project = new Project({ 'tsconfig.json': { files: [], references: names.map((path) => ({ path })) } });
    for (const name of names)
      project.write({
        [`${name}/tsconfig.json`]: plain({ composite: true, lib: ['ES2022', 'DOM'] }),
        [`${name}/src/main.ts`]: MAIN,
      });
    expect(scriptsIn(initIn(project))).toEqual({ build: 'tspc -b' });
    npmRun(project, 'build');
    expect(names.map((name) => project.node(`${name}/out/main.js`).output)).toEqual(['Job\n', 'Job\n', 'Job\n']);
  });
});

/** Puts each line into a script of one project, and declares a test for each. `null` says that the line stays as it is. */
function testRewrites(files: Files, rows: readonly (readonly [before: string, after: string | null, left?: string])[]): void {
  let after: Record<string, string>;
  beforeAll(() => {
    const project = new Project({
      ...files,
      ...manifest({ scripts: Object.fromEntries(rows.map(([line], at) => [`watch${at}`, line])) }),
    });
    after = initIn(project);
  });
  test.each(rows.map((row, at) => [row[0], row[1], row[2], `watch${at}`] as const))('%s', (before, line, left, script) => {
    expect(scriptsIn(after)[script]).toBe(line ?? before);
    expect(leftFor(after, script)).toEqual(left ? [expect.stringContaining(left)] : []);
  });
}

describe('tsc in a script', () => {
  testRewrites(
    {
      'my configs/build.json': { extends: '../tsconfig.json' },
      'checked/tsconfig.json': plain({ noEmit: true }),
      'solution.json': { files: [], references: [{ path: '.' }] },
    },
    [
      ['rm -rf out&&tsc;tsc  -w||echo tsc', 'rm -rf out&&tspc;tspc  -w||echo tsc'],
      ['A=1 B="x y" tsc > log 2>&1', 'A=1 B="x y" tspc > log 2>&1'],
      ['cross-env A=1 npx --no-install tsc', 'cross-env A=1 npx --no-install tspc'],
      ['pnpm exec tsc && yarn tsc && yarn run tsc && bunx tsc', 'pnpm exec tspc && yarn tspc && yarn run tspc && bunx tspc'],
      ['npm exec -- tsc -w', 'npm exec -- tspc -w'],
      ['dotenv -e .env -- tsc', 'dotenv -e .env -- tspc'],
      ['concurrently -n tsc,app "tsc -w" "node out/main.js"', 'concurrently -n tsc,app "tspc -w" "node out/main.js"'],
      [`nodemon -e ts --exec 'tsc && node .'`, `nodemon -e ts --exec 'tspc && node .'`],
      ['if [ -d src ]; then tsc; fi', 'if [ -d src ]; then tspc; fi'],
      ['echo "done && tsc now"', null],
      ['tsc -p "my configs/build.json"', 'tspc -p "my configs/build.json"'],
      ['.\\node_modules\\.bin\\tsc.cmd -p ".\\my configs\\build.json"', 'tspc -p ".\\my configs\\build.json"'],
      ['tsc -p .\\checked', null],
      ['(cd checked && tsc) && tsc', '(cd checked && tsc) && tspc'],
      ['tsc -p checked --noEmit false', 'tspc -p checked --noEmit false'],
      ['tsc --noEmit && tsc -v && tsc -b --clean && tsc -d --emitDeclarationOnly', null],
      ['tsc -b -v', 'tspc -b -v'],
      ['tsc -p solution.json -w', 'tspc -b solution.json -w'],
      ['tsc src/main.ts', null, 'tsc reads no tsconfig'],
      ['tsc -p $CONFIG', null, "init can't read $CONFIG"],
      ['node --max-old-space-size=4096 node_modules/typescript/bin/tsc', null, 'Use tspc in place of tsc.'],
      ['pnpm dlx tsc', null, 'Use tspc in place of tsc.'],
    ],
  );
});

test('a script gets the arguments of the script that calls it', () => {
  const files = init({
    ...manifest({ scripts: { tsc: 'tsc', build: 'npm run tsc -- -p build.json', loop: 'npm run loop' } }),
    'tsconfig.json': plain({ noEmit: true }),
    'build.json': plain(),
  });
  expect(scriptsIn(files).tsc).toBe('tspc');
  expect(files['build.json']).toContain('typekey/transformer');
  expect(leftFor(files, 'build')).toEqual([]);
});

test('tsc stays where ts-patch install has patched it', () => {
  const scripts = { prepare: 'ts-patch install -s', build: 'tsc' };
  const files = init(manifest({ scripts }));
  expect(scriptsIn(files)).toEqual(scripts);
  expect(leftIn(files)).toEqual([]);
});

test('a referenced project outside the package is named, and left as it is', () => {
  const other = new Project({ 'tsconfig.json': plain({ composite: true }) });
  const files = init({
    ...manifest({ scripts: { build: 'tsc -b' } }),
    'tsconfig.json': tsconfig({}, { references: [{ path: other.root }] }),
  });
  expect(leftFor(files, 'build')).toEqual([expect.stringContaining('tsconfig.json has no entry for typekey/transformer')]);
  expect(other.read('tsconfig.json')).not.toContain('typekey');
});

test('package.json keeps its tabs, CRLF and BOM', () => {
  const text = (compiler: string): string =>
    `\uFEFF{\r\n\t"scripts": {\r\n\t\t"build": "${compiler}"\r\n\t},\r\n\t"devDependencies": { "ts-patch": "3" }\r\n}\r\n`;
  expect(init({ 'package.json': text('tsc') })['package.json']).toBe(text('tspc'));
});
