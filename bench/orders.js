import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { CLI, openDatabase } from './support/product.js';
import { figure, printTable, progress, verdict } from './support/report.js';
import { FILES, writeSales } from './support/sales.js';
import { timed } from './support/timing.js';

export const summary = 'importing orders and events at two sizes, into an empty shop and once more';

export const options = {
  lines: { type: 'string', default: '5000000' },
  files: { type: 'string', default: 'orders,events' },
  'work-mem': { type: 'string' },
};

const GROWTH = { must: 12, aim: 10 };

/** The seconds of the whole command, with its start: into an empty shop, and once more. */
async function measure(kind, lines, workMem) {
  const dataDir = mkdtempSync(join(tmpdir(), 'alsobought-bench-'));
  const db = await openDatabase({ dataDir: join(dataDir, 'shop') });
  try {
    const file = await writeSales(kind, lines, dataDir);
    if (workMem) await db.pool.query(`ALTER ROLE CURRENT_USER SET work_mem = '${workMem}'`);
    const { DATABASE_URL, ...env } = { ...process.env, ALSOBOUGHT_DATA_DIR: join(dataDir, 'shop') };
    const load = async (expected) => {
      await db.pool.query('CHECKPOINT');
      const { seconds, result } = await timed(() =>
        promisify(execFile)(process.execPath, [CLI, 'import', '--json', file], { env }),
      );
      const [{ imported }] = JSON.parse(result.stdout).files;
      if (imported !== expected) throw new Error(`The ${kind} stored ${imported} rows, not ${expected}.`);
      progress(`${figure(lines)} lines of ${kind}: ${seconds.toFixed(1)} s`);
      return seconds;
    };
    return { 'into an empty shop': await load(lines), 'once more': await load(0) };
  } finally {
    await db.close();
    rmSync(dataDir, { recursive: true, force: true, maxRetries: 5 });
  }
}

export default async function run({ lines: given, files, 'work-mem': workMem }) {
  const [lines, kinds] = [Number(given), files.split(',')];
  if (!(lines > 0 && lines % 50 === 0)) throw new Error('--lines must be a multiple of 50.');
  if (!kinds.every((kind) => kind in FILES)) throw new Error(`--files takes ${Object.keys(FILES).join(', ')}.`);
  if (workMem && !/^\d+[kMG]B$/.test(workMem)) throw new Error('--work-mem must be a size such as 4MB.');
  const table = [];
  for (const kind of kinds) {
    const [tenth, whole] = [await measure(kind, lines / 10, workMem), await measure(kind, lines, workMem)];
    for (const work of Object.keys(whole)) {
      table.push({
        work: `${kind}, ${work}`,
        [`${figure(lines / 10)} lines, s`]: tenth[work],
        [`${figure(lines)} lines, s`]: whole[work],
        growth: verdict(whole[work] / tenth[work], GROWTH),
      });
    }
  }
  console.log(`Embedded Postgres${workMem ? ` with a work_mem of ${workMem}` : ''}, one run each.\n`);
  printTable(table);
}
