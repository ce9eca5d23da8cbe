import {
  buildUserIndex,
  findNearest,
  fitImplicit,
  gatherFactors,
  nearestMethod,
  nearestOf,
  openHnsw,
  Pool,
  reachableRows,
  topRows,
} from './support/product.js';
import { asInterests, readMatrix } from './support/matrix.js';
import { figure, printTable, progress, verdict } from './support/report.js';
import { alternate, timed } from './support/timing.js';
import { workload } from './support/workload.js';

export const summary = 'the HNSW index beside an exact SIMD scan, and the search for similar items';
export const byDefault = true;
export const options = { ranks: { type: 'string', default: '64,128' } };

const SETTINGS = { regularization: 100, alpha: 100, iterations: 10, seed: 1 };
const QUERIES = 1000;
/** A scan takes as long for any query. */
const SCANNED_QUERIES = 100;
const WIDTHS = [16, 24, 32, 40, 48, 56, 64, 80, 100, 128, 200, 400, 800];

const spread = (length, phase) =>
  Array.from({ length: QUERIES }, (_, at) => Math.floor(((at + phase) * length) / QUERIES));

function recallOf(wanted, found) {
  const hits = wanted.flatMap((rows, at) => [...rows].map((row) => found[at].includes(row)));
  return hits.filter(Boolean).length / hits.length;
}

/** Users spread over the whole shop, each with their exact top ten. */
function jury({ userFactors, itemFactors, rank }, phase) {
  const queries = spread(userFactors.length / rank, phase).map((user) =>
    userFactors.slice(user * rank, (user + 1) * rank),
  );
  const all = Float32Array.from(queries.flatMap((query) => [...query]));
  const best = topRows(itemFactors, rank, all, 10).map(({ items }) => items);
  return {
    queries,
    recall: (search) =>
      recallOf(
        best,
        queries.map((query) => search(query).items),
      ),
  };
}

async function compareSearches(fit, index, indexed, { rounds, scale }) {
  const { itemFactors, rank } = fit;
  // The width is chosen on other users than those who judge it.
  const [choosers, judges] = [jury(fit, 0), jury(fit, 0.5)];
  const ef =
    WIDTHS.find((width) => choosers.recall((query) => index.search(query, 10, width)) >= 0.985) ?? WIDTHS.at(-1);
  const searches = {
    'exact scan': [(query) => topRows(itemFactors, rank, query, 10)[0], SCANNED_QUERIES],
    'scan of the indexed rows': [
      (query) => topRows(itemFactors, rank, query, 10, { rows: indexed })[0],
      SCANNED_QUERIES,
    ],
    [`HNSW, ef ${ef}`]: [(query) => index.search(query, 10, ef), QUERIES],
    'HNSW, as served': [(query) => index.search(query, 10), QUERIES],
  };
  const sides = Object.entries(searches).map(([name, [search, count]]) => [
    name,
    async () => ((await timed(() => judges.queries.slice(0, count).forEach(search))).seconds * 1e6) / count,
  ]);
  const micros = await alternate(Object.fromEntries(sides), rounds);
  return Object.entries(searches).map(([name, [search]]) => {
    const recall = name === 'exact scan' ? 1 : judges.recall(search);
    const ratio = micros['exact scan'] / micros[name];
    // The bar is set for the whole workload: a scan of a smaller one is quick anyway.
    const judged = name.startsWith('HNSW') && scale >= 1;
    return {
      rank: String(rank),
      'top ten by': name,
      'µs a query': micros[name],
      recall: `${recall.toFixed(4)}${recall < 0.98 ? ' (MISSES 0.98)' : ''}`,
      'as fast': judged ? verdict(ratio, { must: 15, aim: 50 }) : `${figure(ratio)}×`,
    };
  });
}

async function measureSimilar(pool, space) {
  const { itemFactors, rank } = space.factors;
  const method = nearestMethod(space.inverseNorms.length, { index: 'auto' });
  const { seconds, result: table } = await timed(() => findNearest(pool, space, method));
  const asked = spread(space.inverseNorms.length, 0.5).filter((row) => space.inverseNorms[row] > 0);
  const best = topRows(itemFactors, rank, gatherFactors(space, Int32Array.from(asked)), 11, {
    scale: space.inverseNorms,
  });
  const others = best.map(({ items }) => items.subarray(1));
  const recall = recallOf(
    others,
    asked.map((row) => nearestOf(table, row)),
  );
  return { 'similar by': method.kind, 'for all items, s': seconds, 'its recall': recall.toFixed(3) };
}

export default async function run(settings) {
  const matrix = asInterests(await readMatrix(workload(settings.scale).reviewsFile));
  const pool = new Pool(settings.threads);
  const [searches, builds] = [[], []];
  try {
    for (const rank of settings.ranks.split(',').map(Number)) {
      progress(`rank ${rank}`);
      const fit = await fitImplicit(pool, matrix, { ...SETTINGS, rank });
      const inverseNorms = new Float32Array(matrix.columns).map((_, row) => {
        const length = Math.hypot(...fit.itemFactors.subarray(row * rank, (row + 1) * rank));
        return length && 1 / length;
      });
      const space = { factors: fit, inverseNorms };
      const { seconds, result: bytes } = await timed(() => buildUserIndex(pool, space, SETTINGS.seed));
      const indexed = reachableRows(space).sort();
      const index = openHnsw(bytes, rank, 'ip');
      searches.push(...(await compareSearches(fit, index, indexed, settings)));
      builds.push({
        rank: String(rank),
        'items indexed': `${figure(indexed.length)} of ${figure(matrix.columns)}`,
        'build, s': seconds,
        MB: bytes.length / 1e6,
        'to open, ms': 1000 * (await timed(() => openHnsw(bytes, rank, 'ip'))).seconds,
        ...(await measureSimilar(pool, space)),
      });
    }
  } finally {
    await pool.close();
  }
  printTable(searches);
  console.log();
  printTable(builds);
}
