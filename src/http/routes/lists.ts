import type { FastifyReply } from 'fastify';
import { fillRows } from '../../lists/fill-rows.js';
import type { ListName } from '../../lists/kinds/index.js';
import { notFound } from '../../service/problem.js';
import type { Service } from '../../service/service.js';
import type { RecentHistory } from '../../store/activity/history.js';
import type { App } from '../app-type.js';
import { forbidden } from '../guards/access.js';
import { sendList } from '../lists/list-reply.js';
import { type Asked, checkOptions, contextOf, rowOf, shopOf, storedHistory } from '../lists/list-request.js';
import { itemParams, userParams } from '../schemas/fields.js';
import { listReply, queryOf, visitBody } from '../schemas/lists.js';

const list = { tags: ['lists'], response: { 200: listReply } };

function answer(service: Service, reply: FastifyReply, name: ListName, asked: Asked, stored?: RecentHistory): void {
  checkOptions(service, reply.request, asked, Boolean(asked.itemId));
  const row = rowOf(service.catalogue, name, asked);
  const [found] = fillRows(shopOf(service), [row], contextOf(service, reply.request, asked, stored));
  sendList(service, reply, row, found, asked.attributes);
}

function shopperListRoutes(app: App, service: Service): void {
  const { catalogue, model } = service;

  async function sendUserList(reply: FastifyReply, name: ListName, userId: string, query: Asked): Promise<void> {
    answer(service, reply, name, query, await storedHistory(service, userId));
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
        querystring: queryOf('for-you'),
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
        querystring: queryOf('buy-again'),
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
        querystring: queryOf('for-you'),
        body: visitBody,
      },
    },
    async ({ body, query, key }, reply) => {
      const { userId, only, history = [] } = body;
      if (userId && key?.role === 'public')
        throw forbidden("A public key may not name a user. Ask from the shop's back end.");
      const stored = await storedHistory(service, userId);
      // A history that ends in a cart is asked for on the cart's page.
      const known = history.filter(({ itemId }) => catalogue.keyOf(itemId) !== undefined);
      const endsInCart = !only && known.at(-1)?.type === 'cart' && model.recommender.serves('cart');
      const cart = body.cart ?? known.flatMap(({ itemId, type }) => (endsInCart && type === 'cart' ? itemId : []));
      answer(
        service,
        reply,
        catalogue.keysOf(cart).length > 0 ? 'cart' : 'for-you',
        Object.assign({}, query, body, { cart }),
        stored,
      );
      return reply;
    },
  );
}

function itemListRoutes(app: App, service: Service): void {
  const config = { access: 'public', problems: { 404: 'There is no such item' } } as const;
  const aboutItem = { ...list, params: itemParams };

  function sendItemList(reply: FastifyReply, name: ListName, itemId: string, query: Asked): void {
    if (service.catalogue.keyOf(itemId) === undefined) throw notFound('item', itemId);
    answer(service, reply, name, { itemId, ...query });
  }

  app.get(
    '/v1/items/:id/similar',
    {
      config,
      schema: {
        ...aboutItem,
        querystring: queryOf('similar'),
        operationId: 'similarItems',
        summary: 'Items like this one',
      },
    },
    ({ params, query }, reply) => sendItemList(reply, 'similar', params.id, query),
  );

  app.get(
    '/v1/items/:id/bought-together',
    {
      config,
      schema: {
        ...aboutItem,
        querystring: queryOf('bought-together'),
        operationId: 'boughtTogether',
        summary: 'What else was in the same orders',
      },
    },
    ({ params, query }, reply) => sendItemList(reply, 'bought-together', params.id, query),
  );

  app.get(
    '/v1/trending',
    {
      config: { access: 'public' },
      schema: { ...list, operationId: 'trending', summary: 'What is selling now', querystring: queryOf('trending') },
    },
    ({ query }, reply) => answer(service, reply, 'trending', query),
  );
}

export function listRoutes(app: App, service: Service): void {
  shopperListRoutes(app, service);
  itemListRoutes(app, service);
}
