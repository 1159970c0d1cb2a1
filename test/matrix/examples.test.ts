// The examples, copied out of the checkout, with the packed package in place of their link to it.
import * as fs from 'node:fs';
import * as path from 'node:path';
import ts from 'typescript';
import { eventually } from '../support/processes';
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

test('the shop is compiled and passes its tests, and all its rules can be followed', () => {
  expect(example('shop').succeeds('npm test')).toContain('4 passed, 4 total');
  expect(example('shop').read('dist/src/main.js')).toContain('__tk.injector(');
  expect(example('shop').succeeds('typekey check')).toMatch(
    /^0 problems\. (\d+) injectors: \1 proved\. (\d+) requests: \2 proved\.\n$/,
  );
});

test('the bus validates, retries and commits only the messages that ask for it', () => {
  expect(example('bus').succeeds('npm start --silent').split('\n')).toEqual([
    'refused: the amount must be positive',
    '  roll back',
    '  audit: Deposited by ada',
    '  commit',
    'deposited 20',
    'balance 20',
    '',
  ]);
});

test('the worker keeps all of a job or none, and finishes the job in hand before it stops', async () => {
  const project = example('worker');
  const query = (call: string) =>
    project
      .write({ 'query.cjs': `console.log(JSON.stringify(require('better-sqlite3')('worker.db').${call}))` })
      .succeeds('node query.cjs');
  project.succeeds('npm run build');
  expect(project.fails('POLL_MS=soon node dist/main.js')).toContain('POLL_MS');
  await using worker = project.start('node dist/main.js');
  await worker.prints(/worker started/);
  const commands = [
    { type: 'open', name: 'ada', balance: 10 },
    { type: 'open', name: 'bo', balance: 0 },
    { type: 'close' },
    { type: 'transfer', from: 'ada', to: 'bo', amount: 99 },
    { type: 'transfer', from: 'ada', to: 'bo', amount: 3 },
    { type: 'open', name: 'late', balance: 0 },
  ];
  query(`exec(\`INSERT INTO jobs (command) VALUES ${commands.map((each) => `('${JSON.stringify(each)}')`)}\`)`);
  await worker.prints(/job 5: asking the bank/);
  worker.child.kill('SIGTERM');
  await worker.prints(/job 5: done\ndatabase closed/);
  expect(query(`prepare('SELECT * FROM accounts').raw().all()`)).toBe('[["ada",7],["bo",3]]\n');
  expect(query(`prepare('SELECT substr(outcome, 1, 4) FROM jobs').pluck().all()`)).toBe(
    '["done","done","fail","fail","done",null]\n',
  );
});

test.each(fs.readdirSync(path.join(ROOT, 'examples')))('%s gives no warning', (name) => {
  expect(example(name).succeeds('typekey check')).toMatch(/^0 problems\.[^\n]*\n$/);
});

test('the browser example runs compiled and minified, under a policy that forbids eval', async () => {
  const project = example('browser');
  project.succeeds('npm run build');
  expect(project.succeeds('cat dist/assets/*.js')).toContain('the build did not foresee');
  expect(project.succeeds('cat dist/assets/*.js')).not.toContain('captive-dependency');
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

test.each([false, true])(
  'hot reload keeps objects until their class or their rules change (compiled: %s)',
  async (isCompiled) => {
    const project = example('browser');
    const originals: Record<string, string> = {};
    const edit = (file: string, from: string, to: string) => {
      originals[file] ??= project.read(file);
      project.write({ [file]: project.read(file).replace(from, to) });
    };
    edit('tsconfig.json', '"compile": true', `"compile": ${isCompiled}`);
    await using server = project.start('vite --host 127.0.0.1 --port 0');
    await using browser = await openPage();
    const { page, errors } = browser;
    const shows = (text: string) => eventually(async () => (await page.textContent('body').catch(() => '')) ?? '', text);
    await page.goto((await server.prints(/http:\/\/127\.0\.0\.1:\d+\//))[0]);
    await page.getByLabel('Expense').fill('4.5');
    await page.keyboard.press('Enter');
    await shows('Task 0 addedExpense 4.501 added');
    await page.evaluate('window.isSamePage = true');
    try {
      edit('src/panel.tsx', '<p>', '<p>, ');
      await shows('Task , 0 addedExpense 4.50, 1 added');
      edit('src/app.tsx', '</>', '.</>');
      await shows('Task , 0 addedExpense 4.50, 1 added.');
      edit('src/tally.ts', '} added`', '} new`');
      await shows('Expense 4.50, 0 new');
      expect(await page.evaluate('window.isSamePage')).toBe(true);
      edit('src/tally.ts', 'bind(Tally)', 'bind<Tally>().toFactory(() => Object.assign(new Tally(), { count: 7 }))');
      await shows('Expense 4.50, 7 new');
      // A compiled root has the code of its children.
      expect(await page.evaluate('!!window.isSamePage')).toBe(!isCompiled);

      // The root injector holds these, so the page loads again.
      edit('src/rules.ts', 'toFixed(2)', 'toFixed(3)');
      await shows('Expense 4.500,');
      edit('src/lists.ts', '().name', '().name.toUpperCase()');
      await shows('EXPENSE 4.500,');
      // A subtree's new rules may reach the old root just before the page loads again.
      const stale = isCompiled && 'invalid-rule: the build did not foresee a child with these rules';
      expect(errors.filter((each) => each !== stale)).toEqual([]);
    } finally {
      project.write(originals);
    }
  },
);

const HYDRATED = {
  // The strict check does not follow an injector that reaches its provider as a parameter.
  'hydrated/tsconfig.json': {
    extends: '../tsconfig.json',
    compilerOptions: { plugins: [{ transform: 'typekey/transformer' }] },
    include: ['.'],
  },
  'hydrated/page.tsx': `
    import { StrictMode, Suspense, use, useState } from 'react';
    import { type Injector, Singleton, bind } from 'typekey';
    import { InjectorProvider, RulesProvider, useInject } from 'typekey/react';
    class Counter {
      count = 0;
      readonly label = new Promise<string>((resolve) => setTimeout(resolve, 50, 'clicks'));
    }
    const rules = bind(Counter).in(Singleton);
    function Button() {
      const counter = useInject<Counter>();
      const [count, setCount] = useState(counter.count);
      return <button onClick={() => setCount(++counter.count)}>{use(counter.label)}: {count}</button>;
    }
    export const page = (injector: Injector) => (
      <StrictMode>
        <InjectorProvider injector={injector}>
          <RulesProvider rules={rules}><Suspense><Button /></Suspense></RulesProvider>
          <Suspense><RulesProvider rules={rules}><Button /></RulesProvider></Suspense>
        </InjectorProvider>
      </StrictMode>
    );`,
  'hydrated/server.ts': `
    import { prerender } from 'react-dom/static';
    import { RequestScope, createInjector } from 'typekey';
    import { page } from './page.js';
    const { prelude } = await prerender(page(createInjector().openScope(RequestScope)));
    console.log(await new Response(prelude).text());`,
  'hydrated/client.ts': `
    import { hydrateRoot } from 'react-dom/client';
    import { createInjector } from 'typekey';
    import { page } from './page.js';
    for (const button of document.querySelectorAll('button')) Object.assign(button, { isFromServer: true });
    hydrateRoot(document.querySelector('main')!, page(createInjector()));`,
};

test('React hydrates subtrees that a server has rendered, and that suspend', async () => {
  const project = example('browser').write(HYDRATED);
  project.succeeds('vite build --ssr hydrated/server.ts --outDir hydrated/out');
  const html = project.succeeds('node hydrated/out/server.js').trim();
  project.write({
    'hydrated/index.html': `<!doctype html><main>${html}</main><script type="module" src="./client.ts"></script>`,
  });
  await using server = project.start('vite --host 127.0.0.1 --port 0');
  await using browser = await openPage();
  const { page, errors } = browser;
  await page.goto(`${(await server.prints(/http:\/\/127\.0\.0\.1:\d+\//))[0]}hydrated/`);
  for (const button of await page.getByRole('button').all()) {
    // A click before hydration is lost.
    await eventually(async () => (await button.click(), button.innerText()), /^clicks: [1-9]/);
  }
  expect(await page.evaluate(`[...document.querySelectorAll('button')].map((each) => each.isFromServer)`)).toEqual([true, true]);
  expect(errors).toEqual([]);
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
  ['browser', 'vite build', 5],
  ['bus', 'tspc', 2],
])('deleting any needed binding from %s fails the build, and names the key', (name, build, needed) => {
  const project = example(name);
  // Nothing asks for these: they are there for what they do.
  const roots = ['Greeter', 'Warehouse'];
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
