/** When a customer will need again what they have bought. */
import type { ItemKey } from '../../domain.js';
import { DAY } from '../../signals/log.js';
import { meanInterval, purchaseDays } from '../../signals/repeats/purchase-days.js';
import type { Purchase } from '../list.js';
import type { OpenModel } from './open-model.js';

/** An item is one that people buy again once so many have, after this share of the purchases of those who came back. */
const FEWEST_REPEATERS = 2;
const LEAST_RATE = 0.2;

/** In days. NaN for an item that people do not buy again. */
export function usualInterval({ signals: { repeats }, rowOf }: OpenModel, item: ItemKey): number {
  const row = rowOf(item);
  if (!repeats || !(repeats.rates[row] >= LEAST_RATE)) return NaN;
  return (repeats.repeaters?.[row] ?? Infinity) >= FEWEST_REPEATERS ? repeats.intervals[row] : NaN;
}

/** By the customer's own pace where they have bought it on two days, and otherwise by the `usual` number of days. */
export function purchaseOf(times: number[], usual = NaN): Purchase {
  const last = times.reduce((latest, time) => Math.max(latest, time));
  const dueAt = last + (meanInterval(purchaseDays(times)) || usual) * DAY;
  return {
    lastBoughtAt: Number.isFinite(last) ? last : null,
    dueAt: Number.isFinite(dueAt) ? Math.round(dueAt) : null,
  };
}
