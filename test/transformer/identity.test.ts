import { Project } from '../support/project';

test('type arguments are part of the key', () => {
  const project = new Project({
    'src/main.ts': `
      import { keyOf } from 'typekey';
      interface Repo<T> { item: T }
      console.log(keyOf<Repo<string>>().id, keyOf<Repo<number>>().id);`,
  });
  expect(project.run()).toEqual(['app:main#Repo<string> app:main#Repo<number>']);
});
