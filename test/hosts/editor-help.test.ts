// What typekey/editor does across files: marks, renames and quick fixes, in a real tsserver.
import { PLUGIN, type Files, Project, tsconfig } from '../support/project';
import { startServer } from '../support/tsserver';

const OPTIONS = { plugins: [PLUGIN, { name: 'typekey/editor' }] };
const server = startServer(require.resolve('typescript/lib/tsserver.js'), new Project().root);
afterAll(server[Symbol.dispose]);
const { send } = server;

interface Place {
  line: number;
  offset: number;
}

async function opened(files: Files, ...names: string[]) {
  const project = new Project(files, OPTIONS);
  await send('updateOpen', { openFiles: names.map((name) => ({ file: project.path(name) })) });
  const at = (name: string, text: string) => {
    const before = project.read(name).split(text)[0].split('\n');
    return { file: project.path(name), line: before.length, offset: before.at(-1)!.length + 1 };
  };
  return { project, at };
}

const SHOP = `import { injectable } from 'typekey';
import type { Clock } from './clock.js';
@injectable()
export class Shop {
  constructor(readonly clock: Clock) {}
}`;
const main = (rules = '[]') => `import { createInjector } from 'typekey';
import type { Shop } from './shop.js';
createInjector(${rules}).get<Shop>();`;
const CLOCK = 'export interface Clock { now(): number }';
const MARKED = `import { injectable } from 'typekey';\n@injectable()\nexport class Clock {}`;

test("a missing key is marked on its parameter, though the injector's file is not open", async () => {
  const { project } = await opened({ 'src/shop.ts': SHOP, 'src/clock.ts': CLOCK, 'src/main.ts': main() }, 'src/shop.ts');
  expect(await send('semanticDiagnosticsSync', { file: project.path('src/shop.ts') })).toMatchObject([
    {
      start: { line: 5, offset: 24 },
      text: 'typekey(missing-binding): nothing provides Clock',
      relatedInformation: [{ span: { file: project.path('src/main.ts') } }],
    },
  ]);
});

test('renaming a parameter leaves its class alone, with two projects open', async () => {
  const files = { 'src/shop.ts': SHOP, 'src/clock.ts': MARKED, 'src/main.ts': main() };
  const other = {
    'e2e/tsconfig.json': tsconfig({ ...OPTIONS, rootDir: '..' }, { include: ['.', '../src'] }),
    'e2e/run.ts': `import '../src/main.js';`,
  };
  const { project, at } = await opened({ ...files, ...other }, 'src/shop.ts', 'e2e/run.ts');
  const { locs } = await send('rename', at('src/shop.ts', 'clock: Clock'));
  expect(locs).toMatchObject([{ file: project.path('src/shop.ts'), locs: [{ start: { line: 5, offset: 24 } }] }]);
});

test("a hover has the application's injector ahead of a test's", async () => {
  const files = { 'src/shop.ts': SHOP, 'src/clock.ts': MARKED, 'src/a.test.ts': main(), 'src/main.ts': main() };
  const { at } = await opened(files, 'src/shop.ts');
  const { tags } = await send('quickinfo', at('src/shop.ts', 'clock: Clock'));
  expect(tags.map(({ text }: { text: string }) => /at (\S+),/.exec(text)![1])).toEqual(['src/main.ts:3', 'src/a.test.ts:3']);
});

/** Applies the one fix that the first error of a file has, and gives its description. The result must compile and run. */
async function fix(files: Files, name: string) {
  const { project } = await opened(files, name);
  const file = project.path(name);
  const [{ start, end, code }] = await send('semanticDiagnosticsSync', { file });
  const range = { startLine: start.line, startOffset: start.offset, endLine: end.line, endOffset: end.offset };
  const fixes = await send('getCodeFixes', { file, ...range, errorCodes: [code] });
  expect(fixes).toHaveLength(1);
  for (const { fileName, textChanges } of fixes[0].changes) {
    const own = fileName.slice(project.root.length + 1);
    let text = project.read(own);
    const indexOf = ({ line, offset }: Place) =>
      text.split('\n', line - 1).reduce((sum, each) => sum + each.length + 1, offset - 1);
    for (const change of [...textChanges].reverse())
      text = text.slice(0, indexOf(change.start)) + change.newText + text.slice(indexOf(change.end));
    project.write({ [own]: text });
  }
  project.run();
  return fixes[0].description;
}

describe('quick fixes', () => {
  const system = {
    'src/time/system.ts': `import type { Clock } from '../clock.js';\nexport class SystemClock implements Clock { now() { return 1; } }`,
  };

  test.each([
    ['[]', 'src/shop.ts'],
    ['', 'src/main.ts'],
    ['[\n  false,\n]', 'src/main.ts'],
    ['undefined', 'src/shop.ts'],
  ])('bind the class that implements a type, to the rules %j, from %s', async (rules, from) => {
    expect(await fix({ 'src/shop.ts': SHOP, 'src/clock.ts': CLOCK, 'src/main.ts': main(rules), ...system }, from)).toBe(
      'Add bind<Clock>().to(SystemClock) to the injector at src/main.ts:3',
    );
  });

  test('mark a class', async () => {
    const files = {
      'src/shop.ts': SHOP,
      'src/clock.ts': '/** Tells the time. */\r\nexport class Clock {}\r\n',
      'src/main.ts': main(),
    };
    expect(await fix(files, 'src/shop.ts')).toBe('Mark Clock with @injectable()');
  });

  test.each([
    ['a captive dependency', '{ scope: RequestScope }', '', 'constructor(private readonly user: User) {}'],
    ['a captive field', '{ scope: RequestScope }', '', 'private readonly user = inject<User>();'],
    ['a cycle', '', 'constructor(readonly audit: Audit) {}', 'constructor(private readonly user: User) {}'],
  ])('take a Provider for %s', async (_, options, ofUser, ofAudit) => {
    const text = `import { RequestScope, Singleton, bind, createInjector, inject, injectable } from 'typekey';
      @injectable(${options}) class User { name = ''; ${ofUser} }
      @injectable({ scope: Singleton }) class Audit {
        ${ofAudit}
        record(): string { return this.user.name; }
      }
      createInjector([bind(User), bind(Audit)]);`;
    expect(await fix({ 'src/main.ts': text }, 'src/main.ts')).toBe('Take a Provider<User> in Audit');
  });
});
