// Nuxt writes its tsconfig files itself, and bundles twice: with Vite, and its server with Rollup. So all goes in its own config.
import type { Changes } from './changes.js';
import { ConfigScript } from './config-script.js';
import { type PackageFacts, textOf } from './package-facts.js';
import { compilesNothing } from './tools.js';

const STEPS = [
  "import typekey from 'typekey/vite' and typekeyForNitro from 'typekey/rollup', and add these settings:",
  'vite: { plugins: [typekey()] },',
  'nitro: { rollupConfig: { plugins: [typekeyForNitro()] }, typescript: { tsConfig } },',
  'typescript: { tsConfig, sharedTsConfig: tsConfig },',
].join(' ');
const CONSTANT =
  "const tsConfig = { compilerOptions: { plugins: [{ name: 'typekey/editor' }, { transform: 'typekey/transformer', checkGraph: 'strict', loadTypeImports: false }] } };";

/** Tells whether the project uses Nuxt. */
export function setUpNuxt(changes: Changes, facts: PackageFacts): boolean {
  const commands = facts.commands.filter(({ tool, args }) => tool === 'nuxt' && !compilesNothing(tool, args));
  const file = facts.configOf('nuxt');
  if (!commands.length && !file) return false;
  const script = new ConfigScript(facts.ts, file ?? '', textOf(file ?? ''));
  if (script.calls('typekey/vite') && script.calls('typekey/rollup')) changes.accountFor(commands);
  else changes.instruct(`In ${file ?? 'nuxt.config.ts'}, ${STEPS} Above them, declare: ${CONSTANT}`, commands);
  return true;
}
