/** What customers are trying for the first time. An item's sales also count its regulars, and guests, who may be regulars too. */
import { itemWriter, logTable } from '../item-writer.js';
import type { Orders } from '../log.js';
import type { NameIn, Signal } from '../signal.js';
import { fadesOf } from './sales.js';

const FEATURES = [
  { name: 'first buyers 5 days', group: 'orders', halfLife: 5 },
  { name: 'first buyers 20 days', group: 'orders', halfLife: 20 },
] as const;

export interface FirstBuyerArrays {
  /** Items × `FEATURES`: log(1 + the item's known buyers), each fading by the age of their first order of it. */
  firstBuyers?: Float32Array;
}

/** Each customer's orders stand together, in any order. */
export function firstBuyersOf({ rows, columns, offsets, indices, users }: Orders, fades: Float32Array): Float64Array {
  const buyers = new Float64Array(columns);
  const [lastBuyer, oldestFade] = [new Int32Array(columns).fill(-1), new Float32Array(columns)];
  for (let order = 0; order < rows; order++) {
    for (let line = offsets[order]; users[order] >= 0 && line < offsets[order + 1]; line++) {
      const item = indices[line];
      const isKnown = lastBuyer[item] === users[order];
      if (isKnown && oldestFade[item] <= fades[order]) continue;
      buyers[item] += fades[order] - (isKnown ? oldestFade[item] : 0);
      lastBuyer[item] = users[order];
      oldestFade[item] = fades[order];
    }
  }
  return buyers;
}

export const firstBuyers: Signal<FirstBuyerArrays, unknown, NameIn<typeof FEATURES>> = {
  features: FEATURES,

  async fit({ isRead, orders }) {
    if (!isRead) return {};
    return { firstBuyers: logTable(FEATURES.map(({ halfLife }) => firstBuyersOf(orders, fadesOf(orders, halfLife)))) };
  },

  writer: ({ firstBuyers: table }, columnOf) =>
    itemWriter(
      table,
      FEATURES.map(({ name }) => columnOf(name)),
    ),
};
