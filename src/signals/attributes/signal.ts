/** How close an item's price and attributes are to those of the history: on a visit, people compare like with like. */
import { sparseDots } from '../../linalg/sparse-sums.js';
import { type Descriptions, priceLikeness } from './descriptions.js';
import type { NameIn, Signal } from '../signal.js';
import { Span, spanColumns, SPANS } from '../spans.js';

const FEATURES = [
  { name: 'price', group: 'attributes' },
  { name: 'price likeness all', group: 'attributes' },
  { name: 'price likeness last', group: 'attributes' },
  { name: 'attributes all', group: 'attributes' },
  { name: 'attributes recent', group: 'attributes' },
  { name: 'attributes last', group: 'attributes' },
] as const;

/** A long history's prices are judged by so many of its newest entries. */
const PRICED_ENTRIES = 30;

export interface AttributeArrays {
  attributes?: Descriptions;
}

export const attributes: Signal<AttributeArrays, unknown, NameIn<typeof FEATURES>> = {
  features: FEATURES,

  fit: async ({ text }) => ({ attributes: text.descriptions }),

  writer({ attributes: arrays }, columnOf) {
    if (!arrays) return () => undefined;
    const { prices, vectors } = arrays;
    const [price, likeAll, likeLast] = [
      columnOf('price'),
      columnOf('price likeness all'),
      columnOf('price likeness last'),
    ];
    const columns = spanColumns(columnOf, 'attributes');
    return ({ count, rows: history, shares }, { rows, values, width }) => {
      const entries = Math.min(count, PRICED_ENTRIES);
      for (let at = 0; at < rows.length; at++) {
        const own = prices[rows[at]];
        if (own === 0) continue;
        let [all, last, lastShare] = [0, 0, 0];
        for (let entry = 0; entry < entries; entry++) {
          const likeness = priceLikeness(own, prices[history[entry]]);
          all += likeness;
          last += shares[entry * SPANS + Span.last] * likeness;
          lastShare += shares[entry * SPANS + Span.last];
        }
        values[at * width + price] = Math.log(own);
        values[at * width + likeAll] = entries && all / entries;
        values[at * width + likeLast] = lastShare && last / lastShare;
      }
      if (vectors.indices.length === 0) return;
      const dots = new Float32Array(rows.length * SPANS);
      sparseDots(vectors, { rows: history, count, weights: shares, sums: SPANS }, rows, dots);
      for (let at = 0; at < rows.length; at++) {
        for (let span = 0; span < SPANS; span++) values[at * width + columns[span]] = dots[at * SPANS + span];
      }
    };
  },
};
