// An example of each export of `typekey/extension`, for docs/api. A comment after a `console.log` is what that prints.
import {
  type Class,
  type Factory,
  InjectionError,
  type Provider,
  type Reified,
  bind,
  createInjector,
  forAll,
  injectable,
  injected,
  inspect,
  keyOf,
} from 'typekey';
import {
  type BindingStatement,
  type ClassesOf,
  type ConstructorOf,
  type Dependency,
  type Explicit,
  type Extension,
  type Fault,
  type Layer,
  Node,
  type ParametersOf,
  type Plan,
  type ProductOf,
  type Settings,
  type SignatureOf,
  Singleton,
  type Site,
  type Statement,
  type Supplier,
  type Survey,
  argumentsOf,
  bindingIn,
  bindings,
  canonicalKey,
  classPlan,
  covers,
  defineRule,
  describe,
  factoryPlan,
  fail,
  faultPlan,
  find,
  flatten,
  genericKey,
  given,
  invalidRule,
  isBuiltIn,
  isOpen,
  keyword,
  membersOf,
  nodeOf,
  notTransformed,
  plan,
  requiredKey,
  serves,
  shared,
  survey,
  unbound,
  withClass,
} from 'typekey/extension';

// Example: defineRule, Extension, Statement
{
  interface Constant extends Statement {
    value: unknown;
  }
  const constants: Extension<Constant> = {
    name: 'constant',
    serve(key, layer) {
      const [statement] = layer.about(constants, key);
      return (
        statement &&
        new Node(
          key,
          layer,
          plan([], () => statement.value),
        )
      );
    },
  };
  const constant = <T>(value: T, key?: Reified<T>) =>
    defineRule<Constant>({ extension: constants, key, value }, () => bind<T>().toValue(value));

  console.log(createInjector(constant<number>(80)).get<number>()); // 80
}

// Example: Layer
{
  const needsPort: Extension = {
    name: 'needs-port',
    open: ({ site }, layer: Layer) => layer.require({ key: keyOf<number>(), role: 'the port', site }),
  };
  console.log(inspect(defineRule({ extension: needsPort })).problems[0].code); // missing-binding
}

// Example: Node, Settings
{
  const settings: Settings = { scope: Singleton, origin: 'explicit' };
  const startTime: Extension = {
    name: 'start-time',
    serve: (key, layer) =>
      key === keyOf<Date>()
        ? new Node(
            key,
            layer,
            plan([], () => new Date()),
            settings,
          )
        : undefined,
  };

  const injector = createInjector(defineRule({ extension: startTime }));
  console.log(injector.get<Date>() === injector.get<Date>()); // true
}

// Example: plan, Dependency
{
  const port: Dependency = { key: keyOf<number>(), role: 'the port' };
  const address = plan([port], ([value]) => `localhost:${value}`);
  const addresses: Extension = {
    name: 'address',
    serve: (key, layer) => (key === keyOf<string>() ? new Node(key, layer, address) : undefined),
  };

  const injector = createInjector([bind<number>().toValue(80), defineRule({ extension: addresses })]);
  console.log(injector.get<string>()); // localhost:80
}

// Example: Plan, Supplier
{
  const freezing: Extension = {
    name: 'freeze',
    revise: (original): Plan => ({
      ...original,
      build(suppliers, enter, subclass): Supplier {
        const make = original.build(suppliers, enter, subclass);
        return (store) => Object.freeze(make(store));
      },
    }),
  };

  const injector = createInjector([bind<Date>().toFactory(() => new Date()), defineRule({ extension: freezing })]);
  console.log(Object.isFrozen(injector.get<Date>())); // true
}

// Example: bindings, BindingStatement
{
  const key = keyOf<number>();
  const rule = defineRule<BindingStatement>({ extension: bindings, key, provides: key, plan: plan([], () => 80) });
  console.log(createInjector(rule).get<number>()); // 80
}

// Example: unbound, nodeOf
{
  const lastResorts: Extension<BindingStatement> = {
    name: 'last-resort',
    fallback: (key, layer) => layer.about(lastResorts, key).map((statement) => nodeOf(statement, layer))[0],
  };
  function lastResort<T>(filled?: Reified<T>, site?: Site) {
    const key = given(filled, 'lastResort');
    return unbound<T>({ extension: lastResorts, key, provides: key, site });
  }

  console.log(createInjector(lastResort<number>().toValue(80)).get<number>()); // 80
}

// Example: factoryPlan, ParametersOf
{
  const needsOf = (factory: Factory<unknown>, parameters?: ParametersOf) => factoryPlan(factory, parameters!).dependencies;

  const [{ name, key }] = needsOf((port: number) => port + 1);
  console.log(`${name}: ${key}`); // port: number
}

// Example: withClass, classPlan, ConstructorOf
{
  const planOf = (type: Class<unknown>, description?: ConstructorOf, site?: Site) =>
    withClass(type, description, site, classPlan);
  class Server {
    constructor(readonly port: number) {}
  }

  const [{ name, key }] = planOf(Server).dependencies;
  console.log(`${name}: ${key}`); // port: number
}

// Example: ProductOf
{
  const planOf = (type: Class<unknown>, description?: ProductOf, site?: Site) => withClass(type, description, site, classPlan);
  type Cents = number;
  class Invoice {
    constructor(readonly amount: Cents) {}
  }

  console.log(`${planOf(Invoice).dependencies[0].key}`); // number
}

// Example: SignatureOf
{
  const signatureOf = <F>(signature?: SignatureOf<F>) => signature!;
  interface Shop {
    buy(item: string): void;
  }

  const [method, [[key, name]]] = signatureOf<Shop>();
  console.log(`${method}(${name}: ${key})`); // buy(item: string)
}

// Example: ClassesOf
export interface Command {
  usage: string;
}
@injectable()
export class Help implements Command {
  usage = 'help';
}

const namesIn = <T>(glob: string, classes?: ClassesOf<T>) => classes!.map(([key]) => key.name);
console.log(namesIn<Command>('./*.ts').join()); // Help

// Example: Explicit
{
  const written = <T>(value: T, key?: Explicit<T>) => key?.name ?? 'inferred';
  console.log(written<number>(80), written(80)); // number inferred
}

// Example: Site
{
  const here = (site?: Site) => site!;
  console.log(/\.ts:\d+$/.test(here())); // true
}

// Example: given
{
  const typeName = <T>(key?: Reified<T>) => given(key, 'typeName').name;
  console.log(typeName<Date>()); // Date
}

// Example: notTransformed
{
  const here = (site?: Site) => site ?? notTransformed('here');
  try {
    // The transformer does not see this call, so nothing fills `site`.
    Reflect.apply(here, undefined, []);
  } catch (error) {
    console.log((error as InjectionError).problems[0].code); // not-transformed
  }
}

// Example: fail, Fault
{
  const fault: Fault = ['provision-failed', 'the port is taken', 'Choose another.'];
  try {
    fail(fault, keyOf<number>());
  } catch (error) {
    console.log(error instanceof InjectionError && error.message.split('\n')[0]); // provision-failed: the port is taken
  }
}

// Example: faultPlan, invalidRule
{
  const key = keyOf<number>();
  const broken = faultPlan(invalidRule('src/app.ts:12', 'a port must be positive', 'Use 80.'));

  const { problems } = inspect(defineRule<BindingStatement>({ extension: bindings, key, provides: key, plan: broken }));
  console.log(problems[0].message.split('\n')[0]); // invalid-rule: a port must be positive
}

// Example: describe
{
  console.log(describe(keyOf<string[]>()), describe(new Error('one\ntwo'))); // string[] Error: one
}

// Example: find, bindingIn
{
  const answers: boolean[] = [];
  const probe: Extension = {
    name: 'probe',
    open: ({ key }, layer) => void answers.push(!!find(layer, { key: key! }), !!bindingIn(layer, key!)),
  };

  // The binding is the parent's: `find` looks there, and `bindingIn` does not.
  createInjector(bind<number>().toValue(80)).child(defineRule({ extension: probe, key: keyOf<number>() }));
  console.log(answers.join()); // true,false
}

// Example: flatten
{
  const port = bind<number>().toValue(80);
  const statements = flatten([port, [false, port, bind<string>().toValue('localhost')]], undefined);
  console.log(statements.map(({ key }) => key).join()); // number,string
}

// Example: survey, Survey
{
  const { nodes, problems }: Survey = survey([bind<number>().toValue(80), bind<string>().toFactory((port: number) => `${port}`)]);
  console.log(`${nodes[1].key} needs ${nodes[1].targets[0].key}`, problems.length); // string needs number 0
}

// Example: membersOf
{
  class Widget {
    title = '';
    @injected() setTitle(title: string) {
      this.title = title;
    }
  }

  const widget = new Widget();
  const [dependencies, callMethods] = membersOf(widget);
  callMethods(['Shop']);
  console.log(`${dependencies[0].key}`, widget.title); // string Shop
}

// Example: genericKey, argumentsOf, keyword
{
  const key = genericKey('Set', keyword('string'));
  console.log(key === keyOf<Set<string>>()); // true
  console.log(`${argumentsOf(key, 'Set', 'ReadonlySet')}`, argumentsOf(key, 'Map')); // string undefined
}

// Example: requiredKey, canonicalKey
{
  const key = keyOf<string | null>();
  console.log(`${requiredKey(key)}`); // string
  console.log(`${canonicalKey(key)}`); // string | undefined
}

// Example: covers, serves, isOpen
{
  const [template] = flatten(
    forAll(<T>() => bind<T[]>().toValue([])),
    undefined,
  );
  console.log(isOpen(template.key!), isOpen(keyOf<string[]>())); // true false
  console.log(covers(template.key!, keyOf<string[]>()), covers(template.key!, keyOf<string>())); // true false
  const [narrow] = flatten(
    forAll(<T extends string>() => bind<T[]>().toValue([])),
    undefined,
  );
  console.log(covers(narrow.key!, keyOf<1[]>()), serves(narrow.key!, keyOf<1[]>())); // true false
}

// Example: isBuiltIn
{
  console.log(isBuiltIn(keyOf<Provider<string>>()), isBuiltIn(keyOf<string>())); // true false
}

// Example: shared
{
  shared('my-extension.calls', { count: 0 }).count++;
  console.log(shared('my-extension.calls', { count: 0 }).count); // 1
}
