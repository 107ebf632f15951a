import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { importDirection } from './scripts/import-direction.js';
import { untranslatedText } from './scripts/untranslated-text.js';

export default defineConfig(
  globalIgnores(['dist/', 'releases/[0-9]*/', '.systems/', 'test-results/', 'playwright-report/']),
  js.configs.recommended,
  ts.configs.recommended,
  svelte.configs.recommended,
  svelte.configs.prettier,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: ts.parser } },
  },
  {
    files: ['src/**/*.{ts,svelte}'],
    plugins: {
      shufflebook: { rules: { 'import-direction': importDirection, 'untranslated-text': untranslatedText } },
    },
    rules: { 'shufflebook/import-direction': 'error' },
  },
  {
    files: ['src/notebook/**/*.{ts,svelte}'],
    ignores: ['**/*.test.ts'],
    rules: { 'shufflebook/untranslated-text': 'error' },
  },
  {
    files: ['{src,bench}/**/*.{ts,svelte}'],
    ignores: ['**/*.test.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'max-lines': ['error', 400],
      'no-restricted-syntax': [
        'error',
        {
          selector: 'NewExpression[callee.name="ShufflebookError"][arguments.1.type=/Literal$/]',
          message: 'Give the error a code and parameters, with reason().',
        },
      ],
    },
  },
);
