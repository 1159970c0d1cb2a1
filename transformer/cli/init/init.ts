// `typekey init`
import { setUpBundlers } from './bundlers.js';
import { Changes } from './changes.js';
import { setUpCompiler } from './compiler.js';
import { setUpJest } from './jest.js';
import { survey } from './survey.js';
import { setUpTsconfig } from './tsconfig.js';

export function init(): boolean {
  const found = survey();
  const changes = new Changes();
  const print = (heading: string, lines: readonly string[]): void => {
    if (lines.length) console.log([heading, ...lines].join('\n  '));
  };
  try {
    const projects = setUpTsconfig(changes, found);
    const emits = projects.some(({ config: { parsed } }) => !parsed.options.noEmit && !parsed.options.emitDeclarationOnly);
    setUpCompiler(changes, found, emits, setUpBundlers(changes, found));
    setUpJest(changes, found);
  } finally {
    print('Changed:', changes.made);
    print('Left for you to do:', changes.instructions);
  }
  if (!changes.made.length) console.log('Nothing was changed.');
  return true;
}
