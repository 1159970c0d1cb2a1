// Compiles and runs the `ts` blocks of the README and the manual, and follows their links.
// A block is a program of its own, unless its first line is a comment that names a file. A comment after a `console.log`
// is what that prints, and `// error: code` marks a line that must not compile.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { expectMarkedErrors } from './support/marked-errors';
import { Project, ROOT, tsconfig } from './support/project';

const pages = [
  'README.md',
  ...fs
    .readdirSync(path.join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page: string) => fs.readFileSync(path.join(ROOT, page), 'utf8');

const blocks = pages.flatMap((page) =>
  [...textOf(page).matchAll(/^```ts\n(.*?)^```$/gms)].map(([, code], index) => {
    const name = /^\/\/ src\/(\S+)\n/.exec(code)?.[1] ?? `block${index}.ts`;
    return { file: `src/${path.basename(page, '.md')}/${name}`, code };
  }),
);

const project = new Project({
  'package.json': { name: 'app', type: 'module' },
  'tsconfig.json': tsconfig({ types: ['jest'], lib: ['ES2022', 'ESNext.Disposable', 'DOM'] }),
  'src/console.d.ts': '',
})
  .link('@types')
  .link('fastify')
  .link('jest-mock-extended');

beforeAll(() => expectMarkedErrors(project, Object.fromEntries(blocks.map(({ file, code }) => [file, code]))));

test.each(blocks.filter(({ file, code }) => file.includes('/block') && !code.includes('// error:')))(
  '$file',
  ({ file, code }) => {
    const printed = [...code.matchAll(/^console\.log\(.*\); \/\/ (.*)$/gm)].map(([, line]) => `${line}\n`);
    expect(printed).not.toEqual([]);
    expect(project.node(file.replace(/^src(.*)ts$/, 'out$1js')).output).toBe(printed.join(''));
  },
);

test('the blocks that are tests pass', () => {
  const config = JSON.stringify({
    roots: ['src'],
    transform: { '\\.tsx?$': 'typekey/jest' },
    cacheDirectory: '<rootDir>/.cache',
  });
  const count = blocks.filter(({ file }) => file.endsWith('.test.ts')).length;
  expect(project.node(require.resolve('jest/bin/jest'), '-i', '--config', config).output).toContain(
    `Test Suites: ${count} passed, ${count} total`,
  );
});

test('the error in the first chapter is the real one', () => {
  const [{ code }] = blocks.filter(({ file }) => file.includes('getting-started'));
  const [error] = new Project({ 'src/main.ts': code.replace(/, bind<Named.*\)]/, ']') }).compile();
  expect(textOf('docs/getting-started.md').replace(/\((\d+),\d+\): error TS\d+:/, ':$1')).toContain(error);
});

test.each(pages)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (file: string) =>
    [...textOf(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replace(/ /g, '-'),
    );
  const broken = [
    ...textOf(page)
      .replace(/^```.*?^```/gms, '')
      .matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g),
  ].filter(([, name, anchor]) => {
    const file = name ? path.join(path.dirname(page), name) : page;
    return !fs.existsSync(path.join(ROOT, file)) || (anchor && !anchorsOf(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
