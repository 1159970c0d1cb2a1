// Makes typekey/jest the transform of TypeScript files. jest uses the first pattern that fits, ahead of any preset's.
import type { Changes } from './changes.js';
import { parseObject, setValue } from './json.js';
import { ConfigScript } from './scripts.js';
import type { Survey } from './survey.js';

const PATTERN = '\\.tsx?$';
const NAME = 'typekey/jest';

function editScript({ ts }: Survey, file: string, text: string): string | undefined {
  const script = new ConfigScript(ts, file, text);
  const { config } = script;
  if (!config || script.property(config, 'projects')) return undefined;
  const entry = `${script.quote(PATTERN)}: ${script.quote(NAME)}`;
  const transform = script.property(config, 'transform');
  if (!transform) script.prepend(config, `transform: { ${entry} }`);
  else if (!ts.isObjectLiteralExpression(transform)) return undefined;
  else {
    const same = script.property(transform, PATTERN);
    if (same) script.replace(same, script.quote(NAME));
    else script.prepend(transform, entry);
  }
  return script.toString();
}

export function setUpJest(changes: Changes, found: Survey): void {
  const own = found.configOf('jest');
  if (!own && !found.has('jest') && !found.manifest.jest) return;
  const file = own ?? 'package.json';
  changes.edit(file, `add ${JSON.stringify(PATTERN)}: "${NAME}" to jest's transform`, (text) => {
    if (text.includes(NAME)) return text;
    if (!file.endsWith('.json')) return editScript(found, file, text);
    const config = own ? parseObject(text) : (found.manifest.jest ?? {});
    if (typeof config !== 'object' || 'projects' in config) return undefined;
    const at = own ? [] : ['jest'];
    const edited = setValue(text, [...at, 'transform', PATTERN], NAME, 'transform' in config);
    // In a new config, keep jest from running the compiled tests too.
    return own || found.manifest.jest ? edited : setValue(edited, [...at, 'testMatch'], ['**/*.{test,spec}.{ts,tsx}']);
  });
  // This is what `npm init` writes.
  if (found.manifest.scripts?.['test']?.includes('no test specified'))
    changes.edit('package.json', 'use jest as the script "test"', (text) => setValue(text, ['scripts', 'test'], 'jest'));
}
