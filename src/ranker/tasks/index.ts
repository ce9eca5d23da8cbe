import { Action, type Interactions } from '../../domain.js';
import { DAY, type ShopLog } from '../../signals/log.js';
import { boughtTogether } from './bought-together.js';
import { cart } from './cart.js';
import { general } from './general.js';
import { nextClick } from './next-click.js';
import { nextNew } from './next-new.js';
import { nextOrder } from './next-order.js';
import { similar } from './similar.js';
import type { ShopTraits, Task, TaskName } from './task.js';

/** In the order in which they are learned. */
export const TASKS: Record<TaskName, Task> = {
  general,
  'next-order': nextOrder,
  'next-new': nextNew,
  cart,
  'bought-together': boughtTogether,
  'next-click': nextClick,
  similar,
};

/** Without order ids, purchases count as orders once this share of them are repeats. Fewer look like a review site's. */
const LEAST_REPEAT_SHARE = 0.01;

function countRepeats({ users, items, offsets, item, actions, time }: Interactions) {
  const [buyer, firstTime] = [new Int32Array(items).fill(-1), new Float64Array(items)];
  let [purchases, repeats] = [0, 0];
  for (let user = 0; user < users; user++) {
    for (let at = offsets[user]; at < offsets[user + 1]; at++) {
      if (!(actions[at] & Action.purchase)) continue;
      purchases++;
      if (buyer[item[at]] !== user) [buyer[item[at]], firstTime[item[at]]] = [user, time[at]];
      else if (time[at] - firstTime[item[at]] >= DAY) repeats++;
    }
  }
  return { purchases, repeats };
}

function traitsOf(data: Interactions, log: ShopLog | null): ShopTraits {
  if (!log) return { hasCustomers: false, hasViews: false, hasOnlyReviews: data.item.length > 0 };
  const { purchases, repeats } = countRepeats(log.entries);
  return {
    hasCustomers: log.hasOrderIds || repeats > LEAST_REPEAT_SHARE * purchases,
    hasViews: log.entries.actions.some((actions) => actions & Action.view),
    hasOnlyReviews: false,
  };
}

/** The tasks for which a shop gets a ranker. */
export function tasksOf(data: Interactions, log: ShopLog | null): Task[] {
  const traits = traitsOf(data, log);
  return Object.values(TASKS).filter((task) => task.appliesTo(traits));
}
