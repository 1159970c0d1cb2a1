import { Consumer } from '../consumer';
import { greeter, newestNode, serve } from './starters';

const APP = {
  ...greeter('src/lib/server'),
  'src/lib/server/di.ts': `import { createInjector } from 'typekey';\nexport const injector = createInjector();\n`,
  'src/routes/greet/+server.ts': `import { injector } from '$lib/server/di';
    import { Greeter } from '$lib/server/greeter';
    export const GET = () => new Response(injector.get<Greeter>().greet());`,
  // A class of the page's may name one of the server's, which SvelteKit would refuse to bundle.
  'src/lib/cart.svelte.ts': `import { injectable, keyOf } from 'typekey';
    import type { Greeter } from './server/greeter';
    interface Runes { runes: 1 }
    @injectable() export class Cart {
      name = $state(keyOf<Runes>().name);
      constructor(readonly greeter?: Greeter) {}
    }`,
  'src/lib/cart.svelte': `<script lang="ts">
      import { createInjector, keyOf } from 'typekey';
      import { Cart } from './cart.svelte.js';
      interface Component { component: 1 }
      const shown = [keyOf<Component>().name, createInjector().get<Cart>().name].join();
    </script><p>{shown}</p>`,
  'src/routes/+page.svelte': `<script>import Cart from '$lib/cart.svelte';</script><Cart />`,
};

let app: Consumer;
beforeAll(() => {
  const generator = 'sv@0.17 create app --template minimal --types ts --add sveltekit-adapter=adapter:node --no-install';
  app = Consumer.fromTemplate(generator, '', newestNode());
  expect(app.fails('rm -rf .svelte-kit && typekey init')).toContain('npx svelte-kit sync');
  expect(app.succeeds('svelte-kit sync && typekey init')).not.toContain('Left for you');
});
beforeEach(() => void app.write(APP));

test('an edit reaches the running server', async () => {
  await using server = await serve(app, 'vite dev --host 127.0.0.1 --port 0');
  await server.answers('/greet', 'hello Ann 2');
  app.write(greeter('src/lib/server', 'howdy'));
  await server.answers('/greet', 'howdy Ann');
  app.write({ 'src/lib/server/name.ts': `export const name = 'Bob';` });
  await server.answers('/greet', 'howdy Bob');
  await server.answers('/', 'Component,Runes');
});

test('a production install serves', async () => {
  app.succeeds('npm run build');
  await using server = await serve(app.deployed('build'), 'env HOST=127.0.0.1 PORT=0 node build');
  expect([await server.get('/greet'), await server.get('/greet')]).toEqual(['hello Ann 1', 'hello Ann 2']);
  expect(await server.get('/')).toContain('Component,Runes');
});
