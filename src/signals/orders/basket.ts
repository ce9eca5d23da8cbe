/** What goes with the newest entries of a history, such as a cart's items, even where they have never been sold. */
import type { SparseMatrix } from '../../domain.js';
import { listIn } from '../../linalg/floats.js';
import { ScratchBuffer } from '../../linalg/scratch-buffer.js';
import { COLUMN_FIGURES, columnSums } from '../../linalg/sparse-sums.js';
import { sharedInt32, sharedUint32, toShared } from '../../pool/shared.js';
import { priceLikeness } from '../attributes/descriptions.js';
import type { AttributeArrays } from '../attributes/signal.js';
import type { Orders } from '../log.js';
import type { FeatureWriter, NameIn, Signal } from '../signal.js';
import type { TextArrays, TextModel } from '../text/model.js';
import type { UserProfile } from '../user-profile.js';
import { countCompanions, provenCompanions, SHRINK } from './companions.js';
import { buyersOf, sizeWeights } from './sales.js';

/** So many of the items that read most like an item lend it their evidence. */
export const LENDERS = 15;
const FROM_PROVEN = 20;
const FROM_SHARES = 20;
const FROM_LENDERS = 20;
const FROM_TEXT = 40;
/** A larger basket is judged by so many of its items. */
const MOST_ITEMS = 20;

const FEATURES = [
  { name: 'share of buyers', group: 'orders' },
  { name: 'lent share of buyers', group: 'orders' },
  { name: 'proven companion', group: 'orders' },
  { name: 'category companion', group: 'orders' },
  { name: 'buyers by basket size', group: 'orders' },
  { name: 'same maker', group: 'text' },
  { name: 'same price', group: 'attributes' },
] as const;

export interface BasketArrays {
  basket?: {
    /** Items × items, each row best first: the share of an item's buyers who had the other in the same order. */
    shares: SparseMatrix;
    /** The same for the pairs that several people bought, by how far they pass chance. */
    proven: SparseMatrix;
    /** By row. */
    buyers: Float32Array;
    /** Category sets × category sets: the cosine of their orders, beyond chance. */
    categoryCompanions: SparseMatrix;
    makers: TextModel['makers'];
  };
}

type Arrays = NonNullable<BasketArrays['basket']> & TextArrays;

/** Gentler than `sizeWeights`: a young shop cannot spare the evidence of its large orders. */
const orderWeights = (orders: Orders): Float32Array => toShared(sizeWeights(orders).map(Math.sqrt));

/** The orders with each item's category set in its place. */
function byCategory(orders: Orders, categorySets: Int32Array): Orders {
  const columns = categorySets.reduce((most, set) => Math.max(most, set), 0) + 1;
  const [offsets, indices] = [sharedUint32(orders.rows + 1), sharedInt32(orders.indices.length)];
  const lastOrder = new Int32Array(columns).fill(-1);
  let size = 0;
  for (let order = 0; order < orders.rows; order++) {
    for (let line = orders.offsets[order]; line < orders.offsets[order + 1]; line++) {
      const set = categorySets[orders.indices[line]];
      if (set > 0 && lastOrder[set] !== order) indices[size++] = set;
      lastOrder[set] = order;
    }
    offsets[order + 1] = size;
  }
  return { ...orders, columns, offsets, indices: indices.subarray(0, size) };
}

const sizeOf = ({ lastCount }: UserProfile): number => Math.min(lastCount, MOST_ITEMS);

/** The basket's items, each with an equal say, in the form of a history. */
function itemsOf(profile: UserProfile) {
  const count = sizeOf(profile);
  return { rows: profile.rows, count, searchWeights: new Float32Array(count).fill(1 / count) };
}

/** The items that read most like the basket's, weighed so that their shares add up to a share of all their buyers. */
function lenderFinder({ textNeighbours, buyers }: Arrays) {
  const rows = new Int32Array(MOST_ITEMS * LENDERS);
  const searchWeights = new Float32Array(rows.length);
  return (profile: UserProfile) => {
    const size = sizeOf(profile);
    let count = 0;
    for (const row of profile.rows.subarray(0, size)) {
      const first = count;
      let total = SHRINK;
      const { items: lenders, scores } = listIn(textNeighbours, row, LENDERS);
      for (let at = 0; at < lenders.length; at++) {
        const lender = lenders[at];
        if (buyers[lender] === 0) continue;
        total += scores[at] * buyers[lender];
        rows[count] = lender;
        searchWeights[count++] = scores[at] * (buyers[lender] + SHRINK);
      }
      for (let at = first; at < count; at++) searchWeights[at] /= total * size;
    }
    return { rows, count, searchWeights };
  };
}

/** The root of a weighted sum of some items' shares. */
function shareWriter(shares: SparseMatrix, weighted: typeof itemsOf, column: number): FeatureWriter {
  const [sums, spread] = [new ScratchBuffer(), new Float32Array(3 * MOST_ITEMS * LENDERS)];
  return (profile, { rows, values, width }) => {
    const { rows: summed, count, searchWeights } = weighted(profile);
    for (let at = 0; at < count; at++) spread[3 * at] = searchWeights[at];
    const figures = sums.reserve(rows.length * COLUMN_FIGURES);
    columnSums(shares, 1, { rows: summed, count, weights: spread }, rows, figures);
    for (let at = 0; at < rows.length; at++) values[at * width + column] = Math.sqrt(figures[at * COLUMN_FIGURES]);
  };
}

function categoryWriter({ categoryCompanions, categorySets }: Arrays, column: number): FeatureWriter {
  const { offsets, indices, values: strengths, rows: sets } = categoryCompanions;
  // Zero between calls.
  const sums = new Float32Array(sets);
  return (profile, { rows, values, width }) => {
    const own = profile.rows.subarray(0, sizeOf(profile)).map((row) => categorySets[row]);
    for (const set of own) for (let at = offsets[set]; at < offsets[set + 1]; at++) sums[indices[at]] += strengths[at];
    for (let at = 0; at < rows.length; at++)
      values[at * width + column] = Math.sqrt(sums[categorySets[rows[at]]] / (own.length || 1));
    for (const set of own) for (let at = offsets[set]; at < offsets[set + 1]; at++) sums[indices[at]] = 0;
  };
}

/** The share of the basket that has the candidate's maker, times ln(items / the maker's items). */
function makerWriter({ makers }: Arrays, column: number): FeatureWriter {
  const sizes = new Uint32Array(makers.reduce((most, maker) => Math.max(most, maker), 0) + 1);
  for (const maker of makers) sizes[maker]++;
  return (profile, { rows, values, width }) => {
    const size = sizeOf(profile);
    for (let entry = 0; entry < size; entry++) {
      const maker = makers[profile.rows[entry]];
      const rarity = maker && Math.log(makers.length / sizes[maker]) / size;
      for (let at = 0; at < rows.length; at++) if (makers[rows[at]] === maker) values[at * width + column] += rarity;
    }
  };
}

/** The items of one range often cost the same. A price a tenth lower counts less than half. */
function priceWriter(prices: Float32Array, column: number): FeatureWriter {
  return (profile, { rows, values, width }) => {
    const size = sizeOf(profile);
    for (let entry = 0; entry < size; entry++) {
      for (let at = 0; at < rows.length; at++) {
        const likeness = priceLikeness(prices[rows[at]], prices[profile.rows[entry]]);
        const fourth = likeness * likeness * likeness * likeness;
        values[at * width + column] += (fourth * fourth) / size;
      }
    }
  };
}

export const basket: Signal<BasketArrays, TextArrays & AttributeArrays, NameIn<typeof FEATURES>> = {
  features: FEATURES,

  async fit({ isRead, pool, orders, text }) {
    if (!isRead) return {};
    const categories = byCategory(orders, text.arrays.categorySets);
    return {
      basket: {
        shares: await countCompanions(pool, orders, orderWeights, { kind: 'share' }),
        proven: await provenCompanions(pool, orders),
        buyers: buyersOf(orders, orderWeights(orders)),
        categoryCompanions: await countCompanions(pool, categories, sizeWeights, { kind: 'excess', damping: 0.5 }),
        makers: text.makers,
      },
    };
  },

  proposer(all) {
    if (!all.basket) return () => undefined;
    const lendersOf = lenderFinder({ ...all, ...all.basket });
    const [shares, proven, texts] = [all.basket.shares, all.basket.proven, all.textNeighbours].map((matrix) => ({
      matrix,
      mix: Float32Array.of(1),
    }));
    return (profile, candidates) => {
      const items = itemsOf(profile);
      candidates.addNeighbours(proven, items, FROM_PROVEN);
      candidates.addNeighbours(shares, items, FROM_SHARES);
      candidates.addNeighbours(texts, items, FROM_TEXT);
      candidates.addNeighbours(shares, lendersOf(profile), FROM_LENDERS);
    };
  },

  writer(all, columnOf) {
    if (!all.basket) return () => undefined;
    const arrays = { ...all, ...all.basket };
    const writers = [
      shareWriter(arrays.shares, itemsOf, columnOf('share of buyers')),
      shareWriter(arrays.shares, lenderFinder(arrays), columnOf('lent share of buyers')),
      shareWriter(arrays.proven, itemsOf, columnOf('proven companion')),
      categoryWriter(arrays, columnOf('category companion')),
      makerWriter(arrays, columnOf('same maker')),
      ...(all.attributes ? [priceWriter(all.attributes.prices, columnOf('same price'))] : []),
    ];
    const bySize = columnOf('buyers by basket size');
    return (profile, table) => {
      const { rows, values, width } = table;
      for (const write of writers) write(profile, table);
      const size = Math.log(sizeOf(profile) || 1);
      for (let at = 0; at < rows.length; at++) values[at * width + bySize] = size * Math.log1p(arrays.buyers[rows[at]]);
    };
  },
};
