import { NPM_INSTALL, TARBALL } from '../consumer';
import { greeter, newestNode, serve } from './starters';

const NUXT = 'env NUXT_TELEMETRY_DISABLED=1 nuxt';
const references = ['app', 'server', 'shared', 'node'].map((name) => ({ path: `./.nuxt/tsconfig.${name}.json` }));

// Nuxt's generator downloads its template, so this is what that writes.
const APP = {
  'package.json': { name: 'app', type: 'module', scripts: { build: 'nuxt build', dev: 'nuxt dev' } },
  'tsconfig.json': { files: [], references },
  'nuxt.config.ts': 'export default defineNuxtConfig({});',
  'app/app.vue': `<script setup lang="ts">
    import { keyOf } from 'typekey';
    interface Page { page: 1 }
    const name = keyOf<Page>().name;
    </script><template><p>key={{ name }}</p></template>`,
  ...greeter('server'),
  'server/utils/injector.ts': `import { createInjector } from 'typekey'; export const injector = createInjector();`,
  'server/api/greet.ts': `import { Greeter } from '../greeter'; export default defineEventHandler(() => injector.get<Greeter>().greet());`,
};

test("init's instruction sets up both of its bundlers, and no generated file is edited", async () => {
  const app = newestNode().write(APP);
  app.succeeds(`${NPM_INSTALL} ${TARBALL} node@26 nuxt@4 vue typescript@5.9.3 && ${NUXT} prepare`);
  const printed = app.succeeds('typekey init');
  expect(printed).toContain('Nothing was changed.');
  const [, settings, constant] = /add these settings: (.*) Above them, declare: (.*)/.exec(printed)!;
  app.write({
    'nuxt.config.ts': `import typekey from 'typekey/vite'; import typekeyForNitro from 'typekey/rollup';
      ${constant}
      export default defineNuxtConfig({ ${settings} });`,
  });
  expect(app.succeeds(`${NUXT} prepare && typekey init`)).not.toContain('Left for you');
  app.succeeds(`${NUXT} build`);
  await using server = await serve(app, 'env HOST=127.0.0.1 PORT=3987 node .output/server/index.mjs');
  expect(await server.get('/api/greet')).toBe('hello Ann 1');
  expect(await server.get('/')).toContain('key=Page');
});
