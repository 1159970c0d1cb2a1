// `<script lang="ts">` in Vue and Svelte, from Vite's templates.
import { far, rules } from '../../support/far-type';
import { eventually } from '../../support/processes';
import { openPage } from '../browser';
import { Consumer } from '../consumer';
import { PAGE_PROGRAM } from './page-program';

/** Without the binding, line 9 of the component is an error. */
const SCRIPT = `import { createInjector, keyOf } from 'typekey';
import type { Item } from './near';
import { rules } from './rules';
import type { Service } from './service';

interface Local { local: 1 }
const injector = createInjector(rules);
const { label, key } = injector.get<Service>();
const shown = \`\${label}=\${key} \${keyOf<Item>().name} \${keyOf<Local>().name}\`;`;
const SHARED = `import { keyOf as sharedKeyOf } from 'typekey';
interface Shared { shared: 1 }
const shared = sharedKeyOf<Shared>().name;`;

const COMPONENTS = {
  vue: {
    'src/App.vue': `<script setup lang="ts">\n${SCRIPT}\nimport Both from './Both.vue';\n</script>
      <template><p>{{ shown }} <Both /></p></template>\n<style scoped>p { color: green; }</style>`,
    'src/Both.vue': `<script lang="ts">\n${SHARED}\n</script>\n<script setup lang="ts">\nconst own = sharedKeyOf<string>().name;\n</script>
      <template>{{ shared }} {{ own }}</template>`,
  },
  svelte: {
    'src/App.svelte': `<script lang="ts">\n${SCRIPT}\nimport Both from './Both.svelte';\n</script>
      <p>{shown} <Both /></p>\n<style>p { color: green; }</style>`,
    'src/Both.svelte': `<script module lang="ts">\n${SHARED}\n</script>\n<script lang="ts">\nconst own = $state(sharedKeyOf<string>().name);\n</script>
      {shared} {own}`,
  },
};

describe.each(Object.entries(COMPONENTS))('%s', (name, components) => {
  const missing = new RegExp(`App\\.${name}\\(9,\\d+\\).*typekey\\(missing-binding\\)`);
  const { 'src/text.ts': _, ...program } = PAGE_PROGRAM;
  let app: Consumer;
  beforeAll(() => {
    app = Consumer.fromTemplate(`create-vite@9 app --template ${name}-ts --no-interactive`);
    expect(app.succeeds('typekey init')).not.toContain('Left for you');
  });
  beforeEach(() => void app.write({ ...program, ...components }));

  async function visit(
    command: string,
    act: (shows: (key: string, local?: string) => Promise<void>, prints: (wanted: RegExp) => Promise<unknown>) => Promise<void>,
  ) {
    await using server = app.start(`${command} --host 127.0.0.1 --port 0`);
    await using browser = await openPage();
    const [url] = await server.prints(/http:\/\/127\.0\.0\.1:\d+\//);
    await browser.page.goto(url);
    const text = (): Promise<string> => browser.page.innerText('body').catch(() => '');
    await act((key, local = 'Local') => eventually(text, `key=${key} ${key} ${local} Shared string`), server.prints);
  }

  test('builds', async () => {
    app.succeeds('npm run build');
    app.write(far('Pear')).succeeds('npm run build');
    await visit('vite preview', (shows) => shows('Pear'));
    expect(app.write(rules(false)).fails('npm run build')).toMatch(missing);
  });

  if (name === 'vue') {
    const shown = (file: string) => ({
      'src/App.vue': `<script setup lang="ts">import Shown from './Shown.vue';</script><template><Shown /></template>`,
      'src/Shown.vue': file,
    });
    const expectKey = (files: object) => {
      expect(app.write({ ...files }).succeeds(`vite build && cat dist/assets/*.js`)).toMatch(/#Db[`"'],[`"']Db/);
    };
    const KEY = `import { type Key, keyOf } from 'typekey'; interface Db { db: 1 }`;

    test('a script that is in a file of its own', () =>
      expectKey({
        ...shown('<script lang="ts" src="./logic.ts"></script><template><p /></template>'),
        'src/logic.ts': `${KEY} export default { name: keyOf<Db>().name };`,
      }));

    test('a script below a tag whose name starts with script', () =>
      expectKey(
        shown(
          `<template><script-editor/>{{ name }}</template>\n<script setup lang="ts">${KEY} const { name } = keyOf<Db>();</script>`,
        ),
      ));

    test('a default of defineProps', () =>
      expectKey(
        shown(`<script setup lang="ts">${KEY}
          withDefaults(defineProps<{ of?: Key<Db> }>(), { of: () => keyOf<Db>() });</script><template>{{ of }}</template>`),
      ));

    test("a component's type parameter is said to have no key", () => {
      app.write(
        shown(
          `<script setup lang="ts" generic="T, Event">${KEY} keyOf<T[]>(); keyOf<Event>();</script><template><p /></template>`,
        ),
      );
      expect(app.fails('vite build')).toMatch(/free-type-parameter\): T is a type parameter of this component.*Event is a type/s);
      app.succeeds('rm src/Shown.vue');
    });
  }

  test('serves', () =>
    visit('vite', async (shows, prints) => {
      await shows('Apple');
      app.write(far('Pear'));
      await shows('Pear');
      const file = `src/App.${name}`;
      app.write({ [file]: app.read(file).replace('keyOf<Local>', 'keyOf<number>') });
      await shows('Pear', 'number');
      app.write(rules(false));
      await prints(missing);
      app.write({ ...components, ...rules(), ...far('Apple') });
      await shows('Apple');
    }));
});
