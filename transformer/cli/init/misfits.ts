// The loaders and plugins that compile TypeScript for a bundler in a way that typekey's plugin can't work with.
import type { ConfigScript } from './config-script.js';
import type { PackageFacts } from './package-facts.js';

const TS_LOADER =
  "Install ts-patch and give ts-loader the option compiler: 'ts-patch/compiler', without transpileOnly. " +
  'Or use esbuild-loader in its place. Then run init again.';
const ROLLUP = 'Use rollup-plugin-esbuild in its place, and run init again.';

/** Each bundler, the package that does not fit, and the cure. */
const MISFITS = [
  ['webpack', 'ts-loader', TS_LOADER],
  ['rollup', '@rollup/plugin-typescript', ROLLUP],
  ['rollup', 'rollup-plugin-typescript2', ROLLUP],
] as const;

/** Parts of the names of the loaders and plugins that only strip types. */
const STRIPPERS = ['esbuild', 'swc', 'sucrase'];

/** Whether ts-loader runs the transformer itself, so that the plugin only has to watch. */
export const usesPatchedLoader = (script: ConfigScript): boolean =>
  script.mentions('ts-patch/compiler') && script.valuesOf('transpileOnly').every((value) => value.getText() === 'false');

/** The instruction for a config that has a misfit. One that package.json lists counts too, since the config may import its rules. */
export function misfitIn(facts: PackageFacts, tool: string, file: string, script: ConfigScript): string | undefined {
  const strips = STRIPPERS.some((name) => script.mentions(name));
  const misfit = MISFITS.find(([bundler, name]) => bundler === tool && (script.mentions(name) || (facts.has(name) && !strips)));
  return misfit && `${file} compiles with ${misfit[1]}, which typekey's plugin does not fit. ${misfit[2]}`;
}
