// The adapter with each major version of React, whose effects and Suspense differ.
import { tsconfig } from '../support/project';
import { Consumer } from './consumer';

const PROGRAM = `
  import 'global-jsdom/register';
  import { setTimeout } from 'node:timers/promises';
  import { type ReactNode, StrictMode, Suspense } from 'react';
  import { createRoot } from 'react-dom/client';
  import { Singleton, bind, createInjector } from 'typekey';
  import { InjectorProvider, RulesProvider, useInject } from 'typekey/react';

  const events: string[] = [];

  class Basket {
    isLoaded = false;
    readonly loading = setTimeout(5).then(() => (this.isLoaded = true));
  }

  const rules = bind(Basket).in(Singleton).onStart(() => events.push('start')).onStop(() => events.push('stop'));
  const injector = createInjector();
  const never = new Promise(() => {});

  const Show = () => <>{useInject(Basket) && 'basket'}</>;
  const Hang = (): ReactNode => { throw never; };
  function Load() {
    const basket = useInject(Basket);
    if (!basket.isLoaded) throw basket.loading;
    return <>loaded</>;
  }
  const Page = ({ children }: { children: ReactNode }) => <RulesProvider rules={rules}>{children}</RulesProvider>;

  async function until(condition: () => boolean) {
    for (let tries = 0; tries < 1000 && !condition(); tries++) await setTimeout(10);
  }

  /** Renders each tree until it shows its text, and then nothing. */
  async function show(name: string, ...steps: [ReactNode, string][]) {
    const element = document.createElement('div');
    const root = createRoot(element);
    const seen = [];
    for (const [tree, text] of steps) {
      root.render(<StrictMode><InjectorProvider injector={injector}><Suspense fallback="waiting">{tree}</Suspense></InjectorProvider></StrictMode>);
      await until(() => element.textContent === text && events.includes('start'));
      seen.push(element.textContent, ...events);
    }
    root.render(null);
    await until(() => events.includes('stop'));
    console.log([name, ...seen, 'gone', ...events.splice(0)].join(', '));
  }

  await show('mounts', [<Page><Show /></Page>, 'basket']);
  await show('hidden', [<Page><Show /></Page>, 'basket'], [<Page><Show /><Hang /></Page>, 'waiting']);
  await show('suspends', [<Page><Load /></Page>, 'loaded']);`;

test.each([18, 19])('React %i', (version) => {
  const react = ['react', 'react-dom', '@types/react', '@types/react-dom'].map((name) => `${name}@${version}`).join(' ');
  const project = Consumer.install(`${react} jsdom@26 global-jsdom@26 typescript@5.9.3 ts-patch@3.3.0 @types/node@20`).write({
    'package.json': { name: 'app', type: 'module' },
    'tsconfig.json': tsconfig({ types: ['node'], lib: ['ES2022', 'DOM'], jsx: 'react-jsx' }),
    'src/main.tsx': PROGRAM,
  });
  expect(project.succeeds('tspc && node out/main.js').trim().split('\n')).toEqual([
    'mounts, basket, start, gone, start, stop',
    'hidden, basket, start, waiting, start, gone, start, stop',
    'suspends, loaded, start, gone, start, stop',
  ]);
});
