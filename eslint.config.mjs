import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Forbids these files to import anything that fits one of the patterns. */
const forbid = (files, ...patterns) => ({
  files,
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      { patterns: patterns.map(([regex, message, allowTypeImports = false]) => ({ regex, message, allowTypeImports })) },
    ],
  },
});

const standsAlone = ['^[^.]|/transformer/', 'The runtime has no dependencies, and never imports the transformer.'];
const hostsTypeScript = ['^typescript$', 'Use the instance of TypeScript that the host hands over.', true];

export default defineConfig(
  { ignores: ['**/dist', '**/out', '**/node_modules', 'test/libraries/compiled', '.stryker-tmp', 'reports', 'coverage'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      // `any` is the wildcard of keys, and the only way to say "any constructor".
      '@typescript-eslint/no-explicit-any': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', varsIgnorePattern: '^_' }],
      'no-eval': 'error',
      'no-new-func': 'error',
    },
  },
  { files: ['examples/browser/**'], languageOptions: { globals: globals.browser } },
  { files: ['**/*.js', '**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['runtime/**/*.ts', 'adapters/**/*.ts', 'transformer/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // Keys print themselves, and TypeScript's own API is made of free functions held as methods.
      '@typescript-eslint/restrict-template-expressions': 'off',
      '@typescript-eslint/unbound-method': 'off',
    },
  },
  {
    // Types that exist only to be keys are empty, or do not use their parameters.
    files: ['test/**', 'examples/**', 'bench/**'],
    rules: {
      '@typescript-eslint/no-empty-object-type': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { args: 'none', varsIgnorePattern: '^(_|[A-Z]$)' }],
    },
  },
  forbid(['runtime/**'], standsAlone),
  forbid(['runtime/extensions/**'], standsAlone, [
    '^\\.\\./(?!(extension|types)\\.js$)',
    'An extension uses only the interface that users can import too.',
  ]),
  forbid(['transformer/**'], hostsTypeScript),
);
