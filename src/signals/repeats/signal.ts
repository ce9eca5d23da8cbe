/** Repeat purchases: how often and how lately the shopper bought an item, and how its buyers come back to it. */
import { sharedFloat32, sharedInt32, toShared } from '../../pool/shared.js';
import { mergeHistory } from '../history.js';
import { DAY, historyIn, type ShopLog } from '../log.js';
import { meanInterval, purchaseDays } from './purchase-days.js';
import type { NameIn, Signal } from '../signal.js';
import { latestOf, type Timeline } from '../time-quantiles.js';
import type { UserProfile } from '../user-profile.js';

const CANDIDATES = 80;
/** An item's figures are taken as if it also had this much evidence at its category's, and that at the shop's. */
const PRIOR = 5;
/** In days: for a purchase of unknown time, and for an interval in a shop that has none. */
const LONG_AGO = 1000;

const FEATURES = [
  { name: 'bought', group: 'repeats' },
  { name: 'times bought', group: 'repeats' },
  { name: 'share of orders', group: 'repeats' },
  { name: 'fading orders', group: 'repeats' },
  { name: 'quickly fading orders', group: 'repeats' },
  { name: 'fading days', group: 'repeats' },
  { name: 'orders since bought', group: 'repeats' },
  { name: 'days since bought', group: 'repeats' },
  { name: 'due by own interval', group: 'repeats' },
  { name: "due by item's interval", group: 'repeats' },
  { name: 'repurchase rate', group: 'repeats' },
  { name: 'repurchase rate if bought', group: 'repeats' },
  { name: 'orders', group: 'repeats' },
  { name: 'days since last order', group: 'repeats' },
  { name: 'repeat share', group: 'repeats' },
] as const;

export interface RepeatArrays {
  repeats?: {
    /** By row: the share of its purchases after which the buyer bought it again, among those who ordered again. */
    rates: Float32Array;
    /** By row: the usual number of days between two purchases, as a geometric mean. */
    intervals: Float32Array;
    /** By row: how many customers have bought it again. Release 1.1.0 did not store it. */
    repeaters?: Int32Array;
  };
}

/** By row: sum / count, drawn towards the category set's, which is drawn towards the shop's. */
function shrunkMeans(
  sums: Float64Array,
  counts: Float64Array,
  categorySets: Int32Array,
  otherwise: number,
): Float32Array {
  const sets = categorySets.reduce((most, set) => Math.max(most, set), 0) + 1;
  const [setSums, setCounts] = [new Float64Array(sets), new Float64Array(sets)];
  let [sum, count] = [0, 0];
  categorySets.forEach((set, row) => {
    setSums[set] += sums[row];
    setCounts[set] += counts[row];
    sum += sums[row];
    count += counts[row];
  });
  const mean = count > 0 ? sum / count : otherwise;
  const means = sharedFloat32(sums.length);
  categorySets.forEach((set, row) => {
    const prior = (setSums[set] + PRIOR * mean) / (setCounts[set] + PRIOR);
    means[row] = (sums[row] + PRIOR * prior) / (counts[row] + PRIOR);
  });
  return means;
}

function fitRepeats({ entries }: ShopLog, categorySets: Int32Array): NonNullable<RepeatArrays['repeats']> {
  const [again, chances, logGaps] = [0, 1, 2].map(() => new Float64Array(entries.items));
  const repeaters = sharedInt32(entries.items);
  for (let user = 0; user < entries.users; user++) {
    const bought = mergeHistory(historyIn(entries, entries.offsets[user], entries.offsets[user + 1])).flatMap(
      ({ item, purchases }) => (purchases ? { item, days: purchaseDays(purchases).filter(Number.isFinite) } : []),
    );
    const lastOrder = bought.reduce((last, { days }) => Math.max(last, days[0] ?? last), -Infinity);
    for (const { item, days } of bought) {
      chances[item] += days.length - Number(days[0] === lastOrder);
      if (days.length > 1) repeaters[item]++;
      for (let at = 1; at < days.length; at++) {
        again[item]++;
        logGaps[item] += Math.log(days[at - 1] - days[at]);
      }
    }
  }
  return {
    rates: shrunkMeans(again, chances, categorySets, 0),
    intervals: toShared(shrunkMeans(logGaps, again, categorySets, Math.log(LONG_AGO)).map(Math.exp)),
    repeaters,
  };
}

interface Purchases {
  items: { row: number; days: number[] }[];
  /** By day of an order: how many orders came after it. */
  ordersAfter: Map<number, number>;
}

/** An order is all that was bought on one day. */
function purchasesOf({ entries, without }: UserProfile): Purchases {
  const items: Purchases['items'] = [];
  const orderDays = new Set<number>();
  entries.forEach(({ row, interaction: { purchases } }, at) => {
    if (!purchases || at === without) return;
    const days = purchaseDays(purchases);
    items.push({ row, days });
    for (const day of days) orderDays.add(day);
  });
  return { items, ordersAfter: new Map([...orderDays].sort((a, b) => b - a).map((day, at) => [day, at])) };
}

function fadingCount(days: number[], ordersAfter: Purchases['ordersAfter'], fade: number): number {
  return days.reduce((sum, day) => sum + fade ** (ordersAfter.get(day) ?? 0), 0);
}

/** 0 just after a purchase, 1 when one interval has passed, and less again as the habit seems to have ended. */
function dueness(elapsed: number, interval: number): number {
  const ratio = elapsed / interval;
  return Number.isNaN(ratio) ? 0 : (2 * ratio) / (1 + ratio * ratio);
}

export const repeats: Signal<RepeatArrays, Timeline, NameIn<typeof FEATURES>> = {
  features: FEATURES,

  fit: async ({ isRead, log, text }) => (isRead && log ? { repeats: fitRepeats(log, text.arrays.categorySets) } : {}),

  proposer({ repeats: arrays }) {
    if (!arrays) return () => undefined;
    return (profile, candidates) => {
      const { items, ordersAfter } = purchasesOf(profile);
      const scored = items.map(({ row, days }) => ({
        row,
        score: fadingCount(days, ordersAfter, 0.9) + arrays.rates[row],
      }));
      candidates.addFirst(
        scored.sort((a, b) => b.score - a.score).map(({ row }) => row),
        CANDIDATES,
      );
    };
  },

  writer(arrays, columnOf) {
    if (!arrays.repeats) return () => undefined;
    const { rates, intervals } = arrays.repeats;
    const latest = latestOf(arrays);
    const [bought, times, share] = [columnOf('bought'), columnOf('times bought'), columnOf('share of orders')];
    const [fading, quickly, byDays] = [
      columnOf('fading orders'),
      columnOf('quickly fading orders'),
      columnOf('fading days'),
    ];
    const [ordersSince, daysSince] = [columnOf('orders since bought'), columnOf('days since bought')];
    const [ownDue, itemDue] = [columnOf('due by own interval'), columnOf("due by item's interval")];
    const [rate, rateIfBought] = [columnOf('repurchase rate'), columnOf('repurchase rate if bought')];
    const [orders, idle, repeatShare] = [
      columnOf('orders'),
      columnOf('days since last order'),
      columnOf('repeat share'),
    ];
    return (profile, { rows, places, values, width }) => {
      const { items, ordersAfter } = purchasesOf(profile);
      // Today is the newest day that the model or the history knows, so that a list does not depend on the clock.
      const today = Math.floor(Math.max(latest, profile.entries[profile.without === 0 ? 1 : 0]?.time ?? latest) / DAY);
      const since = (day: number): number => (Number.isFinite(day) ? Math.min(LONG_AGO, today - day) : LONG_AGO);
      let purchases = 0;
      for (const { row, days } of items) {
        purchases += days.length;
        const to = (places[row] - 1) * width;
        if (to < 0) continue;
        values[to + bought] = 1;
        values[to + times] = Math.log(days.length);
        values[to + share] = days.length / (ordersAfter.size + 1);
        values[to + fading] = Math.sqrt(fadingCount(days, ordersAfter, 0.9));
        values[to + quickly] = fadingCount(days, ordersAfter, 0.6);
        values[to + byDays] = Math.sqrt(days.reduce((sum, day) => sum + 0.5 ** (since(day) / 60), 0));
        values[to + ordersSince] = Math.log1p(ordersAfter.get(days[0]) ?? 0);
        values[to + daysSince] = Math.log1p(since(days[0]));
        values[to + ownDue] = dueness(since(days[0]), meanInterval(days));
        values[to + itemDue] = dueness(since(days[0]), intervals[row]);
        values[to + rateIfBought] = rates[row];
      }
      for (let at = 0; at < rows.length; at++) values[at * width + rate] = rates[rows[at]];
      const [lastOrder = -Infinity] = ordersAfter.keys();
      const [logOrders, logIdle] = [Math.log1p(ordersAfter.size), Math.log1p(since(lastOrder))];
      for (let to = 0; to < values.length; to += width) {
        values[to + orders] = logOrders;
        values[to + idle] = logIdle;
        values[to + repeatShare] = purchases && 1 - items.length / purchases;
      }
    };
  },
};
