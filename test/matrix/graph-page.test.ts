// The page that `typekey graph --format html` writes, in Chromium.
import { pathToFileURL } from 'node:url';
import { CLI, Project } from '../support/project';
import { openPage } from './browser';

async function show(main: string) {
  const project = new Project({
    'src/main.ts': `import { type Named, Singleton, RequestScope, bind, createInjector } from 'typekey';\n${main}`,
  });
  expect(project.node(CLI, 'graph', '--format', 'html', '--output', 'graph.html')).toMatchObject({ status: 0, output: '' });
  const browser = await openPage();
  await browser.page.context().setOffline(true);
  await browser.page.goto(pathToFileURL(project.path('graph.html')).href);
  return browser;
}

test('marks problems and scopes, shows places, and keeps markup as text', async () => {
  const odd = `Named<string, '</script><img src=x onerror="window.ran = true">'>`;
  await using browser = await show(`interface Mailer {}
    class Shop { constructor(mailer: Mailer, odd: ${odd}) {} }
    createInjector([bind(Shop).in(Singleton), bind<${odd}>().toValue('').in(Singleton), bind<number>().toFactory(() => 1).in(RequestScope)]);`);
  const { page, errors } = browser;
  expect(await page.locator('.faulty .key').allTextContents()).toEqual(['Mailer']);
  const fills = await page.locator('.node rect').evaluateAll((all) => all.map((each) => each.getAttribute('fill')));
  expect(fills.map((fill) => fills.indexOf(fill))).toEqual([0, 0, 2, 3]);

  await page.locator('.node', { hasText: 'onerror' }).click();
  expect(await page.locator('h2').textContent()).toBe(odd);
  expect(await page.locator('#details p').textContent()).toBe('Singleton · explicit · src/main.ts:4');
  expect(await page.locator('img').count()).toBe(0);
  expect(errors).toEqual([]);
});

test('opens folded, unfolds, searches, zooms and focuses among 1,000 nodes', async () => {
  const indexes = [...Array(1000).keys()];
  const classes = indexes.map(
    (index) => `class C${index} { constructor(${index < 100 ? '' : `a: C${index - 100}, b: C${(index * 7) % 100}`}) {} }`,
  );
  await using browser = await show(`${classes.join('\n')}\ncreateInjector([${indexes.map((index) => `bind(C${index})`)}]);`);
  const { page, errors } = browser;
  const folded = await page.locator('.node').allTextContents();
  expect(await page.locator('.folder').count()).toBe(16);
  // The text on the screen is large enough to read.
  expect((await page.locator('.key').first().boundingBox())!.height).toBeGreaterThan(9);
  await page.locator('.folder', { hasText: 'C0 …' }).click();
  await page.locator('.folder', { hasText: 'C0 …' }).click();
  await page.locator('.node:not(.folder)', { hasText: 'C1src' }).click();
  expect(await page.locator('h2').textContent()).toBe('C1');

  await page.getByLabel('Search keys').fill('c81');
  expect(await page.locator('#details button').count()).toBe(11);
  await page.getByRole('button', { name: 'C812' }).click();
  const shown = ['C12', 'C84', ...[1, 2, 3, 4, 5, 6, 7, 8, 9].map((layer) => `C${layer}12`)];
  expect((await page.locator('.key').allTextContents()).sort()).toEqual(shown.sort());

  const width = async () => (await page.locator('.focused').boundingBox())!.width;
  const before = await width();
  await page.getByLabel('Zoom in').click();
  expect((await width()) / before).toBeCloseTo(1.5, 1);
  await page.keyboard.press('Escape');
  expect(await page.locator('.node').allTextContents()).toEqual(folded);
  expect(errors).toEqual([]);
});
