/** What an item's own sales do not say: whether it has stopped selling, and how much else reads like it. */
import { listIn } from '../../linalg/floats.js';
import { sharedFloat32 } from '../../pool/shared.js';
import { itemWriter } from '../item-writer.js';
import { DAY, type Orders } from '../log.js';
import type { NameIn, Signal } from '../signal.js';
import { ageBy } from '../time-quantiles.js';
import type { TextArrays } from '../text/model.js';

/** An item's crowding is its mean likeness to so many of its nearest. */
const NEIGHBOURS = 15;
/** An item's pace is taken as if it had also been on sale, unsold, during this many orders. */
const PRIOR_ORDERS = 50;

const FEATURES = [
  { name: 'missed sales', group: 'orders' },
  { name: 'crowding', group: 'text' },
] as const;
const [MISSED, CROWDING] = FEATURES.keys();

export interface DemandArrays {
  /** Items × `FEATURES`. */
  demand?: Float32Array;
}

/** log(1 + the orders that would have held the item since its last one, had it kept its pace). */
function addMissedSales(table: Float32Array, { rows, columns, offsets, indices, times }: Orders): void {
  const days = times.map((time) => Math.floor(time / DAY));
  const known = days.filter((day) => !Number.isNaN(day)).sort();
  const [first, last] = [new Float64Array(columns).fill(Infinity), new Float64Array(columns).fill(-Infinity)];
  const sales = new Uint32Array(columns);
  for (let order = 0; order < rows; order++) {
    for (let line = offsets[order]; line < offsets[order + 1] && !Number.isNaN(days[order]); line++) {
      const item = indices[line];
      first[item] = Math.min(first[item], days[order]);
      last[item] = Math.max(last[item], days[order]);
      sales[item]++;
    }
  }
  const ordersAfter = (day: number): number => known.length * ageBy(known, day);
  sales.forEach((count, row) => {
    if (count < 2) return;
    const since = ordersAfter(last[row]);
    const pace = (count - 1) / (ordersAfter(first[row] - 1) - since + PRIOR_ORDERS);
    table[row * FEATURES.length + MISSED] = Math.log1p(pace * since);
  });
}

/** An item with many close neighbours reads like much of the catalogue, so its likeness to one item says less. */
function addCrowding(table: Float32Array, { textNeighbours }: TextArrays): void {
  for (let row = 0; row < textNeighbours.rows; row++) {
    for (const likeness of listIn(textNeighbours, row, NEIGHBOURS).scores)
      table[row * FEATURES.length + CROWDING] += likeness / NEIGHBOURS;
  }
}

export const demand: Signal<DemandArrays, unknown, NameIn<typeof FEATURES>> = {
  features: FEATURES,

  async fit({ isRead, orders, text }) {
    if (!isRead) return {};
    const table = sharedFloat32(orders.columns * FEATURES.length);
    addMissedSales(table, orders);
    addCrowding(table, text.arrays);
    return { demand: table };
  },

  writer: ({ demand: table }, columnOf) =>
    itemWriter(
      table,
      FEATURES.map(({ name }) => columnOf(name)),
    ),
};
