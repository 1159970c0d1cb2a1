// Adds typekey's plugin to the configs of bundlers.
import type { Changes } from './changes.js';
import { ConfigScript } from './scripts.js';
import type { Survey } from './survey.js';

/** Each tool, and the plugin that it takes. */
const TOOLS = { vite: 'vite', vitest: 'vite', rollup: 'rollup', webpack: 'webpack', esbuild: 'esbuild' };

function addPlugin({ ts }: Survey, file: string, text: string, specifier: string): string | undefined {
  const script = new ConfigScript(ts, file, text);
  const plugins = script.config && script.property(script.config, 'plugins');
  if (!script.config || /\b(import|const) typekey\b/.test(text)) return undefined;
  if (!plugins) script.prepend(script.config, 'plugins: [typekey()]');
  else if (ts.isArrayLiteralExpression(plugins)) script.prepend(plugins, 'typekey()');
  else return undefined;
  script.addImport('typekey', specifier);
  return script.toString();
}

/** Tells whether the project has a bundler. */
export function setUpBundlers(changes: Changes, found: Survey): boolean {
  const used = Object.entries(TOOLS).filter(([tool]) => found.has(tool) || found.configOf(tool));
  for (const [tool, plugin] of used) {
    const specifier = `typekey/${plugin}`;
    const what = `import typekey from '${specifier}', and put typekey() first in plugins`;
    const file = found.configOf(tool);
    if (file) changes.edit(file, what, (text) => (text.includes(specifier) ? text : addPlugin(found, file, text, specifier)));
    else if (plugin !== 'vite') changes.instructions.push(`Where you configure ${tool}, ${what}.`);
    // Vitest reads Vite's config if it has none of its own.
    else if (!found.configOf('vite') && !found.configOf('vitest') && (tool === 'vite' || !found.has('vite'))) {
      const text = `import typekey from '${specifier}';\n\nexport default { plugins: [typekey()] };\n`;
      changes.edit(`${tool}.config.mjs`, `create it, with the plugin ${specifier}`, () => text);
    }
  }
  return used.some(([tool]) => tool !== 'vitest');
}
