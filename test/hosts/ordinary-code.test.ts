// Code that tsc compiles, under the hosts that compile one file at a time.
import * as fs from 'node:fs';
import { Project } from '../support/project';

const REGISTER = ['--import', 'typekey/register'];
const JEST = { 'jest.config.json': { transform: { '\\.tsx?$': 'typekey/jest' }, cacheDirectory: '<rootDir>/.cache' } };
const jestIn = (project: Project) => project.node(require.resolve('jest/bin/jest'), '-i').output;
const level = (value: number) => ({ 'src/level.d.ts': `export declare const enum Level { Low = ${value}, Top = 'top' }` });

test.each(['commonjs', 'module'])('what only other files tell is heeded in a %s project', (type) => {
  const project = new Project(
    {
      'package.json': { name: 'app', type },
      ...level(-1),
      'src/shapes.ts': `export interface Shape {} export class Square {} export const enum Side { Left = 7 }`,
      'src/types.ts': `export type { Square as Hidden } from './shapes.js';`,
      'src/barrel.ts': `import { Shape } from './shapes.js';
        export { Shape as Form, Square, Side } from './shapes.js';
        export { Level } from './level.js';
        export { Hidden } from './types.js';
        export { Shape };
        export default Shape;`,
      'src/main.ts': `import { keyOf } from 'typekey';
        import { Level, Shape, Side, Square } from './barrel.js';
        const mark = (_: unknown) => {};
        @mark class Marked { constructor(_shape: Shape, _square: Square) {} }
        console.log(keyOf<Level.Top>() === keyOf<Level.Top>(), 1-Level.Low, Level['Top'].length, Side.Left, Marked.name);`,
    },
    { experimentalDecorators: true, emitDecoratorMetadata: true },
  );
  expect(project.node(...REGISTER, 'src/main.ts').output).toBe('true 2 3 7 Marked\n');
});

test('Node loads what the compiled program would', () => {
  const project = new Project(
    {
      'package.json': { name: 'app', imports: { '#side': { import: './src/left.mjs', require: './src/right.js' } } },
      'src/left.mts': `export const side = await Promise.resolve('left');`,
      'src/right.ts': `export const side = 'right';`,
      'src/events.ts': `export const own = true;`,
      'src/data.json': { size: 3 },
      'src/common.ts': `import { size } from '@/data.json';
        export const later = async () => [size, (await import('./left.mjs')).side, (await import('./right.js')).side];`,
      'src/main.mts': `import { side } from '#side';
        import * as events from 'events';
        import data from './data.json';
        import common = require('./common.js');
        import { later } from './common.js';
        console.log(side, 'own' in events, data.size, ...(await common.later()), later === common.later);`,
    },
    { baseUrl: 'src', paths: { '@/*': ['./*'] }, resolveJsonModule: true },
  );
  expect(project.node(...REGISTER, 'src/main.mts').output).toBe('left false 3 3 left right true\n');
});

test('a file that no tsconfig includes is compiled with the options of the nearest', () => {
  const project = new Project(
    { 'tools/main.ts': `const show = (...all: unknown[]) => console.log(all.length);\n@show class Old {}` },
    { experimentalDecorators: true },
  );
  expect(project.node(...REGISTER, 'tools/main.ts').output).toBe('1\n');
});

test('jest leaves alone the values of mocks, and has fresh enums and linked folders', () => {
  const part = (name: string) => ({
    [`shared/deep/${name}.ts`]: `import { injectable } from 'typekey'; @injectable() export class ${name} {}`,
  });
  const project = new Project({
    ...JEST,
    ...level(1),
    ...part('A'),
    'src/other.ts': `export const other = 'real';`,
    'src/main.test.ts': `import { discover } from 'typekey';
      import { Level } from './level.js';
      import { other } from './other.js';
      declare const test: any, jest: any;
      jest.unmock('typekey').mock('./other.js', () => ({ other: jest.requireActual('./other.js').other + '!' }));
      const path = jest.fn().mockReturnValue('./other.js');
      test('runs', () => console.log('got', other, path(), Level.Low, discover<object>('./shared/**').length));`,
  });
  fs.symlinkSync(project.path('shared'), project.path('src/shared'), 'junction');
  fs.symlinkSync(project.path('shared'), project.path('shared/deep/loop'), 'junction');
  expect(jestIn(project)).toContain('got real! ./other.js 1 1');
  expect(jestIn(project.write(part('B')))).toContain('got real! ./other.js 1 2');
  expect(jestIn(project.write(level(5)))).toContain('got real! ./other.js 5 2');
});
