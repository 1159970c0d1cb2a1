import { init, leftFor, leftIn, manifest, scriptsIn } from './run-init';

const unknown = (tool: string): string => `init can't tell whether ${tool} compiles TypeScript.`;
const skips = (tool: string): string => `${tool} skips the transformer. `;

/** Each line, and a part of the instruction that names its script. */
const ROWS: readonly (readonly [line: string, left: string | null])[] = [
  ['nest build -b swc', "Nest's swc builder skips the transformer."],
  ['nest start --webpack', "Nest's webpack builder skips the transformer."],
  ['tsup src/main.ts --no-config', 'Have tsup read a config file.'],
  ['npx parcel@latest build', skips('parcel')],
  ['ts-node-dev --transpile-only src/main.ts', skips('ts-node-dev')],
  ['tsnd src/main.ts', skips('ts-node-dev')],
  ['ts-node -T -C ts-patch/compiler src/main.ts', skips('ts-node')],
  ['TS_NODE_TRANSPILE_ONLY=1 ts-node -C ts-patch/compiler src/main.ts', skips('ts-node')],
  ['ts-node -C ts-patch/compiler src/main.ts', null],
  ['cross-env NODE_ENV=production babel src -d out --extensions ".ts,.tsx"', 'Have babel read a config file.'],
  ['tsc --noEmit && swc src -d out', skips('swc')],
  ['esbuild src/main.ts --bundle', skips('esbuild')],
  ['next build --webpack', "import typekey from 'typekey/webpack'"],
  ['bun test', null],
  ['bun run src/main.ts', null],
  ['bun build src/main.ts', skips('bun build')],
  ['yarn rspack build', 'Have rspack read a config file.'],
  ['pnpm rolldown src/main.ts', 'Have rolldown read a config file.'],
  ['node --experimental-strip-types --test', skips('node')],
  ['node src\\main.ts', skips('node')],
  ['node --import tsx src/main.ts', skips('tsx')],
  ['NODE_OPTIONS="--loader=ts-node/esm" node src/main.ts', skips('ts-node')],
  ['c8 --reporter lcov mocha -r @swc-node/register', skips('@swc-node/register')],
  ['nodemon --exec tsx src/main.ts', skips('tsx')],
  ['nodemon src/main.ts', skips('nodemon')],
  ['node --import typekey/register --test src/a.test.ts', null],
  ['export NODE_OPTIONS="--import typekey/register" && mocha', null],
  ['npm run serve', skips('tsx')],
  ['yarn serve', skips('tsx')],
  ['concurrently "npm:ser*"', skips('tsx')],
  ['run-s -s ser*', skips('tsx')],
  ['npm run hooked', skips('swc')],
  ['pnpm -r build', 'Run init in each package'],
  ['npm run build --workspaces', 'Run init in each package'],
  ['cd app && npm run serve', 'Run init in each package'],
  ['turbo run build', 'Run init in each package'],
  ['wrangler dev', skips('wrangler')],
  ['tsc --noEmit && wrangler deploy', skips('wrangler')],
  ['wrangler types', null],
  ['make all', unknown('make')],
  ['typekey build && gulp', unknown('gulp')],
  ['nest deploy', unknown('nest')],
  ['constructor "unclosed', unknown('constructor')],
  ['node out/main.js', null],
  ['next start', null],
  ['rimraf out && eslint .', null],
];

describe('a script that skips the transformer is named, and left as it is', () => {
  const scripts = Object.fromEntries(ROWS.map(([line], at) => [`any:${at}`, line]));
  let files: Record<string, string>;
  beforeAll(() => {
    files = init(manifest({ scripts: { ...scripts, serve: 'tsx src/main.ts', prehooked: 'swc src', hooked: 'echo' } }));
  });
  test.each(ROWS.map(([line, left], at) => [line, left, `any:${at}`] as const))('%s', (line, left, script) => {
    expect(scriptsIn(files)[script]).toBe(line);
    expect(leftFor(files, script)).toEqual(left ? [expect.stringContaining(left)] : []);
  });
});

test('the whole report', () => {
  const scripts = { build: 'tsc --noEmit', start: 'node out/main.js', dev: 'tsx watch src/main.ts', test: 'tsx --test' };
  expect(leftIn(init(manifest({ scripts })))).toEqual([
    'Scripts "dev", "test": tsx skips the transformer. Run the sources with node --import typekey/register in its place.',
    'Script "build": init found nothing that runs the transformer. Have any code that uses typekey compiled by typekey build, ' +
      "by one of typekey's bundler plugins, or by node --import typekey/register.",
  ]);
});
