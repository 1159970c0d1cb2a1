import { far, rules } from '../../support/far-type';
import { eventually } from '../../support/processes';
import { openPage } from '../browser';
import { Consumer } from '../consumer';
import { MISSING_IN_TEXT, PAGE_PROGRAM } from './page-program';

const NEXT = 'env NEXT_TELEMETRY_DISABLED=1 next';
const IMPORTS = (up: string): string =>
  `import { keyOf } from 'typekey'; import type { Item } from '${up}/near'; import { text } from '${up}/text';`;

const APP = {
  ...PAGE_PROGRAM,
  'src/app/page.tsx': `${IMPORTS('..')}
    import { Client } from './client';
    export default function Page() { return <main><p>server {text} {keyOf<Item>().name}</p><Client /></main>; }`,
  // The effect runs only in the browser.
  'src/app/client.tsx': `'use client';
    ${IMPORTS('..')}
    import { useEffect, useState } from 'react';
    export function Client() {
      const [shown, show] = useState('');
      useEffect(() => show(\`client \${text} \${keyOf<Item>().name}\`), []);
      return <p>{shown}</p>;
    }`,
  'src/app/api/route.ts': `${IMPORTS('../..')}
    export const GET = () => new Response(\`route \${text} \${keyOf<Item>().name}\`);`,
};

let app: Consumer;
let config: string;
beforeAll(() => {
  app = Consumer.fromTemplate(
    'create-next-app@16 app --ts --app --empty --src-dir --no-tailwind --no-eslint --use-npm --skip-install --disable-git --yes',
  );
  config = app.read('next.config.ts');
});

/** Starts a server, and opens its page. */
async function visit(command: string) {
  const server = app.start(`${NEXT} ${command} -H 127.0.0.1 -p 0`);
  const browser = await openPage();
  const [url] = await server.prints(/http:\/\/127\.0\.0\.1:\d+/);
  const open = () => browser.page.goto(url, { timeout: 120_000 });
  await open();
  return {
    server,
    open,
    errors: browser.errors,
    async shows(key: string) {
      const wanted = new RegExp(`server key=${key} ${key}\\s*client key=${key} ${key}`);
      await eventually(() => browser.page.innerText('body').catch(() => ''), wanted);
      await eventually(async () => (await fetch(`${url}/api`)).text(), `route key=${key} ${key}`);
    },
    async [Symbol.asyncDispose]() {
      await browser[Symbol.asyncDispose]();
      await server[Symbol.asyncDispose]();
    },
  };
}

describe.each([
  ['Turbopack', ''],
  ['webpack', '--webpack'],
])('with %s', (_, flag) => {
  beforeEach(() => {
    const scripts = { dev: `next dev ${flag}`, build: `next build ${flag}` };
    app.write({ ...APP, 'next.config.ts': config, 'package.json': { ...JSON.parse(app.read('package.json')), scripts } });
    if (flag) {
      const [, line] = /import typekey from 'typekey\/webpack', and add (.*)/.exec(app.succeeds('typekey init'))!;
      app.write({ 'next.config.ts': `import typekey from 'typekey/webpack';\n${config.replace('= {', `= { ${line},`)}` });
    }
    app.init(scripts);
  });

  test('next build', async () => {
    app.succeeds(`${NEXT} build ${flag}`);
    app.write(far('Pear')).succeeds(`${NEXT} build ${flag}`);
    {
      await using site = await visit('start');
      await site.shows('Pear');
      expect(site.errors).toEqual([]);
    }
    expect(app.write(rules(false)).fails(`${NEXT} build ${flag}`)).toMatch(MISSING_IN_TEXT);
  });

  test('next dev', async () => {
    {
      await using site = await visit(`dev ${flag}`);
      await site.shows('Apple');
      expect(site.errors).toEqual([]);
      app.write(far('Pear'));
      await site.shows('Pear');
      app.write(rules(false));
      await site.server.prints(MISSING_IN_TEXT);
      app.write(rules());
      await site.shows('Pear');
    }
    app.write(far('Apple'));
    await using restarted = await visit(`dev ${flag}`);
    await restarted.shows('Apple');
  });
});
