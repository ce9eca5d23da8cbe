import fc from 'fast-check';
import { deliver } from '../../platforms/payloads.js';
import type { Action, Actions } from '../action.js';
import { anyOf, longAgo, visitorUser } from '../cast.js';
import { addReview, addUser, erase, itemOf, mergeUsers } from '../model.js';

/** Five stars come without a time, and so are the latest. */
function review(userId: string, itemId: string, stars: number, inFile = false): Action {
  const timestamp = stars < 5 ? longAgo(stars) : null;
  return {
    name: `${inFile ? 'file with a ' : ''}review of ${itemId} by ${userId}, ${stars} stars`,
    send: (shop) =>
      inFile
        ? shop.importFile(
            'user_id,item_id,rating,timestamp,title,text,helpful_votes,total_votes,verified',
            `${userId},${itemId},${stars},${timestamp},,,,,`,
          )
        : shop.api.post('/v1/reviews').send({ reviews: [{ userId, itemId, rating: stars, timestamp }] }),
    apply: (model) => (timestamp && model.erased.has(userId) ? undefined : addReview(model, userId, itemId, stars)),
  };
}

function event(userId: string, itemId: string, type: 'view' | 'purchase', isOld: boolean): Action {
  const eventId = type === 'purchase' ? `${userId} bought ${itemId}` : undefined;
  return {
    name: `${type} of ${itemId} by ${userId}${isOld ? '' : ', without a time'}`,
    send: ({ api }) =>
      api.post('/v1/events').send({ events: [{ userId, itemId, type, eventId, timestamp: isOld ? longAgo() : null }] }),
    apply(model) {
      if (isOld && model.erased.has(userId)) return;
      if (eventId && (model.erased.has(eventId) || model.events.some((each) => each.eventId === eventId))) return;
      addUser(model, userId);
      model.events.push({ user: userId, item: itemOf(model, itemId), type, isOld, eventId });
    },
  };
}

const visit = (visitorId: string, itemId: string): Action => ({
  name: `view of ${itemId} by ${visitorId}, with the public key`,
  send: ({ browser }) => browser.post('/v1/events').send({ events: [{ visitorId, itemId, type: 'view' }] }),
  apply(model) {
    addUser(model, visitorUser(visitorId));
    model.events.push({ user: visitorUser(visitorId), item: itemOf(model, itemId), type: 'view', isOld: false });
  },
});

const signIn = (from: string, userId: string): Action => ({
  name: `merge user ${from} into ${userId}`,
  send: ({ api }) => api.post(`/v1/users/${userId}/merge`).send({ from }),
  apply: (model) => mergeUsers(model, from, userId),
});

const erasure = (userId: string, byWebhook: boolean): Action => ({
  name: `erase ${userId}${byWebhook ? ' by webhook' : ''}`,
  send: ({ api, server }) =>
    byWebhook ? deliver(server, 'customer.deleted', { id: userId }) : api.delete(`/v1/users/${userId}`),
  apply: (model) => erase(model, userId),
});

export const userActions: Actions = ({ users, customers, visitors, names, platformProducts }) => {
  const [user, name, visitor] = [anyOf(users), anyOf(names), anyOf(visitors)];
  const customer = anyOf(customers.map(({ userId }) => userId));
  return [
    [6, fc.tuple(user, name, anyOf([1, 2, 3, 5])).map((args) => review(...args))],
    [2, fc.tuple(user, name, anyOf([2, 4])).map((args) => review(...args, true))],
    [14, fc.tuple(user, name, anyOf(['view', 'purchase'] as const), fc.boolean()).map((args) => event(...args))],
    [4, fc.tuple(visitor, anyOf(platformProducts)).map((args) => visit(...args))],
    [3, anyOf(customers).map(({ guestId, userId }) => signIn(guestId, userId))],
    [2, fc.tuple(visitor.map(visitorUser), customer).map((args) => signIn(...args))],
    [4, fc.tuple(customer, fc.boolean()).map((args) => erasure(...args))],
    [1, anyOf(customers).map(({ guestId }) => erasure(guestId, false))],
  ];
};
