import { init, leftFor, manifest } from './run-init';

const LINE = 'preload = ["typekey/register"]';
const withBunfig = (text: string): Record<string, string> =>
  init({ ...manifest({ scripts: { test: 'bun test' } }), 'bunfig.toml': text });

test.each([
  ['', `${LINE}\n\n[test]\n${LINE}\n`],
  ['[install]\r\nexact = true\r\n', `${LINE}\r\n[install]\r\nexact = true\r\n\r\n[test]\r\n${LINE}\r\n`],
  [
    'preload = ["./a.ts"]\n[test] # Ours.\ncoverage = true\n',
    `preload = ["typekey/register", "./a.ts"]\n[test] # Ours.\n${LINE}\ncoverage = true\n`,
  ],
])('bunfig.toml: %j', (before, after) => expect(withBunfig(before)['bunfig.toml']).toBe(after));

test.each(['preload = "./a.ts"\n', 'test.coverage = true\n'])('%j is left as it is, with the line to add', (text) => {
  const files = withBunfig(text);
  expect(files['bunfig.toml']).toBe(text);
  expect(leftFor(files, 'test')).toEqual([`Script "test": In bunfig.toml, add ${LINE}, both at the top and under [test]`]);
});
