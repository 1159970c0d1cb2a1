// The manual's layout for Next.js, on its own starter.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { ROOT } from '../../support/project';
import { Consumer } from '../consumer';
import { greeter, newestNode, serve } from './starters';

const NEXT = 'env NEXT_TELEMETRY_DISABLED=1 next';
const ADDRESS = '-H 127.0.0.1 -p 0';

const LAYOUT = Object.fromEntries(
  [...fs.readFileSync(path.join(ROOT, 'docs/next.md'), 'utf8').matchAll(/^```tsx\n\/\/ (\S+)\n(.*?)^```$/gms)].map(
    ([, name, code]) => [name, code],
  ),
);

const route = (imports: string, text: string) => `import { connection } from 'next/server'; ${imports}
  export async function GET() { await connection(); return new Response(${text}); }`;
const GREETING = `import { injector } from '@/server/injector'; import { Greeter } from '@/server/greeter';`;

const APP = {
  ...LAYOUT,
  'src/app/script/route.js': route(GREETING, 'injector.get(Greeter).greet()'),
  'src/proxy.ts': `${GREETING}
    export const proxy = () => new Response(injector.get(Greeter).greet());
    export const config = { matcher: '/proxy' };`,

  // No rule names this class, and the file of its injector does not import it.
  ...greeter('src/plain', 'plain'),
  'src/plain/di.ts': `import { createInjector } from 'typekey'; export const injector = createInjector();`,
  'src/app/plain/route.ts': route(
    `import { injector } from '@/plain/di'; import { Greeter } from '@/plain/greeter';`,
    'injector.get<Greeter>().greet()',
  ),

  'src/server/secret.ts': `import { injectable } from 'typekey'; @injectable() export class Secret { text = 'top secret'; }`,
  'src/app/cart/store.ts': `'use client';
    import { injectable } from 'typekey';
    import type { Secret } from '@/server/secret';
    @injectable() export class Store { constructor(readonly secret?: Secret) {} }`,
  'src/app/cart/page.tsx': `'use client';
    import { createInjector } from 'typekey';
    import { Store } from './store';
    export default function Cart() { return <p>{'cart ' + typeof createInjector().get<Store>()}</p>; }`,
  'src/app/store/route.ts': route(
    `import { createInjector } from 'typekey'; import { Store } from '../cart/store';
    const attempt = () => { try { return String(createInjector().get<Store>()); } catch (error) { return String(error); } };`,
    'attempt()',
  ),
};

let app: Consumer;
beforeAll(() => {
  const options = '--ts --app --empty --src-dir --no-tailwind --no-eslint --use-npm --skip-install --disable-git --yes';
  app = Consumer.fromTemplate(`create-next-app@16 app ${options}`, '', newestNode());
  expect(app.succeeds('typekey init')).not.toContain('Left for you');
});
beforeEach(() => void app.write(APP));

const PATHS = ['/', '/api', '/script', '/proxy'];

/** Pages, route handlers and the proxy each run a module anew. With one injector among them, they count on from one another. */
async function expectOneInjector(server: Awaited<ReturnType<typeof serve>>, greeting: string) {
  for (const each of PATHS) await server.answers(each, greeting);
  const counts: number[] = [];
  for (const each of PATHS) counts.push(Number(new RegExp(`${greeting} (\\d+)`).exec(await server.get(each))![1]));
  expect(counts).toEqual([...new Set(counts)].sort((a, b) => a - b));
  expect(counts[0]).toBeGreaterThan(PATHS.length - 1);
}

test("in dev, an edit reaches an injector whose file does not import the class, and a proxy's injector is warned of", async () => {
  app.succeeds('rm src/proxy.ts');
  await using server = await serve(app, `${NEXT} dev ${ADDRESS}`);
  await server.answers('/plain', 'plain Ann');
  await server.answers('/api', 'Hello, visitor');
  app.write(greeter('src/plain', 'edited'));
  await server.answers('/plain', 'edited Ann');
  app.write({ 'src/plain/name.ts': `export const name = 'Bob';` });
  await server.answers('/plain', 'edited Bob');
  app.write({ 'src/server/greeter.ts': LAYOUT['src/server/greeter.ts'].replace('visitor', 'guest') });
  for (const each of ['/api', '/']) await server.answers(each, 'Hello, guest');

  app.write({ 'src/proxy.ts': APP['src/proxy.ts'] });
  await server.answers('/proxy', 'Hello');
  await server.prints(/the proxy uses an injector.*turbopackServerFastRefresh: false/);
});

test('in dev there is one injector, and an edit reaches it', async () => {
  app.write({
    'next.config.ts': app.read('next.config.ts').replace('= {', '= { experimental: { turbopackServerFastRefresh: false },'),
  });
  await using server = await serve(app, `${NEXT} dev ${ADDRESS}`);
  await expectOneInjector(server, 'Hello, visitor');
  app.write({ 'src/server/greeter.ts': LAYOUT['src/server/greeter.ts'].replace('visitor', 'guest') });
  await expectOneInjector(server, 'Hello, guest');
  app.write({ 'src/server/injector.ts': LAYOUT['src/server/injector.ts'].replace('Hello', 'Howdy') });
  await expectOneInjector(server, 'Howdy, guest');
});

test('a production install serves, and no module of the server is in the browser', async () => {
  app.succeeds(`${NEXT} build`);
  expect(app.run(`grep -rl 'top secret' .next/static`).output).toBe('');
  expect(app.succeeds(`grep -rl 'app/cart/store' .next/static`)).not.toBe('');
  await using server = await serve(
    app.deployed('.next', 'next.config.ts'),
    `env NEXT_TELEMETRY_DISABLED=1 node_modules/.bin/next start ${ADDRESS}`,
  );
  await expectOneInjector(server, 'Hello, visitor');
  expect(await server.get('/cart')).toContain('cart object');
  expect(await server.get('/store')).toContain("Its file has 'use client'");
});

test("the edge runtime keeps a request's scope across an await", async () => {
  const edge = `import { type Provider, RequestScope, bind, createInjector, supply } from 'typekey';
    interface User { name: string }
    const injector = createInjector(bind<User>().suppliedBy(RequestScope));
    const users = injector.get<Provider<User>>();
    export const config = { matcher: '/edge' };
    export async function middleware() {
      const scope = injector.openScope(RequestScope, supply<User>({ name: 'Ann' }));
      const name = await scope.run(async () => (await new Promise((resolve) => setTimeout(resolve)), users.get().name));
      await scope.dispose();
      return new Response(name + ' on ' + typeof (globalThis as { EdgeRuntime?: string }).EdgeRuntime);
    }`;
  app.write({ 'src/middleware.ts': edge }).succeeds('rm src/proxy.ts');
  await using server = await serve(app, `${NEXT} dev ${ADDRESS}`);
  await server.answers('/edge', 'Ann on string');
});
