// What can't be compiled is a build error, and rules that the build did not foresee are an error at creation.
import { expectMarkedErrors } from '../support/marked-errors';
import { PLUGIN } from '../support/project';
import { IMPORTS, projectOf } from './programs';

test.each(
  Object.entries({
    'rules that need the linker': `createInjector([
        onMissing(() => false), // error: not-compilable
        mockUnbound(() => ({})), // error: not-compilable
        onBinding(() => {}), // error: not-compilable
      ]);`,
    inspect: `const injector = createInjector();
      inspect(injector); // error: not-compilable
      // typekey-ignore
      inspect([]);`,
    'an extension': `import { defineRule } from 'typekey/extension';
      const described = defineRule({ extension: { name: 'a' } }, () => []); // error: not-compilable
      const opaque = defineRule({ extension: { name: 'b' } }); // error: not-compilable
      createInjector([described, opaque]);`,
    'a condition that moves a home': `interface Tenant {}
      @injectable({ scope: Singleton }) class Cache { constructor(tenant: Tenant) {} }
      const root = createInjector(bind<Tenant>().toValue({}));
      root.child(flag('a') && bind<Tenant>().toValue({})).get<Cache>(); // error: not-compilable`,
    'a key that only run time knows, and a fault that is silenced': `@injectable() class Hen { constructor(egg: Hen) {} }
      const injector = createInjector();
      injector.has(keyOf<string>().named(String(Math.random()))); // error: not-compilable
      // typekey-ignore
      injector.get<Hen>(); // error: not-compilable`,
    'a child that is silenced': `const injector = createInjector();
      // typekey-ignore
      injector.child([]); // error: not-compilable`,
    'a wrong graph has only its own error': `class Shop { constructor(when: Date) {} }
      createInjector(bind(Shop)).child([]); // error: missing-binding`,
  }),
)('%s', (_, main) => expectMarkedErrors(projectOf({}), { 'src/main.ts': IMPORTS + main }));

test('a rule is refused in its own file, and the injector throws if a host runs it all the same', () => {
  const project = projectOf({
    'src/rules.ts': `import { onMissing } from 'typekey';\nexport const rules = onMissing(() => false);`,
    'src/main.ts': `import { createInjector } from 'typekey'; import { rules } from './rules.js'; createInjector(rules);`,
  });
  expect(project.compile()).toEqual([
    'src/rules.ts:2 typekey(not-compilable): onMissing makes rules while the program runs.\n' +
      '  To leave this injector to the linker, as in a test, put // typekey-ignore before its createInjector.',
  ]);
  expect(project.node('out/main.js').output).toContain('invalid-rule: the build did not foresee this injector');
});

test('compile needs strict mode', () => {
  expect(projectOf({}, { ...PLUGIN, compile: true }).compile()).toEqual([expect.stringContaining('Add "checkGraph": "strict".')]);
});

test.each([
  ['one rule too many', 'rules.push(extra)'],
  ['one too few', 'rules.shift()'],
  ['another in its place', 'rules[0] = extra'],
  ['two that exclude each other', 'rules.push(yes, no)'],
  ['something that is no rule', 'rules.push({})'],
])('%s fails creation', (_, change) => {
  const project = projectOf({
    'src/rules.ts': `${IMPORTS}export const [extra, yes, no] = [bind<Date>().toValue(new Date()), bind<number>().toValue(1), bind<number>().toFactory(() => 2)];
      export const rules = [bind<string>().toValue(''), flag('a') ? yes : no];`,
    'src/main.ts': `${IMPORTS}import { rules } from './rules.js'; await show(() => createInjector(rules).get<number>());`,
    'stale.js': `import { extra, no, rules, yes } from './out/rules.js'; ${change}; await import('./out/main.js');`,
  });
  expect(project.run()).toEqual(['2']);
  expect(project.node('stale.js').output).toBe('InjectionError invalid-rule undefined\n');
});

test("an interceptor's matcher is run, so what the build could not see is found at creation", () => {
  const project = projectOf({
    'src/main.ts': `${IMPORTS}@injectable({ scope: RequestScope }) class Tx { invoke(call: Invocation) { return call.proceed(); } }
      class Pool { take() {} }
      await show(() => createInjector([bind(Pool).in(Singleton), intercept(() => true).with(Tx)]));`,
  });
  expect(project.run()).toEqual(['InjectionError captive-dependency undefined']);
});
