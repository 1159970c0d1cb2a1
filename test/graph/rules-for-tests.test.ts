// Strict mode follows `drop`, `overrideHidden` and `mockUnbound`, and knows what was meant by a function or a class among the rules.
import { expectMarkedErrors } from '../support/marked-errors';
import { PLUGIN, Project } from '../support/project';

const HEAD = `import { bind, createInjector, drop, expose, injectable, intoSet, mockUnbound, override, overrideHidden, privateModule } from 'typekey';
interface Db { query(): void }
interface Mail { send(): void }
class Shop { constructor(readonly db: Db) {} }
declare const flag: boolean;
const db = bind<Db>().toValue({ query() {} });
const app = [db, bind(Shop)];
const hidden = privateModule([app, expose<Shop>()]);
`;

const strict = () => new Project({}, { plugins: [{ ...PLUGIN, checkGraph: 'strict' }] });

test.each(
  Object.entries({
    drop: `createInjector(override(app, [drop(db), bind<Db>().toFactory(() => ({ query() {} }))])).get<Shop>();
      createInjector(override(app, drop(db))); // error: missing-binding
      createInjector(override(app, drop<Db>())); // error: missing-binding
      createInjector(override(app, flag && drop<Db>())); // error: missing-binding
      createInjector(override(app, drop<Mail>())); // error: invalid-rule
      createInjector(override(app, drop(bind<Db>().toValue({ query() {} })))); // error: invalid-rule
      createInjector(override([flag && db], drop(db))); // error: invalid-rule
      createInjector(override([flag && intoSet<string>().toValue('a')], [drop<string[]>(), intoSet<string>().toValue('b')])); // error: invalid-rule
      createInjector(override(app, drop(app))).get<Db>(); // error: missing-binding
      createInjector(override(intoSet<Shop>().to(Shop), drop<Shop[]>())).get<Shop[]>();`,
    overrideHidden: `const needy = bind<Db>().toFactory((mail: Mail) => ({ query() {} }));
      createInjector(overrideHidden(privateModule([needy, bind(Shop), expose<Shop>()]), db)).get<Shop>();
      createInjector(overrideHidden(hidden, needy)); // error: missing-binding
      createInjector(overrideHidden(hidden, flag && needy)); // error: missing-binding
      createInjector(overrideHidden(hidden, drop<Db>())); // error: missing-binding
      createInjector(overrideHidden(hidden, db)).get<Db>(); // error: missing-binding`,
    mockUnbound: `@injectable() class Real { constructor(name: string) {} }
      const mocks = mockUnbound(() => ({}));
      createInjector([bind(Shop), mocks]).get<Real>();
      createInjector([bind(Real), mocks]); // error: missing-binding
      createInjector([bind(Shop), flag && mocks]); // error: missing-binding
      createInjector(mocks).get<Db[]>(); // error: missing-binding`,
  }),
)('%s', (_, main) => expectMarkedErrors(strict(), { 'src/main.ts': HEAD + main }));

test.each([
  ['storage', 'storage is a function, not a module', 'Call it: storage().'],
  ['Shop', 'Shop is a class, not a rule', 'Bind it: bind(Shop).'],
])('%s among the rules gets its cure', (item, summary, cure) => {
  const errors = strict()
    .write({ 'src/main.ts': `${HEAD}const storage = () => [db];\ncreateInjector([${item}]);` })
    .compile()
    .filter((each) => each.includes('typekey('));
  expect(errors).toEqual([`src/main.ts:10 typekey(invalid-rule): ${summary}\n  ${cure}`]);
});
