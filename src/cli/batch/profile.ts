/** Asks for lists as a server would, one at a time, and times their steps. */
import { ShopError } from '../../domain.js';
import { fillRows } from '../../lists/fill-rows.js';
import { kindOf } from '../../lists/kinds/index.js';
import type { Context } from '../../lists/request.js';
import { STEPS, type Step, timeSteps } from '../../lists/steps.js';
import { readRecentHistory } from '../../store/activity/history.js';
import { sampleIds } from '../../store/activity/ids.js';
import type { Database } from '../../store/connection/database.js';
import { formatCount, formatTable, printable } from '../output.js';
import { startProgress } from '../progress.js';
import { openCommandBatch } from './write-batch.js';

/** Plain JSON. Times are in milliseconds a list. */
export interface ListTimes {
  placement: string;
  lists: number;
  modelVersion: number | null;
  steps: { step: string; does: string; mean: number; p99: number }[];
}

/** A server's code has been compiled by the time that it matters, so the first lists are not timed. */
const WARM_UP_LISTS = 1000;
const CART_ITEMS = 3;

function summaryOf(times: number[]): { mean: number; p99: number } {
  const sorted = Float64Array.from(times).sort();
  return {
    mean: sorted.reduce((sum, ms) => sum + ms, 0) / sorted.length,
    p99: sorted[Math.ceil(0.99 * sorted.length) - 1],
  };
}

export async function profileLists(
  db: Database,
  { placement, lists }: { placement?: string; lists: number },
  signal: AbortSignal,
): Promise<ListTimes> {
  const batch = await openCommandBatch(db, { kind: 'recommend', placement, options: {} });
  const shop = batch.open();
  const items = shop.recommender.catalogue.keysOf(await sampleIds(db, 'items', lists));
  if (items.length === 0) throw new ShopError('no_data', 'The shop has no items. Import or post some first.');
  const users = await sampleIds(db, 'users', lists);
  const { needs } = kindOf(batch.row.list);
  const rounds: { query: number; steps: Map<Step, number> }[] = [];
  const progress = startProgress();
  try {
    for (let at = 0; at < WARM_UP_LISTS + lists; at++) {
      signal.throwIfAborted();
      progress.update('Timing', at / (WARM_UP_LISTS + lists));
      const began = performance.now();
      const stored = users.length > 0 ? await readRecentHistory(db, users[at % users.length]) : undefined;
      const query = performance.now() - began;
      const some = Array.from({ length: CART_ITEMS }, (_, line) => items[(at + line) % items.length]);
      const context: Context = {
        time: shop.time,
        history: stored?.entries,
        olderItems: stored?.olderItems,
        item: needs === 'item' ? some[0] : undefined,
        cart: needs === 'cart' ? some : [],
      };
      const steps = timeSteps(() => fillRows(shop, [batch.row], context));
      if (at >= WARM_UP_LISTS) rounds.push({ query, steps });
    }
  } finally {
    progress.stop();
  }
  const timeIn = (name: string, { steps }: (typeof rounds)[number]): number => Object.fromEntries(steps)[name] ?? 0;
  const totals = rounds.map(({ query, steps }) => [...steps.values()].reduce((sum, ms) => sum + ms, query));
  return {
    placement: placement ?? batch.row.list,
    lists,
    modelVersion: batch.modelVersion,
    steps: [
      {
        step: 'history',
        does: 'the query, with its way to Postgres and back',
        ...summaryOf(rounds.map(({ query }) => query)),
      },
      ...Object.entries(STEPS).map(([step, does]) => ({
        step,
        does,
        ...summaryOf(rounds.map((round) => timeIn(step, round))),
      })),
      { step: 'all', does: 'without HTTP', ...summaryOf(totals) },
    ],
  };
}

export function describeProfile({ placement, lists, steps }: ListTimes): string {
  const whole = steps[steps.length - 1].mean;
  const rows = steps.map(({ step, does, mean, p99 }) => [
    step,
    mean.toFixed(3),
    `${Math.round((100 * mean) / whole)}%`,
    p99.toFixed(3),
    does,
  ]);
  return (
    `${formatCount(lists)} lists of ${printable(placement)}, for users and items drawn at random.\n\n` +
    formatTable([['step', 'mean ms', 'share', 'p99 ms', ''], ...rows])
  );
}
