import { PROGRAM, far } from '../support/far-type';
import { Project } from '../support/project';

test('a warm run loads no compiler, and the next edit still gives the new key', () => {
  const project = new Project({
    ...PROGRAM,
    'src/main.test.ts': `import './main.js'; declare const test: any; test('runs', () => {});`,
    'jest.config.json': { transform: { '\\.tsx?$': 'typekey/jest' }, cacheDirectory: '<rootDir>/.cache' },
    'spy.js': `process.on('exit', () => console.log('compiler=' + Object.keys(require.cache).some((file) => file.endsWith('lib/typescript.js'))));`,
  });
  const run = () =>
    project.node('--require', './spy.js', require.resolve('jest/bin/jest'), '-i').output.match(/(key|compiler)=\w+/g);
  expect(run()).toEqual(['key=Apple', 'compiler=true']);
  expect(run()).toEqual(['key=Apple', 'compiler=false']);
  project.write(far('Pear'));
  expect(run()).toEqual(['key=Pear', 'compiler=true']);
});
