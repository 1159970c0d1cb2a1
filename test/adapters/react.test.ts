// What needs a browser, such as hydration and hot reload, is in test/matrix/examples.test.ts.
import { setTimeout } from 'node:timers/promises';
import {
  Activity,
  type ReactElement,
  type ReactNode,
  StrictMode,
  Suspense,
  act,
  createElement as h,
  use,
  useEffect,
} from 'react';
import { renderToString } from 'react-dom/server';
import { type Injector, type Module, RequestScope, Singleton, bind, createInjector, injectable, supply } from 'typekey';
import { InjectorProvider, RulesProvider, useInject } from 'typekey/react';
import { Project } from '../support/project';

interface Renderer {
  update(element: ReactElement): void;
  toJSON(): string | string[] | null;
}

const { create } = jest.requireActual<{ create(element: null, options: object): Renderer }>('react-test-renderer');
// The adapter tells a client from a server by `window`. The last flag is how React Native's tests quiet the renderer's warning.
Object.assign(globalThis, { window: globalThis, IS_REACT_ACT_ENVIRONMENT: true, IS_REACT_NATIVE_TEST_ENVIRONMENT: true });

let baskets: Basket[];
let arrive: () => void;
let arrival: Promise<void>;
beforeEach(() => {
  baskets = [];
  arrival = new Promise((resolve) => (arrive = resolve));
});

class Basket {
  readonly name = `basket ${baskets.push(this)}`;
  /** Each basket has a promise of its own, as one that fetches has. */
  readonly loaded = arrival.then(() => setTimeout(1));
  disposals = 0;

  [Symbol.dispose](): void {
    this.disposals++;
  }
}

const rules = [bind(Basket).in(Singleton)];
const disposals = (): number[] => baskets.map((basket) => basket.disposals);
const Show = (): string => useInject<Basket>().name;
const within = (own: Module, ...children: ReactNode[]): ReactElement => h(RulesProvider, { rules: own }, ...children);

function Load(): string {
  const basket = useInject(Basket);
  use(basket.loaded);
  return basket.name;
}

describe.each([
  ['without StrictMode', false],
  ['under StrictMode', true],
])('%s', (_, isStrict) => {
  let injector: Injector;
  let renderer: Renderer;
  const text = (): string => [renderer.toJSON()].flat().join();

  beforeEach(async () => {
    injector = createInjector();
    await act(async () => (renderer = create(null, { unstable_isConcurrent: true })));
  });

  async function render(...children: ReactNode[]): Promise<string> {
    const tree = h(InjectorProvider, { injector }, ...children);
    await act(async () => renderer.update(isStrict ? h(StrictMode, null, tree) : tree));
    return text();
  }

  test('a subtree keeps its objects from one render to the next, and disposes them on unmount', async () => {
    expect(await render(within(rules, h(Show), h(Show)))).toBe('basket 1,basket 1');
    expect(await render(within([...rules], h(Show)))).toBe('basket 1');
    expect(disposals()).toEqual([0]);
    await render();
    expect(disposals()).toEqual([1]);
    expect(injector.has<Basket>()).toBe(false);
  });

  test('other rules, or another parent, give another child and dispose the first', async () => {
    await render(within(rules, h(Show)));
    const others = bind(Basket).in(Singleton);
    expect(await render(within(others, h(Show)))).toBe('basket 2');
    expect(disposals()).toEqual([1, 0]);
    injector = createInjector();
    expect(await render(within(others, h(Show)))).toBe('basket 3');
    expect(disposals()).toEqual([1, 1, 0]);
  });

  test('siblings have objects of their own, even if they are one element', async () => {
    const element = within(rules, h(Show));
    const names = (await render(element, element, within(rules, h(Show)))).split(',');
    expect(names.sort()).toEqual(['basket 1', 'basket 2', 'basket 3']);
    expect(disposals()).toEqual([0, 0, 0]);
    await render();
    expect(disposals()).toEqual([1, 1, 1]);
  });

  test('an element that is mounted again gets new objects', async () => {
    const element = within(rules, h(Show));
    await render(element);
    await render();
    expect(await render(element)).toBe('basket 2');
    expect(disposals()).toEqual([1, 0]);
  });

  test('a subtree starts once when it mounts, and a start that fails is an error of its render', async () => {
    const log: string[] = [];
    await render(
      within(
        rules[0].onStart(() => log.push('start')).onStop(() => log.push('stop')),
        h(Show),
      ),
    );
    await render();
    expect(log).toEqual(['start', 'stop']);
    await expect(render(within(rules[0].onStart(() => Promise.reject(new Error('down')))))).rejects.toThrow('hook-failed');
  });

  test('a transient is kept from one render to the next', async () => {
    injector = createInjector(bind(Basket));
    expect(await render(h(Show))).toBe(await render(h(Show)));
  });

  test('effects and their cleanups never see a disposed object', async () => {
    const seen: number[] = [];
    function Effect(): null {
      const basket = useInject<Basket>();
      useEffect(() => (seen.push(basket.disposals), () => void seen.push(basket.disposals)), [basket]);
      return null;
    }
    await render(within(rules, within([], h(Effect))));
    await render();
    expect(new Set(seen)).toEqual(new Set([0]));
    expect(disposals()).toEqual([1]);
  });

  test.each([
    ['above', () => h(Suspense, { fallback: 'waiting' }, within(rules, h(Load)))],
    ['below', () => within(rules, h(Suspense, { fallback: 'waiting' }, h(Load)))],
  ])('with Suspense %s the provider, a component gets the object that it waited for', async (_, tree) => {
    expect(await render(tree())).toBe('waiting');
    await act(async () => (arrive(), await baskets[0].loaded));
    expect(text()).toBe('basket 1');
    expect(disposals()).toEqual([0]);
    await render();
    expect(disposals()).toEqual([1]);
  });

  test('with Suspense above the component that writes the provider, the tries come to an end', async () => {
    const Page = (): ReactElement => within(rules, h(Load));
    expect(await render(h(Suspense, { fallback: 'waiting' }, h(Page)))).toBe('waiting');
    arrive();
    for (let tries = 0; tries < 10 && text() === 'waiting'; tries++) await act(() => setTimeout(5));
    const shown = baskets.find((basket) => basket.name === text());
    expect(shown?.disposals).toBe(0);
    await render();
    expect(shown?.disposals).toBe(1);
  });

  test('a subtree keeps its objects while Suspense or Activity hides it', async () => {
    const tree = (mode: 'visible' | 'hidden', extra?: ReactNode): ReactElement =>
      h(Activity, { mode, children: h(Suspense, { fallback: 'waiting' }, within(rules, h(Show), extra)) });
    await render(tree('visible'));
    expect(await render(tree('visible', h(Load)))).toBe('waiting');
    expect(await render(tree('hidden'))).toBe('');
    expect(await render(tree('visible'))).toBe('basket 1');
    await render(tree('hidden'));
    expect(disposals()).toEqual([0]);
    await render();
    expect(disposals()).toEqual([1]);
  });
});

test('a hook or a subtree with no injector above it says so', () => {
  expect(() => renderToString(h(Show))).toThrow('useInject has no injector above it');
  expect(() => renderToString(within(rules))).toThrow('RulesProvider has no injector above it');
});

interface User {
  readonly name: string;
}

@injectable({ scope: RequestScope })
class Greeting {
  constructor(readonly user: User) {}
}

test("on a server, each request's scope gives its own objects, and disposes its subtrees", async () => {
  const injector = createInjector(bind<User>().suppliedBy(RequestScope));
  const page = within(
    rules,
    h(() => `${useInject<Greeting>().user.name}: ${useInject<Basket>().name}`),
  );
  const scopes = ['ada', 'bo'].map((name) => injector.openScope(RequestScope, supply<User>({ name })));
  expect(scopes.map((scope) => renderToString(h(InjectorProvider, { injector: scope }, page)))).toEqual([
    'ada: basket 1',
    'bo: basket 2',
  ]);
  await scopes[0].dispose();
  expect(disposals()).toEqual([1, 0]);
});

test('the collector disposes the child of a render that React has dropped, and not one that a server is still rendering', () => {
  const project = new Project({ 'src/console.d.ts': '' }, { types: ['node'], lib: ['ES2022', 'ESNext.Disposable', 'DOM'] });
  for (const name of ['@types', 'react', 'react-dom']) project.link(name);
  project.write({
    'src/main.ts': `
      import { setTimeout } from 'node:timers/promises';
      import { Suspense, createElement as h, use } from 'react';
      import { prerender } from 'react-dom/static';
      import { Singleton, bind, createInjector } from 'typekey';
      import { InjectorProvider, RulesProvider, useInject } from 'typekey/react';

      class Basket { [Symbol.dispose]() { console.log('disposed'); } }
      const injector = createInjector();
      const collect = async () => { for (let times = 0; times < 5; times++) await setTimeout(10).then(() => gc!()); };
      const collected = collect();
      function Late() {
        useInject<Basket>();
        use(collected);
        console.log('rendered');
        return null;
      }
      const page = h(RulesProvider, { rules: bind(Basket).in(Singleton) }, h(Suspense, null, h(Late)));
      const render = async () => void (await new Response((await prerender(h(InjectorProvider, { injector }, page))).prelude).text());
      // React remembers the context of its last render until it begins another.
      void render().then(() => prerender('another')).then(collect);`,
  });
  expect(project.compile()).toEqual([]);
  expect(project.node('--expose-gc', 'out/main.js').output).toBe('rendered\ndisposed\n');
});
