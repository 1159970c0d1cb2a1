// typekey/editor in a real tsserver.
import { Project } from '../support/project';
import { startServer } from '../support/tsserver';

const FILES = {
  'src/rules.ts': `import { Singleton, bind, forAll } from 'typekey';
export interface Repo<T> { item?: T }
class SqlRepo<T> { item?: T }
export const rules = [
  forAll(<T,>() => bind<Repo<T>>().to(SqlRepo<T>).in(Singleton)),
];`,
  'src/main.ts': `import { type Provider, createInjector, inject, injectable } from 'typekey';
import { type Repo, rules } from './rules.js';
@injectable()
class Clock {}
@injectable()
class Shop {
  readonly clock = inject<Provider<Clock>>();
  constructor(readonly orders: Repo<string>) {}
}
const injector = createInjector(rules);
injector.get<Shop>();
`,
};

const project = new Project(FILES, { plugins: [{ name: 'typekey/editor' }] });
const file = project.path('src/main.ts');
const server = startServer(require.resolve('typescript/lib/tsserver.js'), project.root);
afterAll(server[Symbol.dispose]);

const { send } = server;
const open = (name: string, fileContent: string) =>
  send('updateOpen', { openFiles: [{ file: project.path(name), fileContent }] });
const at = (line: number, text: string) => ({ file, line, offset: FILES['src/main.ts'].split('\n')[line - 1].indexOf(text) + 1 });
const hover = async (line: number, text: string) =>
  (await send('quickinfo', at(line, text))).tags.map((tag: { text: string }) => tag.text);

beforeEach(() => Promise.all(Object.entries(FILES).map(([name, text]) => open(name, text))));

test('errors come and go as a far file is typed in, with their places', async () => {
  expect(await send('semanticDiagnosticsSync', { file })).toEqual([]);
  await open('src/rules.ts', FILES['src/rules.ts'].replace(/^ {2}forAll.*/m, ''));
  expect(await send('semanticDiagnosticsSync', { file })).toMatchObject([
    {
      start: { line: 11 },
      text: expect.stringContaining('typekey(missing-binding): nothing provides Repo<string>'),
      relatedInformation: [{ span: { file, start: { line: 8 } }, message: 'Repo<string> parameter orders, src/main.ts:8' }],
    },
    { start: { line: 8, offset: 24 }, text: 'typekey(missing-binding): nothing provides Repo<string>' },
  ]);
  await open('src/main.ts', `import { inject } from 'typekey';\ninject<any>();`);
  expect(await send('semanticDiagnosticsSync', { file })).toMatchObject([
    { start: { line: 2 }, text: expect.stringContaining('unresolved-type') },
  ]);
});

test('hovering tells what serves a parameter, an inject call or a request', async () => {
  const lineOf = (text: string) => [`\`\` In the injector at src/main.ts:10, ${text} \`\``];
  expect(await hover(8, 'orders')).toEqual(
    lineOf('Repo<string> is served by the forAll template at src/rules.ts:5, as SqlRepo<string>, in Singleton'),
  );
  expect(await hover(7, 'inject')).toEqual(lineOf('Clock is served by the class at src/main.ts:4, in Transient'));
  expect(await hover(11, 'get')).toEqual(lineOf('Shop is served by the class at src/main.ts:6, in Transient'));
  expect(await hover(10, 'injector')).toEqual([]);
});

test('hovering over a rule tells who needs it', async () => {
  const { tags } = await send('quickinfo', { file: project.path('src/rules.ts'), line: 5, offset: 21 });
  expect(tags.at(-1).text).toBe(
    '`` In the injector at src/main.ts:10, Repo<string> is needed by Shop (parameter orders, src/main.ts:8) ``',
  );
});

test('go-to-definition offers the binding, after the usual place', async () => {
  const expected = [
    { file, start: { line: 8 } },
    { file: project.path('src/rules.ts'), start: { line: 5 } },
  ];
  expect((await send('definitionAndBoundSpan', at(8, 'orders'))).definitions).toMatchObject(expected);
  expect(await send('definition', at(8, 'orders'))).toMatchObject(expected);
});
