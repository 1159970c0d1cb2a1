// A workspace of three packages gets the same verdicts from every command.
import * as path from 'node:path';
import { CLI, PLUGIN, Project, ROOT, tsconfig } from '../support/project';

const TSPC = path.join(ROOT, 'node_modules/ts-patch/bin/tspc.js');

function workspaceWith(main: string, checkGraph: true | 'strict') {
  const packageOf = (name: string, source: string, ...below: string[]) => ({
    [`${name}/package.json`]: { name, main: 'out/index.js', types: 'out/index.d.ts', peerDependencies: { typekey: '*' } },
    [`${name}/tsconfig.json`]: tsconfig(
      { composite: true, plugins: [{ ...PLUGIN, checkGraph }] },
      { references: below.map((each) => ({ path: `../${each}` })) },
    ),
    [`${name}/src/index.ts`]: `import { bind, createInjector, injectable } from 'typekey';\n${source}`,
  });
  const project = new Project({
    ...packageOf(
      'low',
      `export interface Db { query(): void }
      export const storage = [bind<Db>().toValue({ query() {} })];
      export const ORIGIN = { x: 0, y: 0 };
      @injectable() export class Pool { constructor(readonly db: Db) {} }`,
    ),
    ...packageOf(
      'mid',
      `import { type Db, storage } from 'low';
      export class Accounts { constructor(readonly db: Db) {} }
      export const accounts = [storage, bind(Accounts)];`,
      'low',
    ),
    ...packageOf('top', `import { type Accounts, accounts } from 'mid';\n${main}`, 'mid', 'low'),
  });
  return project.link('low', project.path('low')).link('mid', project.path('mid'));
}

/** The line and the code of each error, from each command. */
const verdictsIn = (project: Project) =>
  [
    [CLI, 'check', '-p', 'top'],
    [TSPC, '-b', 'top'],
  ].map((command) =>
    [...project.node(...command).output.matchAll(/index\.ts[:(](\d+).* error .*?typekey\((.*?)\)/g)].map(
      ([, line, code]) => `${line} ${code}`,
    ),
  );

test.each([true, 'strict'] as const)('with checkGraph %s, modules and marked classes are followed at any depth', (mode) => {
  const project = workspaceWith(
    `import { ORIGIN, Pool, storage } from 'low';
    declare function draw(point: object): void; draw(ORIGIN);
    createInjector(accounts).get<Accounts>();
    createInjector(accounts).get<Date>();
    createInjector(storage).get(Pool);
    createInjector().get(Pool);`,
    mode,
  );
  const errors = ['6 missing-binding', '8 missing-binding'];
  expect(verdictsIn(project)).toEqual([errors, errors]);
});

test("a library's module is followed though only another library names it", () => {
  const project = workspaceWith('createInjector(accounts).get<Accounts>();\ncreateInjector(accounts).get<Date>();', 'strict');
  expect(verdictsIn(project)).toEqual([['4 missing-binding'], ['4 missing-binding']]);
});

test("a library's marked class is checked though none of its rules is used", () => {
  const project = workspaceWith(
    `import type { Db, Pool } from 'low';
    createInjector(bind<Db>().toValue({ query() {} })).get<Pool>();
    createInjector().get<Pool>();`,
    'strict',
  );
  expect(verdictsIn(project)).toEqual([['5 missing-binding'], ['5 missing-binding']]);
});
