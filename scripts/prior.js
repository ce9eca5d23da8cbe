// Writes src/ranker/priors.ts: for each task, the linear ranker that fits young shops cut from the public data best.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { Pool } from '../dist/pool/pool.js';
import { TASKS } from '../dist/ranker/tasks/index.js';
import { examplesIn, pooled } from './prior/examples.js';
import { fitLinear } from './prior/linear-fit.js';
import { readShops } from './prior/shops.js';

const FILE = fileURLToPath(new URL('../src/ranker/priors.ts', import.meta.url));

const pool = new Pool(1);
const parts = [];
for (const shop of readShops()) {
  console.error(`${shop.name}: ${shop.texts.length} items`);
  for await (const part of examplesIn(pool, shop)) parts.push(part);
}
await pool.close();

const priors = {};
for (const name of new Set(parts.map(({ task }) => task))) {
  const groups = pooled(parts.filter(({ task }) => task === name));
  console.error(`${name}: ${groups.length} examples`);
  priors[name] = fitLinear(groups, TASKS[name]);
}
const source = `// Written by \`npm run prior\`. docs/quality.md says what it is learned from.
import type { Prior } from './network/fit.js';

export const PRIORS = ${JSON.stringify(priors)} satisfies Record<string, Prior>;`;
writeFileSync(FILE, await format(source, { ...(await resolveConfig(FILE)), filepath: FILE }));
