/** Whole orders, guests' too: what shares an order with the history's items, and what is selling of late. */
import type { SparseMatrix } from '../../domain.js';
import { bestOf } from '../../linalg/best-of.js';
import { toShared } from '../../pool/shared.js';
import { itemWriter, logTable } from '../item-writer.js';
import type { Orders } from '../log.js';
import { pairWriter } from '../pair-writer.js';
import type { FeatureWriter, NameIn, Signal } from '../signal.js';
import { spanColumns } from '../spans.js';
import { countCompanions, isStaple } from './companions.js';
import { buyersOf, fadesOf, salesOf, sizeWeights } from './sales.js';

const FROM_COMPANIONS = 40;
const FROM_SELLERS = 40;
const SELLERS_KEPT = 500;
/** In days. */
const COMPANION_HALF_LIFE = 45;

/** With `small`, an order counts for less the more lines it has. */
const SALES = [
  { name: 'sales 3 days', group: 'orders', halfLife: 3 },
  { name: 'sales 10 days', group: 'orders', halfLife: 10 },
  { name: 'sales 30 days', group: 'orders', halfLife: 30 },
  { name: 'sales 120 days', group: 'orders', halfLife: 120 },
  { name: 'small orders 7 days', group: 'orders', halfLife: 7, small: true },
  { name: 'small orders 45 days', group: 'orders', halfLife: 45, small: true },
] as const;
const SELLING_NOW = 1;

const FEATURES = [
  { name: 'companion all', group: 'orders' },
  { name: 'companion recent', group: 'orders' },
  { name: 'companion last', group: 'orders' },
  { name: 'late companion all', group: 'orders' },
  { name: 'late companion recent', group: 'orders' },
  { name: 'late companion last', group: 'orders' },
  { name: 'closest companion', group: 'orders' },
  { name: 'companion votes', group: 'orders' },
] as const;

export interface OrderArrays {
  orders?: {
    /** Items × items, each row best first: by cosine over all time, and by the share of an item's late orders. */
    companions: SparseMatrix;
    lateCompanions: SparseMatrix;
    /** Items × `SALES`: log(1 + the item's buyers), each fading by the age of their order. */
    sales: Float32Array;
    /** Rows, by their sales of the last days. */
    sellers: Int32Array;
    /** The rows that stand in much of all orders. */
    staples: Int32Array;
  };
}

function fadingSales(orders: Orders): Float32Array {
  return logTable(
    SALES.map((kind) => {
      const fades = fadesOf(orders, kind.halfLife);
      return buyersOf(orders, 'small' in kind ? sizeWeights(orders, fades) : fades);
    }),
  );
}

/** Of the newest entries, as of a cart: the largest strength with the candidate, and the share that have any. */
function voteWriter(
  { offsets, indices, values: strengths }: SparseMatrix,
  closest: number,
  votes: number,
): FeatureWriter {
  return ({ lastCount, rows }, { places, values, width }) => {
    for (let entry = 0; entry < lastCount; entry++) {
      for (let pair = offsets[rows[entry]], end = offsets[rows[entry] + 1]; pair < end; pair++) {
        const to = (places[indices[pair]] - 1) * width;
        if (to < 0) continue;
        values[to + closest] = Math.max(values[to + closest], strengths[pair]);
        values[to + votes] += 1 / lastCount;
      }
    }
  };
}

export const sales: Signal<OrderArrays, unknown, NameIn<typeof SALES>> = {
  features: SALES,

  async fit({ isRead, pool, orders: all }) {
    if (!isRead) return {};
    const ofLate = (some: Orders): Float32Array => sizeWeights(some, fadesOf(some, COMPANION_HALF_LIFE));
    const ever = await countCompanions(pool, all, sizeWeights, { kind: 'excess', damping: 0.5 });
    const lateCompanions = await countCompanions(pool, all, ofLate, { kind: 'excess', damping: 0 });
    const table = fadingSales(all);
    const rows = Int32Array.from({ length: all.columns }, (_, row) => row);
    const now = Float32Array.from(rows, (row) => table[row * SALES.length + SELLING_NOW]);
    const sellers = bestOf(
      rows.filter((row) => now[row] > 0),
      now,
      SELLERS_KEPT,
    ).items;
    const sold = salesOf(all, sizeWeights(all));
    const staples = rows.filter((row) => isStaple(sold.sales[row], sold.total));
    return {
      orders: {
        companions: ever,
        lateCompanions,
        sales: table,
        sellers: toShared(sellers),
        staples: toShared(staples),
      },
    };
  },

  proposer:
    ({ orders }) =>
    (_, candidates) =>
      candidates.addFirst(orders?.sellers ?? [], FROM_SELLERS),

  writer: ({ orders }, columnOf) =>
    itemWriter(
      orders?.sales,
      SALES.map(({ name }) => columnOf(name)),
    ),
};

/** Its arrays are fitted with the sales: a ranker that reads companions reads sales too. */
export const companions: Signal<object, OrderArrays, NameIn<typeof FEATURES>> = {
  features: FEATURES,

  fit: async () => ({}),

  proposer({ orders: arrays }) {
    if (!arrays) return () => undefined;
    const sources = [arrays.companions, arrays.lateCompanions].map((matrix) => ({ matrix, mix: Float32Array.of(1) }));
    return (profile, candidates) => {
      for (const source of sources) candidates.addNeighbours(source, profile, FROM_COMPANIONS);
    };
  },

  writer({ orders: arrays }, columnOf) {
    if (!arrays) return () => undefined;
    const writers = [
      pairWriter(arrays.companions, [spanColumns(columnOf, 'companion')]),
      pairWriter(arrays.lateCompanions, [spanColumns(columnOf, 'late companion')]),
      voteWriter(arrays.companions, columnOf('closest companion'), columnOf('companion votes')),
    ];
    return (profile, table) => {
      for (const write of writers) write(profile, table);
    };
  },
};
