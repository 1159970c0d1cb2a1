// The sample program for a page: it exports its text, and is written as the templates' tsconfigs want it.
import { PROGRAM } from '../../support/far-type';

/** `text`, of `src/text.ts`, is `key=Apple`. Without the binding, line 6 of that file is an error. */
export const PAGE_PROGRAM = {
  'src/far.ts': PROGRAM['src/far.ts'],
  'src/rules.ts': PROGRAM['src/rules.ts'],
  'src/near.ts': `import type { Chosen } from './far';\nexport type Item = Chosen;\n`,
  'src/service.ts': `import { type Key, type Named, inject, injectable } from 'typekey';
import type { Item } from './near';

@injectable()
export class Service {
  readonly key = inject<Key<Item>>();
  readonly label = inject<Named<string, 'label'>>();
}
`,
  'src/text.ts': `import { createInjector } from 'typekey';
import { rules } from './rules';
import './service'; import type { Service } from './service';

const injector = createInjector(rules);
const { label, key } = injector.get<Service>();
export const text = \`\${label}=\${key}\`;
`,
};

export const MISSING_IN_TEXT = /text\.ts\(6,\d+\).*typekey\(missing-binding\)/;
