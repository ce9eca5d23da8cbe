// Bundles src/dashboard for dist/dashboard: one script, one style sheet, a typeface, and the page that loads them.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';

const FOLDER = 'dist/dashboard';

/** The bundle holds copies of other packages, so their licences go with it. */
function licencesOf(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const texts = [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name}\n\n${file ? readFileSync(join(folder, file), 'utf8') : license}`;
  });
  return { path: resolve(FOLDER, 'licences.txt'), contents: Buffer.from(texts.join('\n\n')) };
}

/** Gives the files, each with its `path` and `contents`, and writes nothing. */
export async function bundleDashboard() {
  const { outputFiles, metafile } = await build({
    entryPoints: ['main.tsx', 'styles/main.css', 'index.html', 'icon.svg'].map((name) => `src/dashboard/${name}`),
    absWorkingDir: process.cwd(),
    outdir: FOLDER,
    entryNames: '[name]',
    assetNames: '[name]',
    loader: { '.html': 'copy', '.svg': 'copy', '.woff2': 'file' },
    bundle: true,
    minify: true,
    format: 'esm',
    target: ['chrome116', 'firefox124', 'safari17.4'],
    metafile: true,
    write: false,
  });
  return [...outputFiles, licencesOf(Object.keys(metafile.inputs))];
}
