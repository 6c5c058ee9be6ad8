import js from '@eslint/js';
import jupyter from '@jupyter/eslint-plugin';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** Which of our parts each part may import. */
const MAY_IMPORT = {
  core: [],
  sandbox: [],
  service: ['core'],
  lab: ['core'],
  cli: ['core', 'service', 'sandbox']
};
const BROWSER_PARTS = ['core', 'lab'];
const TESTS = ['**/*.test.{ts,tsx}', '**/testing/**', 'ui-tests/**'];

const boundaries = Object.entries(MAY_IMPORT).map(([part, allowed]) => {
  const others = Object.keys(MAY_IMPORT).filter(name => name !== part && !allowed.includes(name));
  const patterns = [
    ...others.map(name => ({
      regex: `^(\\.\\./)+${name}/`,
      message: `src/${part} may not import src/${name}.`
    })),
    ...(BROWSER_PARTS.includes(part)
      ? [{ regex: '^node:', message: `src/${part} runs in the browser.` }]
      : [])
  ];
  return {
    files: [`src/${part}/**`],
    // Tests start real servers, which live in other parts.
    ignores: TESTS,
    rules: { 'no-restricted-imports': ['error', { patterns }] }
  };
});

export default defineConfig(
  globalIgnores(['.venv', 'lib', 'build', 'dist', 'cosmos_gestures']),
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
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, ignoreUsingDeclarations: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }]
    }
  },
  {
    files: ['src/lab/**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [jupyter.configs.recommended, reactHooks.configs.flat.recommended]
  },
  boundaries,
  { files: [...TESTS, '*.{mjs,mts}', 'style/**'], extends: [tseslint.configs.disableTypeChecked] },
  { files: TESTS, rules: { '@typescript-eslint/no-non-null-assertion': 'off' } }
);
