import type { FastifyReply } from 'fastify';
import { Action, type HistoryEntry, type ItemKey } from '../../domain.js';
import { readRecentHistory } from '../../store/activity/history.js';
import type { App } from '../app-type.js';
import { keysOf, optionsOf, postedHistory } from '../lists/list-page.js';
import { sendList } from '../lists/list-reply.js';
import { notFound } from '../../service/problem.js';
import { itemParams, userParams } from '../schemas/fields.js';
import { listQuery, listReply, shopperQuery, type ShopperQuery, visitBody } from '../schemas/lists.js';
import type { Service } from '../../service/service.js';
import { fromHistory, storedHistory } from '../lists/stored-history.js';

const list = { tags: ['lists'], response: { 200: listReply } };

/** What was bought or rated is ruled out as in a stored history, so that `repeat` can let it back. */
function isInHand({ actions, rating }: HistoryEntry): boolean {
  return actions === Action.cart || (actions === 0 && rating === null);
}

function shopperListRoutes(app: App, service: Service): void {
  const { catalogue, model } = service;

  async function sendUserList(
    reply: FastifyReply,
    kind: 'for-you' | 'buy-again',
    userId: string,
    query: ShopperQuery,
  ): Promise<void> {
    const options = optionsOf(service, query);
    const found = await fromHistory(service, await readRecentHistory(service.reads, userId), (history, draft) =>
      model.recommender.list(kind, history, options, draft),
    );
    sendList(service, reply, kind, found, options);
    await reply;
  }

  app.get(
    '/v1/users/:id/recommendations',
    {
      schema: {
        ...list,
        operationId: 'recommendForUser',
        summary: "A user's list",
        description: 'From all that the user has done up to this moment. An unknown user gets the fallback list.',
        params: userParams,
        querystring: shopperQuery,
      },
    },
    ({ params, query }, reply) => sendUserList(reply, 'for-you', params.id, query),
  );

  app.get(
    '/v1/users/:id/buy-again',
    {
      schema: {
        ...list,
        operationId: 'buyAgain',
        summary: 'What a user may need again',
        description: 'Only what they have bought, the most due first. Empty for an unknown user.',
        params: userParams,
        querystring: listQuery,
      },
    },
    ({ params, query }, reply) => sendUserList(reply, 'buy-again', params.id, query),
  );

  app.post(
    '/v1/recommendations',
    {
      config: { access: 'public' },
      schema: {
        ...list,
        operationId: 'recommendForVisit',
        summary: 'A list for a visit or a cart',
        description: 'Stores nothing. Options may stand in the body or the query; the body wins.',
        querystring: shopperQuery,
        body: visitBody,
      },
    },
    async ({ body, query, key }, reply) => {
      const { userId, only, history = [] } = body;
      const options = optionsOf(service, { ...query, ...body });
      const stored = await storedHistory(service, key, userId);
      const posted = postedHistory(catalogue, history);
      // Nobody needs to be shown what is in their cart. Where the shop names the items, it wants them all back.
      if (!only) options.exclude.push(...posted.filter(isInHand).map(({ item }) => item));
      // A history that ends in a cart is asked for on the cart's page.
      const endsInCart = !only && posted.at(-1)?.actions === Action.cart && model.recommender.serves('cart');
      const inHistory = endsInCart
        ? posted.filter(({ actions }) => actions === Action.cart).map(({ item }) => item)
        : [];
      const items = body.cart ? keysOf(catalogue, body.cart) : inHistory;
      const found = await fromHistory(service, stored, (entries, draft) =>
        items.length > 0
          ? model.recommender.list('cart', { items, history: entries.concat(posted) }, options, draft)
          : model.recommender.list('for-you', entries.concat(posted), options, draft),
      );
      sendList(service, reply, items.length > 0 ? 'cart' : 'for-you', found, options);
      return reply;
    },
  );
}

function itemListRoutes(app: App, service: Service): void {
  const { catalogue, model } = service;
  const config = { access: 'public', problems: { 404: 'There is no such item' } } as const;
  const aboutItem = { ...list, params: itemParams, querystring: listQuery };

  function keyOf(itemId: string): ItemKey {
    const key = catalogue.keyOf(itemId);
    if (key === undefined) throw notFound('item', itemId);
    return key;
  }

  app.get(
    '/v1/items/:id/similar',
    {
      config,
      schema: { ...aboutItem, operationId: 'similarItems', summary: 'Items like this one' },
    },
    ({ params, query }, reply) => {
      const item = keyOf(params.id);
      const options = optionsOf(service, query, item);
      sendList(service, reply, 'similar', model.recommender.list('similar', item, options), options);
    },
  );

  app.get(
    '/v1/items/:id/bought-together',
    {
      config,
      schema: { ...aboutItem, operationId: 'boughtTogether', summary: 'What else was in the same orders' },
    },
    ({ params, query }, reply) => {
      const item = keyOf(params.id);
      const options = optionsOf(service, query, item);
      sendList(service, reply, 'bought-together', model.recommender.list('bought-together', item, options), options);
    },
  );

  app.get(
    '/v1/trending',
    {
      config: { access: 'public' },
      schema: { ...list, operationId: 'trending', summary: 'What is selling now', querystring: listQuery },
    },
    ({ query }, reply) => {
      const options = optionsOf(service, query);
      sendList(service, reply, 'trending', model.recommender.list('trending', null, options), options);
    },
  );
}

export function listRoutes(app: App, service: Service): void {
  shopperListRoutes(app, service);
  itemListRoutes(app, service);
}
