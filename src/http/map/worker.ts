/** A worker thread that reads one version, lays its items out, stores the map and ends. */
import { workerData } from 'node:worker_threads';
import { rowIn } from '../../linalg/floats.js';
import { decodeModel } from '../../model/format.js';
import type { Model } from '../../model/model.js';
import { connectDatabase, type Database } from '../../store/connection/database.js';
import { storeLayout, type Layout } from '../../store/models/item-maps.js';
import { readModelChunks } from '../../store/models/models.js';
import { layOut } from './layout.js';

const MOST_ITEMS = 3000;

export interface MapOrder extends Pick<Database, 'connection' | 'embedded'> {
  version: number;
}

/** The sample is the best sellers: the factors of an item that few have touched are mostly noise. */
function layoutOf({ signals: { factors, inverseNorms }, bestSellers, itemKeys }: Model): Layout {
  const { rank, itemFactors } = factors;
  const byDemand = new Set([...bestSellers.items, ...itemKeys.keys()]);
  const fitted = [...byDemand].filter((row) => inverseNorms[row] > 0);
  const rows = fitted.slice(0, MOST_ITEMS);
  const points = layOut(rows.map((row) => Array.from(rowIn(itemFactors, rank, row), (x) => x * inverseNorms[row])));
  return {
    fittedItems: fitted.length,
    itemKeys: rows.map((row) => itemKeys[row]),
    x: points.map(([x]) => x),
    y: points.map(([, y]) => y),
  };
}

const { connection, embedded, version }: MapOrder = workerData;
const db = connectDatabase(connection, embedded, { connections: 1 });
try {
  await storeLayout(db, version, layoutOf(await decodeModel(readModelChunks(db, version))));
} finally {
  await db.close();
}
