// The API reference in docs/api, and the examples that it shows.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { Project, ROOT } from '../support/project';

const HOST = 'interface AbortSignal { readonly aborted: boolean }';

const read = (file: string) => fs.readFileSync(path.join(ROOT, file), 'utf8');
const ENTRIES = ['index', 'extension'];

test.each(ENTRIES)('the examples in %s.ts compile, and print what they say', (entry) => {
  const code = read(`test/api/examples/${entry}.ts`);
  const printed = [...code.matchAll(/^ *console\.log\(.*\); \/\/ (.*)$/gm)].map(([, line]) => line);
  expect(
    new Project({ 'package.json': { name: 'app', type: 'module' }, 'src/main.ts': code, 'src/host.d.ts': HOST }).run(),
  ).toEqual(printed);
});

test('the reference is up to date, and each export has a doc comment and an example', () => {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['scripts/reference.mjs'], { cwd: ROOT, encoding: 'utf8' });
  expect({ status, output: stdout + stderr }).toEqual({ status: 0, output: '' });
});

test.each(ENTRIES)('%s.md has no source links, machine paths or internal members', (entry) => {
  const page = read(`docs/api/${entry}.md`);
  expect(page).not.toMatch(/Defined in|node_modules|\bInternal\b|@internal|buildHot/);
  expect(page).not.toContain(ROOT);
});

/** The ids of a page's `<a>` elements, and those that GitHub gives its headings: `plan`, then `plan-1`. */
function anchorsOf(page: string): string[] {
  const slugs = [...page.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replace(/ /g, '-'),
  );
  const numbered = slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((each) => each === slug).length;
    return earlier ? `${slug}-${earlier}` : slug;
  });
  return [...numbered, ...[...page.matchAll(/<a id="(.*?)">/g)].map(([, id]) => id)];
}

test.each(ENTRIES)('the links of %s.md lead somewhere', (entry) => {
  const links = [...read(`docs/api/${entry}.md`).matchAll(/\]\(([^)#\s]*)#?([^)\s]*)\)/g)];
  const pages = new Set(links.map(([, name]) => name));
  const anchors = new Map([...pages].map((name) => [name, anchorsOf(read(`docs/api/${name || `${entry}.md`}`))]));
  expect(links.filter(([, name, anchor]) => anchor && !anchors.get(name)!.includes(anchor)).map(([link]) => link)).toEqual([]);
});
