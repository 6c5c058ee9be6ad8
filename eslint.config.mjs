import js from '@eslint/js';
import jupyter from '@jupyter/eslint-plugin';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';

const TESTS = ['**/*.test.{ts,tsx}', '**/testing/**', 'ui-tests/**'];

export default defineConfig(
  globalIgnores(['.venv*', 'lib', 'build', 'dist', 'cosmos_gestures']),
  js.configs.recommended,
  tseslint.configs.strictTypeChecked,
  {
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      curly: 'error',
      eqeqeq: 'error',
      'no-undef': 'off',
      '@typescript-eslint/naming-convention': [
        'error',
        { selector: 'interface', format: ['PascalCase'], custom: { regex: '^I[A-Z]', match: true } }
      ],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-namespace': 'off',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { ignoreRestSiblings: true, ignoreUsingDeclarations: true }
      ],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }]
    }
  },
  {
    files: ['src/lab/**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [jupyter.configs.recommended, reactHooks.configs.flat.recommended]
  },
  {
    files: [...TESTS, '{.,}*.{mjs,mts}', 'style/**'],
    extends: [tseslint.configs.disableTypeChecked]
  },
  { files: TESTS, rules: { '@typescript-eslint/no-non-null-assertion': 'off' } }
);
