import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { builtFile } from '../built.js';

/**
 * npm 12 runs no install script unless it is told to, so the first command compiles the native addons. False where that
 * fails, and the script has then said why.
 */
export function compileMissingAddons(): boolean {
  const script = fileURLToPath(builtFile('../scripts/compile.js'));
  const hnswlib = createRequire(import.meta.url).resolve('hnswlib-node/package.json');
  const isBuilt =
    existsSync(builtFile('../build/Release/kernel.node')) &&
    existsSync(hnswlib.replace(/package\.json$/, 'build/Release/addon.node'));
  return (
    isBuilt || !existsSync(script) || spawnSync(process.execPath, [script], { stdio: ['ignore', 2, 2] }).status === 0
  );
}
