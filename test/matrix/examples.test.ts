// The examples, copied out of the checkout, with the packed package in place of their link to it.
import * as fs from 'node:fs';
import * as path from 'node:path';
import ts from 'typescript';
import { ROOT } from '../support/project';
import { openPage } from './browser';
import { Consumer, TARBALL } from './consumer';

const installed = new Map<string, Consumer>();

function example(name: string) {
  if (installed.has(name)) return installed.get(name)!;
  const root = fs.mkdtempSync(path.join(path.dirname(TARBALL), `${name}-`));
  fs.cpSync(path.join(ROOT, 'examples', name), root, {
    recursive: true,
    filter: (file) => !/\/(node_modules|dist|data)$/.test(file),
  });
  const copy = new Consumer(root, path.join(root, 'node_modules/.bin'));
  copy
    .write({ 'package.json': copy.read('package.json').replace('file:../..', `file:${TARBALL}`) })
    .succeeds('npm install --prefer-offline --no-audit --no-fund');
  installed.set(name, copy);
  return copy;
}

test('the shop passes its tests, and all its rules can be followed', () => {
  expect(example('shop').succeeds('npm test')).toContain('4 passed, 4 total');
  expect(example('shop').succeeds('typekey check')).toBe('0 problems in 3 injectors.\n');
});

test('the browser example runs minified, under a policy that forbids eval', async () => {
  const project = example('browser');
  project.succeeds('npm run build');
  await using server = project.start('vite preview --host 127.0.0.1 --port 0');
  await using browser = await openPage();
  const { page, errors } = browser;
  await page.goto((await server.prints(/http:\/\/127\.0\.0\.1:\d+\//))[0]);
  for (const [label, text] of [
    ['Task', 'buy tea'],
    ['Expense', '4.5'],
  ]) {
    await page.getByLabel(label).fill(text);
    await page.keyboard.press('Enter');
  }
  await page.reload();
  expect(await page.locator('form').allTextContents()).toEqual(['Task buy tea', 'Expense 4.50']);
  expect(errors).toEqual([]);

  // The policy is in force: a string is not run as code.
  await page.evaluate(`setTimeout('window.ran = true')`);
  await page.waitForTimeout(200);
  expect(await page.evaluate('window.ran')).toBeUndefined();
});

/** Each `bind<…>()` of a file, with its methods: where it stands, and the name of its type. */
function bindingsIn(text: string) {
  const found: { start: number; end: number; name: string }[] = [];
  const visit = (node: ts.Node) => {
    if (ts.isCallExpression(node) && node.expression.getText() === 'bind') {
      let whole: ts.Node = node;
      while (ts.isPropertyAccessExpression(whole.parent)) whole = whole.parent.parent;
      const type = (node.typeArguments ?? node.arguments)[0].getText();
      found.push({ start: whole.getStart(), end: whole.end, name: /'(\w+)'/.exec(type)?.[1] ?? /^\w+/.exec(type)![0] });
    }
    node.forEachChild(visit);
  };
  visit(ts.createSourceFile('file.ts', text, ts.ScriptTarget.Latest, true));
  return found;
}

test.each([
  ['repositories', 'tspc', 3],
  ['shop', 'tspc', 6],
  ['browser', 'vite build', 4],
])('deleting any needed binding from %s fails the build, and names the key', (name, build, needed) => {
  const project = example(name);
  // Nothing asks for these: they are there for what they do.
  const roots = ['Greeter', 'Warehouse', 'Server'];
  const files = fs
    .readdirSync(path.join(project.root, 'src'))
    .filter((file) => file.endsWith('.ts'))
    .map((file) => `src/${file}`);
  const bindings = files
    .flatMap((file) => bindingsIn(project.read(file)).map((each) => ({ ...each, file })))
    .filter((each) => !roots.includes(each.name));
  expect(bindings).toHaveLength(needed);
  for (const { file, start, end, name: key } of bindings) {
    const text = project.read(file);
    const output = project.write({ [file]: `${text.slice(0, start)}[]${text.slice(end)}` }).run(build);
    project.write({ [file]: text });
    expect(output).toMatchObject({
      ok: false,
      output: expect.stringMatching(`typekey\\(missing-binding\\): nothing provides .*${key}`),
    });
  }
});
