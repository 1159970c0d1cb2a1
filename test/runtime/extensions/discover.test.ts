import { bind, createInjector, discover, intoSet } from 'typekey';
import type { Loader } from './loaders';

test('discover finds marked classes in the order written, with what they implement', () => {
  const found = discover<Loader<string>>('./loaders.ts');
  expect(found.map(({ key, supertypes }) => `${key}: ${supertypes}`)).toEqual([
    'YamlLoader: Loader<"yml">',
    'JsonLoader: Loader<"json">',
  ]);
  const injector = createInjector(
    found.map(({ key, supertypes }) => [intoSet<Loader<string>>().to(key), bind(supertypes[0]).to(key)]),
  );
  expect(injector.get<Loader<string>[]>().map((each) => each.format)).toEqual(['yml', 'json']);
  expect(injector.get<Loader<'json'>>().format).toBe('json');
});
