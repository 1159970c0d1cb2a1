import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { IMPORTS, projectOf } from './programs';

function bundle(main: string) {
  const project = projectOf({ 'src/main.ts': IMPORTS.replace(/import \{ flag.*/, '') + main });
  const printed = project.run();
  const [{ text }] = buildSync({
    entryPoints: [project.path('out/main.js')],
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  }).outputFiles;
  expect(project.write({ 'bundle.js': text }).node('--disallow-code-generation-from-strings', 'bundle.js').output).toBe(
    `${printed.join('\n')}\n`,
  );
  return { text, size: gzipSync(text, { level: 9 }).length };
}

test('two classes', () => {
  const main = `@injectable() class Engine {} @injectable() class Car { constructor(readonly engine: Engine) {} }
    console.log(createInjector().get<Car>().engine instanceof Engine);`;
  expect(bundle(main).size).toBeLessThan(1200);
});

test('a template, a request scope and dispose', () => {
  const main = `class Repo<T> { rows: T[] = []; }
    @injectable({ scope: RequestScope }) class Basket { constructor(readonly items: Repo<string>) {} [Symbol.dispose]() { console.log('stop'); } }
    const request = createInjector(forAll(<T,>() => bind(Repo<T>).in(Singleton))).openScope(RequestScope);
    request.get<Basket>();
    await request.dispose();`;
  expect(bundle(main).size).toBeLessThan(3500);
});

test('no graph has the linker, and one has only the methods that the program may call', () => {
  const { text } =
    bundle(`const injector = createInjector([intoSet<string>().toValue('a'), decorateEach<string>().withFactory((a: string) => a + '!')]);
    console.log(injector.get<Provider<string>[]>()[0].get());`);
  expect(text).not.toMatch(/captive-dependency|ambiguous-binding|openScope\(\w+,|getAsync\(|injectMembers/);
});

test('conditions do not multiply', () => {
  const lengthWith = (count: number) => {
    const rules = Array.from(
      { length: count },
      (
        _,
        index,
      ) => `flag('${index}') ? bind<Named<number, '${index}'>>().toValue(1) : bind<Named<number, '${index}'>>().toFactory(() => 2),
      flag('e${index}') && intoSet<Date>().toFactory((n: Named<number, '${index}'>) => new Date(n)),
      flag('w${index}') && decorate<string>().withFactory((text: string, n: Named<number, '${index}'>) => text + n)`,
    );
    const project = projectOf({
      'src/main.ts': `${IMPORTS}const injector = createInjector([bind<string>().toValue(''), ${rules}]);
      console.log(injector.get<string>(), injector.get<Date[] | undefined>());`,
    });
    expect(project.compile()).toEqual([]);
    expect(project.node('out/main.js', 'w1', 'w2', '2').output).toBe('21 undefined\n');
    return project.read('out/main.js').length;
  };
  expect(lengthWith(24) / lengthWith(12)).toBeLessThan(2.3);
});
