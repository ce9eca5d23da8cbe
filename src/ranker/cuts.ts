/** Cuts in time: at each, the first stage has seen only the past, and the time that follows gives the cases. */
import { Action, type Interactions } from '../domain.js';
import { seededHash } from '../evaluation/random.js';
import { toShared } from '../pool/shared.js';
import type { SignalArrays } from '../signals/index.js';
import { isOwned } from '../signals/interest.js';
import { DAY, type ShopLog, VISIT_GAP } from '../signals/log.js';
import type { Case, Fold } from './cases.js';
import { VALIDATION_SHARE } from './holdout.js';

/** Each cut leaves this share of the log after it, and its cases come from the `PERIOD` that follows. */
const CUTS = [0.15, 0.25, 0.35, 0.45];
const PERIOD = 0.2;
/** Each cut costs a first stage, so a larger log has fewer: together they read about this many entries. */
const ENTRY_BUDGET = 2_000_000;
/** In one period, a customer's further orders give no cases, and nor do the further views of a long visit or a crawler. */
const ORDERS_A_USER = 5;
const CLICKS_A_USER = 20;
const CASES_AN_ORDER = 3;

/** After `cut`, up to and with `until`, in Unix seconds. */
export interface Period {
  cut: number;
  until: number;
}

export interface Cuts {
  log: ShopLog;
  seed: number;
  /** The latest first, each with the first stage as it stood then. */
  periods: (Period & { signals: () => Promise<SignalArrays> })[];
}

const isUnknown = (time: number): boolean => Number.isNaN(time);

/** A log without any time can still be cut: its shoppers are put in an order of chance, all on one day. */
export function withTimes(log: ShopLog, seed: number): ShopLog {
  const { entries, orders } = log;
  if (!entries.time.every(isUnknown) || !orders.times.every(isUnknown)) return log;
  const timeOf = (shopper: number): number => DAY * seededHash(seed, shopper, -6);
  const time = toShared(entries.time.slice());
  for (let user = 0; user < entries.users; user++)
    time.fill(timeOf(user), entries.offsets[user], entries.offsets[user + 1]);
  const times = toShared(Float64Array.from(orders.users, (user, order) => timeOf(user < 0 ? -1 - order : user)));
  return { ...log, entries: { ...entries, time }, orders: { ...orders, times } };
}

/** The latest first. */
export function periodsOf({ entries, orders }: ShopLog): Period[] {
  const guestLines = orders.users.reduce(
    (sum, user, order) => sum + (user < 0 ? orders.offsets[order + 1] - orders.offsets[order] : 0),
    0,
  );
  // A shop whose customers are mostly guests has its times in its orders.
  const times = (guestLines > entries.time.length ? orders.times : entries.time)
    .filter((time) => !isUnknown(time))
    .sort();
  const leaving = (share: number): number => times[Math.floor((1 - Math.max(0, share)) * (times.length - 1))];
  const count = Math.max(1, Math.floor(ENTRY_BUDGET / Math.max(entries.item.length, orders.indices.length)));
  return times.length === 0
    ? []
    : CUTS.slice(0, count).map((share) => ({ cut: leaving(share), until: leaving(share - PERIOD) }));
}

export type CaseFinder = (log: ShopLog, period: Period, seed: number) => Case[];

/** A shopper is on the same side at every cut. */
export function foldsAtCuts(cuts: Cuts | null, casesAfter: CaseFinder): Fold[] {
  if (!cuts) return [];
  const { log, periods, seed } = cuts;
  const validates = ({ shopper }: Case): boolean => seededHash(seed, shopper, -4) < VALIDATION_SHARE;
  return periods.map((period) => {
    const cases = casesAfter(log, period, seed);
    const [training, validation] = [cases.filter((each) => !validates(each)), cases.filter(validates)];
    return { signals: period.signals, entries: log.entries, training, validation };
  });
}

/** The first of a user's entries that is later than a time, or the end of their entries. */
function firstAfter({ offsets, time }: Interactions, user: number, moment: number): number {
  let [low, high] = [offsets[user], offsets[user + 1]];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (time[middle] > moment) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** What a known customer bought on the first day that they ordered after the cut; with `onlyNew`, for the first time. */
export function nextOrderCases({ entries }: ShopLog, { cut, until }: Period, onlyNew: boolean): Case[] {
  const { offsets, item, actions, time } = entries;
  const cases: Case[] = [];
  for (let user = 0; user < entries.users; user++) {
    const [start, end] = [offsets[user], firstAfter(entries, user, cut)];
    const wanted = new Set<number>();
    for (let at = end, day = NaN; at < offsets[user + 1] && time[at] <= until; at++) {
      if (!(actions[at] & Action.purchase)) continue;
      if (Math.floor(time[at] / DAY) > day) break;
      day = Math.floor(time[at] / DAY);
      wanted.add(item[at]);
    }
    let known = false;
    for (let at = start; wanted.size > 0 && at < end; at++) {
      if (actions[at] & Action.purchase) known = true;
      if (onlyNew && isOwned(entries.rating[at], actions[at])) wanted.delete(item[at]);
    }
    if (known && wanted.size > 0) cases.push({ shopper: user, start, end, wanted: [...wanted] });
  }
  return cases;
}

/** Some lines of an order are the basket, and the others are wanted. `historyShare` of customers' cases have a history. */
export function basketCases(largest: number, historyShare: number): CaseFinder {
  return ({ entries, orders }, { cut, until }, seed) => {
    const cases: Case[] = [];
    const ordersTaken = new Uint32Array(entries.users);
    orders.times.forEach((time, order) => {
      const [buyer, size] = [orders.users[order], orders.offsets[order + 1] - orders.offsets[order]];
      if (!(time > cut && time <= until) || size < 2 || (buyer >= 0 && ordersTaken[buyer]++ >= ORDERS_A_USER)) return;
      const lines = [...orders.indices.subarray(orders.offsets[order], orders.offsets[order + 1])];
      const draw = (salt: number): number => seededHash(seed, order, salt);
      lines.sort((a, b) => draw(a) - draw(b));
      const turns = Math.min(CASES_AN_ORDER, size);
      for (let turn = 0; turn < turns; turn++) {
        // Each turn begins at another line.
        const first = Math.floor((turn * size) / turns);
        const turned = lines.slice(first).concat(lines.slice(0, first));
        const given = 1 + Math.floor(draw(-1 - 2 * turn) * Math.min(largest, size - 1));
        const isKnown = buyer >= 0 && draw(-2 - 2 * turn) < historyShare;
        cases.push({
          shopper: buyer >= 0 ? buyer : -1 - order,
          start: isKnown ? entries.offsets[buyer] : 0,
          end: isKnown ? firstAfter(entries, buyer, time - VISIT_GAP) : 0,
          basket: { items: turned.slice(0, given), time },
          wanted: turned.slice(given),
        });
      }
    });
    return cases;
  };
}

/** Each view that followed a view or a cart in one visit. Its history runs up to it, as a server's would. */
export function clickCases({ entries }: ShopLog, { cut, until }: Period): Case[] {
  const { offsets, item, actions, time } = entries;
  const cases: Case[] = [];
  for (let user = 0; user < entries.users; user++) {
    const most = cases.length + CLICKS_A_USER;
    const end = firstAfter(entries, user, until);
    for (let at = firstAfter(entries, user, cut) + 1; at < end && cases.length < most; at++) {
      const pause = time[at] - time[at - 1];
      const follows = actions[at - 1] & (Action.view | Action.cart) && pause > 0 && pause <= VISIT_GAP;
      if (actions[at] & Action.view && follows)
        cases.push({ shopper: user, start: offsets[user], end: at, wanted: [item[at]] });
    }
  }
  return cases;
}
