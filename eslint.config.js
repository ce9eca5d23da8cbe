import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import regexp from 'eslint-plugin-regexp';
import globals from 'globals';
import ts from 'typescript';
import tseslint from 'typescript-eslint';

const RANKING = ['pool', 'linalg', 'als', 'content', 'catalogue', 'evaluation', 'signals'];
const TRAINING_IMPORTS = [...RANKING, 'ranker', 'ratings', 'model', 'lists', 'settings', 'store', 'jobs'];
const SERVICE_IMPORTS = [...TRAINING_IMPORTS, 'access', 'ingest', 'platforms', 'training'];

/** The folders of src/, and which of the others each may import. All may import the files at its top. */
const MAY_IMPORT = {
  pool: [],
  linalg: ['pool'],
  als: ['pool', 'linalg'],
  catalogue: ['pool', 'linalg'],
  content: ['pool', 'linalg'],
  evaluation: [],
  settings: ['catalogue'],
  store: ['pool', 'catalogue'],
  jobs: ['settings', 'store'],
  signals: RANKING,
  ranker: RANKING,
  ratings: RANKING,
  model: [...RANKING, 'ranker', 'ratings'],
  lists: [...RANKING, 'ranker', 'ratings', 'model', 'settings'],
  access: ['ingest', 'store', 'lists'],
  ingest: ['store', 'jobs', 'catalogue'],
  platforms: ['settings', 'store', 'catalogue', 'ingest'],
  synthetic: ['pool', 'evaluation', 'ingest'],
  training: [...TRAINING_IMPORTS, 'access'],
  service: SERVICE_IMPORTS,
  http: [...SERVICE_IMPORTS, 'service'],
  cli: [...SERVICE_IMPORTS, 'service', 'http', 'synthetic'],
  client: [],
  dashboard: ['client'],
  widget: [],
};

const SOURCE = new URL('src/', import.meta.url);

const IMPORTS = 'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration, TSImportType';

/** Resolves each path, which `no-restricted-imports` does not, and sees `import()` too. */
const layers = {
  create(context) {
    const file = pathToFileURL(context.filename);
    const folderOf = (url) =>
      url.href.startsWith(SOURCE.href) ? /^([^/]+)\//.exec(url.href.slice(SOURCE.href.length))?.[1] : undefined;
    const own = folderOf(file);
    const check = ({ source }) => {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const other = folderOf(new URL(source.value, file));
      if (other === undefined || other === own || MAY_IMPORT[own]?.includes(other)) return;
      context.report({ node: source, message: `src/${own ?? '*.ts'} may not import src/${other}.` });
    };
    return { [IMPORTS]: check };
  },
};

/** The source file that a relative import names, if there is one. */
function sourceOf(file, path) {
  if (typeof path !== 'string' || !path.startsWith('.')) return undefined;
  const stem = resolve(dirname(file), path).replace(/\.js$/, '');
  return [`${stem}.ts`, `${stem}.tsx`].find((each) => existsSync(each));
}

const importsByText = new Map();

function importsOf(file) {
  const text = readFileSync(file, 'utf8');
  if (!importsByText.has(text)) importsByText.set(text, ts.preProcessFile(text).importedFiles);
  return importsByText.get(text).flatMap(({ fileName }) => sourceOf(file, fileName) ?? []);
}

/** Imports of types count too: they tie two files together as much as any. */
const cycles = {
  create(context) {
    const seen = new Set();
    const wayBack = (file) => {
      if (file === context.filename) return [file];
      if (seen.has(file)) return undefined;
      seen.add(file);
      for (const next of importsOf(file)) {
        const rest = wayBack(next);
        if (rest) return [file, ...rest];
      }
      return undefined;
    };
    const check = ({ source }) => {
      const imported = sourceOf(context.filename, source?.value);
      const way = imported && wayBack(imported);
      if (way)
        context.report({
          node: source,
          message: `Import cycle: ${way.map((each) => relative('.', each)).join(' → ')}.`,
        });
    };
    return { [IMPORTS]: check };
  },
};

export default defineConfig(
  globalIgnores(['dist', 'build', 'coverage', '.cache', '.alsobought*']),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'smart'],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    plugins: { alsobought: { rules: { layers, cycles } } },
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'alsobought/layers': 'error',
      'alsobought/cycles': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/await-thenable': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
    },
  },
  {
    // Requests and files are written by strangers: no pattern may take more than linear time on any text.
    files: ['src/**/*.{ts,tsx}'],
    plugins: { regexp },
    rules: {
      'regexp/no-super-linear-backtracking': ['error', { report: 'potential' }],
      'regexp/no-super-linear-move': ['error', { report: 'potential' }],
    },
  },
  { files: ['src/{dashboard,widget}/**', 'integrations/**'], languageOptions: { globals: globals.browser } },
);
