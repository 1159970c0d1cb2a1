// Classes for tests to mock: two of the project's own, and one of a compiled library.
import { type Files, Project } from './project';

/** `who()` gives `'real'`, and nothing in an automatic mock. */
export const markedClass = (name: string, members = '') =>
  `import { Singleton, injectable } from 'typekey';
  @injectable({ scope: Singleton }) export class ${name} { ${members} who(): string | undefined { return 'real'; } }`;

export const MAIL_AND_APP = {
  'src/mail.ts': markedClass('Mail'),
  'src/app.ts': `import type { Mail } from './mail.js';\n${markedClass('App', 'constructor(readonly mail: Mail) {}')}`,
};

/** The package `post`, compiled and installed. It exports `Post`. */
export function installedLibrary(): Files {
  const manifest = { name: 'post', main: 'out/index.js', peerDependencies: { typekey: '*' } };
  const library = new Project({ 'package.json': manifest, 'src/index.ts': markedClass('Post') }, { declaration: true });
  expect(library.compile()).toEqual([]);
  const names = ['package.json', 'out/index.js', 'out/index.d.ts'];
  return Object.fromEntries(names.map((name) => [`node_modules/post/${name}`, library.read(name)]));
}
