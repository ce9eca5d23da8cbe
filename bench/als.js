import { rmSync } from 'node:fs';
import { fitImplicit, Pool } from './support/product.js';
import { asInterests, readMatrix, writeArrays } from './support/matrix.js';
import { pythonWith, startPeer } from './support/python.js';
import { printTable, progress, verdict } from './support/report.js';
import { alternate, timed } from './support/timing.js';
import { sharedData, workload } from './support/workload.js';

export const summary = "implicit ALS beside Python's implicit";
export const byDefault = true;
export const options = {
  ranks: { type: 'string', default: '64,128' },
  iterations: { type: 'string', default: '15' },
  data: { type: 'string', default: 'workload' },
};

const SETTINGS = { regularization: 100, alpha: 100, seed: 1 };
const FOLDER = `.cache/bench/als-${process.pid}`;

/** Its own threads or those of BLAS, or both, by the quickest of two trials of each. */
async function bestThreads(peer, settings, threads) {
  let best = { seconds: Infinity };
  const choices = [
    { threads, blasThreads: 1 },
    { threads, blasThreads: threads },
    { threads: 1, blasThreads: threads },
  ];
  for (const choice of [...choices, ...choices]) {
    const { seconds } = await peer.ask({ do: 'fit', ...settings, ...choice });
    if (seconds < best.seconds) best = { seconds, choice };
  }
  return best.choice;
}

async function compare({ pool, peer, matrix }, settings, rounds) {
  // One iteration on a small matrix is too short to tell the choices apart.
  const iterations = matrix.values.length < 1e6 ? settings.iterations : 1;
  const choice = await bestThreads(peer, { ...settings, iterations }, pool.threads);
  // Starts the workers, as the trials above did the peer's.
  let fit = await fitImplicit(pool, matrix, { ...settings, iterations: 1 });
  const seconds = await alternate(
    {
      ours: async () => (await timed(async () => (fit = await fitImplicit(pool, matrix, settings)))).seconds,
      theirs: async () => (await peer.ask({ do: 'fit', ...settings, ...choice })).seconds,
    },
    rounds,
  );
  writeArrays(FOLDER, { users: fit.userFactors, items: fit.itemFactors });
  const loss = await peer.ask({ do: 'judge', ...settings });
  const worse = 100 * (loss.ours / loss.theirs - 1);
  return {
    'ours, s': seconds.ours,
    [`implicit ${loss.version}, s`]: seconds.theirs,
    'its threads, BLAS': `${choice.threads}, ${choice.blasThreads}`,
    'as fast': verdict(seconds.theirs / seconds.ours, { must: 5, aim: 7 }),
    'our loss': loss.ours.toPrecision(5),
    'its loss': loss.theirs.toPrecision(5),
    'loss is': `${Math.abs(worse).toFixed(2)}% ${worse > 0 ? 'higher' : 'lower'}${worse > 1 ? ' (MISSES 1%)' : ''}`,
  };
}

export default async function run({ scale, rounds, threads, python, ranks, iterations, data }) {
  const interpreter = pythonWith('implicit', ['implicit==0.7.3'], python);
  const files = { beauty: () => sharedData('beauty/train.csv.gz'), workload: () => workload(scale).reviewsFile };
  const pool = new Pool(threads);
  const rows = [];
  try {
    for (const name of data.split(',')) {
      if (!(name in files)) throw new Error(`--data takes beauty, workload or both, not "${name}".`);
      const file = files[name]();
      const matrix = asInterests(await readMatrix(file));
      writeArrays(FOLDER, { offsets: matrix.offsets, indices: matrix.indices, values: matrix.values });
      const peer = startPeer(interpreter, ['bench/peers/implicit_als.py', FOLDER]);
      for (const rank of ranks.split(',').map(Number)) {
        progress(`${name}, rank ${rank}`);
        const figures = await compare(
          { pool, peer, matrix },
          { ...SETTINGS, rank, iterations: Number(iterations) },
          rounds,
        );
        rows.push({ data: name, entries: matrix.values.length, rank: String(rank), ...figures });
      }
      await peer.close();
    }
  } finally {
    await pool.close();
    rmSync(FOLDER, { recursive: true, force: true });
  }
  const { regularization, alpha } = SETTINGS;
  console.log(`λ ${regularization}, α ${alpha}, ${iterations} iterations, ${threads} threads, medians of ${rounds}.\n`);
  printTable(rows);
}
