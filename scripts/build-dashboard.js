// Bundles src/dashboard into dist/dashboard: one script, one style sheet, and the page that loads them.
import { build } from 'esbuild';

/** Gives the files, each with its `path` and `contents`, and writes nothing. */
export async function bundleDashboard() {
  const { outputFiles } = await build({
    entryPoints: ['main.tsx', 'styles/main.css', 'index.html', 'icon.svg'].map((name) => `src/dashboard/${name}`),
    absWorkingDir: process.cwd(),
    outdir: 'dist/dashboard',
    entryNames: '[name]',
    loader: { '.html': 'copy', '.svg': 'copy' },
    bundle: true,
    minify: true,
    format: 'esm',
    target: ['chrome116', 'firefox124', 'safari17.4'],
    write: false,
  });
  return outputFiles;
}
