import { isDeclaration, isInstalled, isOwnJavaScript, isSource } from '../../transformer/hosts/file-names';

const KINDS = { isSource, isDeclaration, isInstalled, isOwnJavaScript };

test.each([
  ['src/a.ts', 'isSource'],
  ['src/a.d.mts', 'isDeclaration'],
  ['src/a.d.css.ts', 'isDeclaration'],
  ['conf.d.old/a.ts', 'isSource'],
  ['src/a.jsx', 'isOwnJavaScript'],
  ['node_modules/a/index.js', 'isInstalled'],
  ['my_node_modules/a.js', 'isOwnJavaScript'],
])('%s is told by its name, on Windows too', (name, kind) => {
  for (const file of [`/app/${name}`, `C:/app/${name}`, `c:\\app\\${name.replaceAll('/', '\\')}`])
    expect(Object.entries(KINDS).flatMap(([each, fits]) => (fits(file) ? [each] : []))).toEqual([kind]);
});
