import { init, leftFor, leftIn, manifest } from './run-init';

const scripts = { build: 'babel src -d out -x .ts', test: 'jest' };
const presets = ['@babel/preset-typescript'];

test.each([
  ['.babelrc', `{ "presets": ["@babel/typescript"], "plugins": ["other"] }`, '["module:typekey/babel","other"]'],
  ['babel.config.js', `module.exports = { presets: ['@babel/preset-typescript'] };`, `plugins: ['module:typekey/babel']`],
])('%s gets the plugin, and jest stays with babel-jest', (file, config, plugins) => {
  const files = init({ ...manifest({ scripts }), [file]: config });
  expect(files[file]).toContain(plugins);
  expect(JSON.parse(files['package.json']).jest).toEqual({ dependencyExtractor: 'typekey/jest' });
  expect(leftIn(files)).toEqual([]);
});

test('a config in package.json gets the plugin', () => {
  const files = init(manifest({ scripts, babel: { presets } }));
  expect(JSON.parse(files['package.json']).babel).toEqual({ presets, plugins: ['module:typekey/babel'] });
});

test('a config that is a function is left as it is, with the line to add', () => {
  const config = `module.exports = function () { return { presets: ${JSON.stringify(presets)} }; };`;
  const files = init({ ...manifest({ scripts }), 'babel.config.js': config });
  expect(files['babel.config.js']).toBe(config);
  expect(leftFor(files, 'build')).toEqual([
    `Script "build": In babel.config.js, put "module:typekey/babel" first in Babel's plugins`,
  ]);
});

test('a config that is only for JavaScript is left as it is', () => {
  const config = '{ "presets": ["@babel/preset-env"] }';
  expect(init({ '.babelrc': config })['.babelrc']).toBe(config);
});
