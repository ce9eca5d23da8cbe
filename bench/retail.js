import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { trainOn } from './serving/beside.js';
import { tails } from './serving/latency.js';
import { peaks, productPages, startBare } from './serving/peaks.js';
import { requestsFor } from './serving/requests.js';
import { sendLoad } from './support/load.js';
import { descendantsOf, megabytesOf, parentOf, sharedMegabytesOf, whileSampling } from './support/memory.js';
import { CLI } from './support/product.js';
import { figure, printTable, progress, verdict } from './support/report.js';
import { openShopIn } from './support/served-shop.js';
import { timed } from './support/timing.js';
import { sharedData } from './support/workload.js';

export const summary = 'a shop of ordinary size: the time to its first list, lists a second, and memory with Postgres';

const FITS = { must: 768, aim: 512 };
const SECONDS = 5;
/** A reading walks the page tables of every Postgres process. Many more would take a core from the work. */
const METER_EVERY_MS = 250;
const LISTS_BESIDE_TRAINING = 100;

/** The memory of all that this process has started, and of Postgres with its supervisor. */
async function memoryMeter({ pool }) {
  const postmaster = parentOf((await pool.query('SELECT pg_backend_pid() AS pid')).rows[0].pid);
  return () => {
    const postgres = [postmaster, ...descendantsOf(postmaster)];
    const others = new Set(
      [parentOf(postmaster), ...descendantsOf(process.pid)].filter((pid) => !postgres.includes(pid)),
    );
    const sizes = [...postgres.map(sharedMegabytesOf), ...[...others].map((pid) => megabytesOf(pid, 'VmRSS'))];
    return sizes.reduce((sum, size) => sum + size, 0);
  };
}

async function measure(served, opening, rounds) {
  const megabytes = await memoryMeter(served.db);
  const rows = [{ work: 'making the database', s: opening }];
  async function step(work, run) {
    progress(work);
    let highest = 0;
    const { seconds, result } = await timed(() =>
      whileSampling(run(), () => (highest = Math.max(highest, megabytes())), METER_EVERY_MS),
    );
    rows.push({ work, s: seconds, 'with Postgres': verdict(highest, FITS, ' MB') });
    return result;
  }
  await step('import', () =>
    served.run('import', sharedData('retail/items.jsonl.gz'), sharedData('retail/train.csv.gz')),
  );
  await step('first training, with tuning', () => served.run('train'));
  const shop = await requestsFor(served.db);
  const server = await step("start, and a user's list", async () => {
    const started = await served.start(CLI, 'serve');
    const list = await (await started.call(shop.userList().path)).json();
    if (list.items[0].source !== 'personal') throw new Error(`The first list is not personal: ${JSON.stringify(list)}`);
    return started;
  });
  const firstList = rows.reduce((sum, { s }) => sum + s, 0);
  await step("users' lists at their peak", () => sendLoad(server, shop.userList, { seconds: SECONDS }));
  await step(`a daily training, beside ${LISTS_BESIDE_TRAINING} lists a second`, async () => {
    const over = new AbortController();
    const load = sendLoad(server, shop.userList, { seconds: 3600, rate: LISTS_BESIDE_TRAINING, signal: over.signal });
    const run = await trainOn(server).finally(() => over.abort());
    if (!run.version || (await load).failed > 0)
      throw new Error(`The training or a list failed: ${JSON.stringify(run)}`);
  });
  console.log(`Online Retail: ${figure(firstList)} s from an empty folder to the first personal list.\n`);
  printTable(rows);
  console.log();
  const setting = { served, server, shop, seconds: SECONDS, rounds };
  setting.bare = await startBare(setting);
  setting.peaks = await peaks(setting);
  for (const part of [productPages, tails]) {
    console.log();
    await part(setting);
  }
}

export default async function retail({ rounds }) {
  sharedData('retail');
  const dataDir = mkdtempSync(join(tmpdir(), 'alsobought-bench-'));
  const { result: served, seconds } = await timed(() => openShopIn(dataDir));
  try {
    await measure(served, seconds, rounds);
  } finally {
    await served.close();
    rmSync(dataDir, { recursive: true, force: true, maxRetries: 5 });
  }
}
