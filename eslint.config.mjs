import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** What each folder of src/ may import, besides itself. */
const MAY_IMPORT = {
  core: [],
  reference: ['core'],
  addon: ['core'],
  table: ['addon', 'core'],
  toolchain: ['addon', 'core'],
  verify: ['toolchain', 'table', 'addon', 'reference', 'core'],
  cli: ['verify', 'toolchain', 'table', 'addon', 'reference', 'core'],
};

/** The verifier's stages, in the order that data takes. Each may import only those before it. */
const STAGES = ['values', 'functions', 'cases', 'implementations', 'compare', 'diagnose', 'report'];

// math-call/ is not among them, so no stage can import it, and it can import them all.

const zones = [
  ...Object.entries(MAY_IMPORT).map(([folder, others]) => ({
    target: `src/${folder}`,
    from: 'src',
    except: [folder, ...others],
  })),
  ...STAGES.map((stage, i) => ({
    target: `src/verify/${stage}`,
    from: 'src/verify',
    except: ['types.ts', 'options.ts', ...STAGES.slice(0, i + 1)],
  })),
];

export default defineConfig(
  { ignores: ['**/build', 'dist', 'coverage', '.cache'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  {
    files: ['src/**/*.ts', 'bench/**/*.mts', 'scripts/*.mjs', 'examples/**/*.{ts,mts}'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { project: ['tsconfig.json', 'tsconfig.tools.json'] } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      // A method that a subclass overrides may have no use for an argument.
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      // Ids and statuses are C ints, and are meant to meet their enums as plain numbers.
      '@typescript-eslint/no-unsafe-enum-assignment': 'off',
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
    },
  },
  {
    files: ['src/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/resolver-next': [
        createNodeResolver({ extensions: ['.ts'], extensionAlias: { '.js': ['.ts'] } }),
      ],
    },
    rules: {
      'import-x/no-restricted-paths': ['error', { zones }],
      'import-x/no-cycle': ['error', { commonjs: true }],
    },
  },
  {
    files: ['test/types/*.mts'],
    extends: [tseslint.configs.recommended],
  },
);
