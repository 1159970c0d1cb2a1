// How the hosts without a program of their own find a file's project. Seen through typekey/register.
import { PROGRAM } from '../support/far-type';
import { Project, tsconfig } from '../support/project';

const run = (project: Project, main = 'src/main.ts') => project.node('--import', 'typekey/register', main);

test.each(['commonjs', 'module'])('a %s project runs, with aliases and stack traces', (type) => {
  const project = new Project(
    {
      ...PROGRAM,
      'package.json': { name: 'app', type },
      'src/start.ts': `import '@/main';\nimport { keyOf } from 'typekey';\n\nthrow new Error(keyOf<string>().name);`,
    },
    { module: 'ESNext', moduleResolution: 'Bundler', paths: { '@/*': ['./src/*'] } },
  );
  expect(run(project, 'src/start.ts').output).toMatch(/^key=Apple\n.*Error: string\n\s+at .*start\.ts:4:7/s);
});

test('a solution-style tsconfig leads to the project that has the file', () => {
  const project = new Project({
    ...PROGRAM,
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }] },
    'tsconfig.node.json': tsconfig({}, { include: ['tools'] }),
    'tsconfig.app.json': tsconfig({ plugins: [] }),
  });
  expect(run(project).output).toBe('key=Apple\n');
});

test('a file that no tsconfig includes is refused only if it needs keys', () => {
  const project = new Project({
    'src/wrap.ts': `import type { Reified } from 'typekey'; export const nameOf = <T>(key?: Reified<T>) => key!.name;`,
    'tools/plain.ts': `const text: string = 'ran'; console.log(text);`,
    'tools/keyed.ts': `import { nameOf } from '../src/wrap.js'; nameOf<string>();`,
  });
  expect(run(project, 'tools/plain.ts').output).toBe('ran\n');
  const { status, output } = run(project, 'tools/keyed.ts');
  expect(output).toContain(
    'typekey: no tsconfig includes tools/keyed.ts, so its types are unknown. Add it to "include" in tsconfig.json.',
  );
  expect(status).toBe(1);
});

test('a broken tsconfig, or a syntax error, is named with its line', () => {
  expect(run(new Project({ ...PROGRAM, 'tsconfig.json': '{\n"extends": "./gone.json" }' })).output).toMatch(
    /Cannot read file '.*gone\.json'/,
  );
  expect(run(new Project({ 'src/main.ts': `import { keyOf } from 'typekey';\nkeyOf<1>();\nconst = 1;` })).output).toContain(
    'src/main.ts(3,7): error',
  );
});
