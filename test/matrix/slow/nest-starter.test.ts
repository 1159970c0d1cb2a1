import * as fs from 'node:fs';
import * as path from 'node:path';
import { eventually } from '../../support/processes';
import { Consumer, NPM_INSTALL } from '../consumer';
import { greeter, newestNode, serve } from './starters';

const withExtensions = (files: Record<string, string>) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, text.replace(`'./name'`, `'./name.js'`)]));

const APP = {
  ...withExtensions(greeter('src')),
  // The starter's own module reports to a service of Nest's, which a test must not call.
  'src/app.module.ts': `import { Module } from '@nestjs/common';
    import { createInjector } from 'typekey';
    import { toNest } from 'typekey/nest';
    import { AppController } from './app.controller.js';
    import { AppService } from './app.service.js';
    import { Greeter } from './greeter.js';
    const injector = createInjector();
    const service = { provide: AppService, useValue: { getHello: () => injector.get<Greeter>().greet() + ' ' + typeof toNest } };
    @Module({ controllers: [AppController], providers: [service] })
    export class AppModule {}`,
  'src/main.ts': `import { NestFactory } from '@nestjs/core';
    import { AppModule } from './app.module.js';
    const app = await NestFactory.create(AppModule, { logger: false });
    await app.listen(0, '127.0.0.1');
    console.log(await app.getUrl());`,
};

let app: Consumer;
beforeAll(() => {
  app = Consumer.fromTemplate('@nestjs/cli@12 new app --skip-install --skip-git -p npm --strict', '', newestNode());
  expect(app.succeeds('typekey init')).not.toMatch(/Scripts? .*"(build|start|test)/);
  app.succeeds(NPM_INSTALL);
});
beforeEach(() => void app.write(APP));

test('init adds no config that nothing runs', () => {
  expect(fs.readdirSync(app.root).filter((name) => name.startsWith('vite.'))).toEqual([]);
  expect(app.succeeds('npm test')).toContain('1 passed');
});

test('an edit reaches the running server', async () => {
  await using server = await serve(app, 'nest start --watch');
  expect(await server.get('/')).toBe('hello Ann 1 function');
  app.write(withExtensions(greeter('src', 'howdy')));
  const [url] = await server.prints(/http:\/\/127\.0\.0\.1:\d+/);
  await eventually(async () => (await fetch(url)).text(), 'howdy Ann 1');
});

test('a production install serves', async () => {
  app.succeeds('npm run build');
  await using server = await serve(app.deployed('dist'), 'node dist/main.js');
  expect(await server.get('/')).toBe('hello Ann 1 function');
});

test('another version of TypeScript, which is not patched, fails the build', () => {
  app.succeeds(`${NPM_INSTALL} --save-dev typescript@6.0.2`);
  expect(app.fails('nest build')).toContain('Run npx ts-patch install');
  app.succeeds('ts-patch install && nest build');
  expect(app.read('dist/greeter.js')).toContain('typekey-runtime/emitted');
});

test('a library switches the builder to Rspack, which init sets up', async () => {
  app.succeeds(`nest g library kit --prefix @app && ${NPM_INSTALL} --save-dev @rspack/core webpack-node-externals`);
  expect(app.succeeds('typekey init')).toContain('rspack.config.js');
  app.succeeds('npm run build');
  await using server = await serve(app, `node ${path.join('dist', 'main.js')}`);
  expect(await server.get('/')).toBe('hello Ann 1 function');
});
