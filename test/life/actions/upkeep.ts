import { expireViews } from '../../../src/store/activity/expiry.js';
import type { Action, Actions } from '../action.js';
import { anyOf } from '../cast.js';

const expiry: Action = {
  name: 'expire old views',
  alone: true,
  send: async ({ server }) => void (await expireViews(server.db, 30)),
  apply(model) {
    const expired = model.events.filter(({ type, isOld }) => type === 'view' && isOld);
    model.events = model.events.filter((event) => !expired.includes(event));
    const left = [...model.events, ...model.reviews, ...model.orders.values()];
    for (const { user } of expired) if (!left.some((row) => row.user === user)) model.users.delete(user);
  },
};

const restart: Action = { name: 'restart', alone: true, send: (shop) => shop.restart(), apply() {} };
const move: Action = { name: 'back up and restore', alone: true, send: (shop) => shop.moveByBackup(), apply() {} };

export const upkeepActions: Actions = () => [[2, anyOf([...Array<Action>(8).fill(expiry), restart, move])]];
