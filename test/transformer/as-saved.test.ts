// Sources and configs as people save them.
import { UNCHECKED, project } from '../support/compiling';
import { tsconfig } from '../support/project';

const source = (name: string) => `import { createInjector, inject, injectable, keyOf } from 'typekey';
// Größe, 大小, 🙂
/**
 * @key pinned.${name}
 */
interface Pinned { p: 1 }
@injectable() class Größe<T> { key = keyOf<T>(); }
@injectable() class 店 { size = inject<Größe<Pinned>>(); }
console.log(createInjector().get<店>().size.key.id, keyOf<店>().id, keyOf<\`a
b\`>().id);
`;
const says = (name: string, path = name) => `pinned.${name} app:${path}#店 "a\\nb"`;
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
const crlf = (text: string) => text.replaceAll('\n', '\r\n');

test('encodings, line ends, file names and extensions', () => {
  const subject = project({
    'package.json': `\ufeff${crlf('{\n"name": "app"\n}\n')}`,
    'config/base one.json': utf16(JSON.stringify(tsconfig({ ...UNCHECKED, jsx: 'react', rootDir: '../src', outDir: '../out' }))),
    'tsconfig.json': `\ufeff${crlf('{\n// A comment\n"extends": "./config/base one.json",\n"include": ["src",],\n}')}`,
    'src/bom.ts': `\ufeff${source('bom')}`,
    'src/crlf.ts': crlf(source('crlf')),
    'src/le.ts': utf16(source('le')),
    'src/be.ts': utf16(source('be')).swap16(),
    'src/my dossie\u0301/a b.ts': source('spaces'),
    'src/view.tsx': source('view'),
    'src/common.cts': source('common'),
    'src/main.mts': `
      import './bom.js'; import './crlf.js'; import './le.js'; import './be.js';
      import './my dossie\u0301/a b.js'; import './view.js'; import './common.cjs';
      ${source('main')}`,
  });
  expect(subject.run('out/main.mjs')).toEqual([
    ...['bom', 'crlf', 'le', 'be'].map((name) => says(name)),
    says('spaces', 'my%20dossi\u00e9/a%20b'),
    ...['view', 'common', 'main'].map((name) => says(name)),
  ]);
});

test.each([
  { target: 'ES2015', module: 'CommonJS' },
  { target: 'ES2016', module: 'UMD', moduleResolution: 'Node10' },
  { target: 'ES2020', experimentalDecorators: true, useDefineForClassFields: true },
  { target: 'ES2022', useDefineForClassFields: false, isolatedModules: true, removeComments: true },
  { target: 'ESNext', module: 'NodeNext' },
])('options: %j', (options) => {
  expect(project({ 'src/main.ts': source('main') }, options).run()).toEqual([says('main')]);
});

test('an .mts file is ESM even where the module option says CommonJS', () => {
  expect(project({ 'src/main.mts': source('main') }, { module: 'CommonJS' }).run('out/main.mjs')).toEqual([says('main')]);
});
