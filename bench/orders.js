import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { CLI } from './support/product.js';
import { figure, printTable, progress, verdict } from './support/report.js';
import { FILES, writeSales } from './support/sales.js';
import { openShopIn } from './support/served-shop.js';
import { median, timed } from './support/timing.js';

export const summary =
  'importing orders and events into an empty shop and once more: at two sizes, or beside another release';

export const options = {
  lines: { type: 'string', default: '5000000' },
  files: { type: 'string', default: 'orders,events' },
  'work-mem': { type: 'string' },
  release: { type: 'string' },
};

const GROWTH = { must: 12, aim: 10 };
const WORK = ['into an empty shop', 'once more'];

/** The seconds of the whole command, with its start, for each of `WORK`. */
async function measure(cli, kind, lines, workMem) {
  const folder = mkdtempSync(join(tmpdir(), 'alsobought-bench-'));
  const { db, runWith, close } = await openShopIn(join(folder, 'shop'), { migrated: false });
  try {
    const file = await writeSales(kind, lines, folder);
    await runWith(cli, 'migrate');
    if (workMem) await db.pool.query(`ALTER ROLE CURRENT_USER SET work_mem = '${workMem}'`);
    const load = async (expected) => {
      await db.pool.query('CHECKPOINT');
      const { seconds, result } = await timed(() => runWith(cli, 'import', '--json', file));
      const [{ imported }] = JSON.parse(result.stdout).files;
      if (imported !== expected) throw new Error(`The ${kind} stored ${imported} rows, not ${expected}.`);
      progress(`${figure(lines)} lines of ${kind}${cli === CLI ? '' : ', by the other'}: ${seconds.toFixed(1)} s`);
      return seconds;
    };
    return [await load(lines), await load(0)];
  } finally {
    await close();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

async function growthOf(kind, lines, workMem) {
  const [tenth, whole] = [await measure(CLI, kind, lines / 10, workMem), await measure(CLI, kind, lines, workMem)];
  return WORK.map((work, at) => ({
    work: `${kind}, ${work}`,
    [`${figure(lines / 10)} lines, s`]: tenth[at],
    [`${figure(lines)} lines, s`]: whole[at],
    growth: verdict(whole[at] / tenth[at], GROWTH),
  }));
}

async function beside(otherCli, kind, lines, workMem, rounds) {
  const [ours, theirs] = [[], []];
  for (let round = 0; round < rounds; round++) {
    ours.push(await measure(CLI, kind, lines, workMem));
    theirs.push(await measure(otherCli, kind, lines, workMem));
  }
  return WORK.map((work, at) => {
    const [s, other] = [ours, theirs].map((runs) => median(runs.map((seconds) => seconds[at])));
    return {
      work: `${figure(lines)} ${kind}, ${work}`,
      s,
      'the other, s': other,
      'of its time': `${figure(s / other)}×`,
    };
  });
}

export default async function run({ lines: given, files, 'work-mem': workMem, release, rounds }) {
  const [lines, kinds] = [Number(given), files.split(',')];
  const otherCli = release && resolve(release, 'dist/cli/main.js');
  if (!(lines > 0 && lines % 50 === 0)) throw new Error('--lines must be a multiple of 50.');
  if (!kinds.every((kind) => kind in FILES)) throw new Error(`--files takes ${Object.keys(FILES).join(', ')}.`);
  if (workMem && !/^\d+[kMG]B$/.test(workMem)) throw new Error('--work-mem must be a size such as 4MB.');
  if (otherCli && !existsSync(otherCli)) throw new Error('--release must be the folder of a built checkout.');
  const table = [];
  for (const kind of kinds) {
    table.push(...(await (otherCli ? beside(otherCli, kind, lines, workMem, rounds) : growthOf(kind, lines, workMem))));
  }
  const runs = otherCli ? `medians of ${rounds}, beside ${release}` : 'one run each';
  console.log(`Embedded Postgres${workMem ? ` with a work_mem of ${workMem}` : ''}, ${runs}.\n`);
  printTable(table);
}
