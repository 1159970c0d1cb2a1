// A program whose key comes from a type two imports away, and whose binding comes from another file.

export const far = (chosen: 'Apple' | 'Pear') => ({
  'src/far.ts': `export interface Apple { apple: 1 }\nexport interface Pear { pear: 1 }\nexport type Chosen = ${chosen};\n`,
});

/** With `any`, line 6 is an error. */
export const service = (type = 'string') => ({
  'src/service.ts': `import { type Key, type Named, injectable, keyOf } from 'typekey';
import type { Item } from './near.js';

@injectable()
export class Service {
  readonly other = keyOf<${type}>();
  constructor(readonly key: Key<Item>, readonly label: Named<string, 'label'>) {}
}
`,
});

/** Without the binding, line 6 of main.ts is an error. */
export const rules = (bound = true) => ({
  'src/rules.ts': `import { type Named, bind } from 'typekey';\nexport const rules = [bind<Named<string, '${bound ? 'label' : 'other'}'>>().toValue('key')];\n`,
});

export const REFUSAL = /service\.ts\(6,\d+\).*typekey\(unresolved-type\)/;
export const MISSING = /main\.ts\(6,\d+\).*typekey\(missing-binding\): nothing provides Named<string, "label">/;

/** Prints `key=Apple`. It names `Service` only as a type, so typekey has to load its module. */
export const PROGRAM = {
  ...far('Apple'),
  ...service(),
  ...rules(),
  'src/near.ts': `import type { Chosen } from './far.js';\nexport type Item = Chosen;\n`,
  'src/main.ts': `import { createInjector } from 'typekey';
import { rules } from './rules.js';
import type { Service } from './service.js';

const injector = createInjector(rules);
const { label, key } = injector.get<Service>();
console.log(\`\${label}=\${key}\`);
`,
};

/** Prints `key=Apple compiled`: an injector that is made of rows is a plain object. Only its own code has the key of `Item`. */
export const COMPILED_MAIN = `import { Singleton, bind, createInjector } from 'typekey';
import { rules } from './rules.js';
import type { Service } from './service.js';

class Lone {}
const injector = createInjector([rules, bind(Lone).in(Singleton)]);
const { label, key } = injector.get<Service>();
const isCompiled = injector.constructor === Object && injector.get<Lone>() === injector.get<Lone>();
console.log(\`\${label}=\${key} \${isCompiled ? 'compiled' : 'linked'}\`);
`;
