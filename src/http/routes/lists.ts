import { Signal, type HistoryEntry, type ItemKey } from '../../domain.js';
import { readHistory } from '../../store/history.js';
import type { App } from '../app.js';
import { forbidden } from '../guards/access.js';
import { optionsOf, postedHistory, replyOf } from '../list-page.js';
import { notFound } from '../problem.js';
import { itemParams, userParams } from '../schemas/fields.js';
import { listQuery, listReply, shopperQuery, visitBody } from '../schemas/lists.js';
import type { Service } from '../state/service.js';

const list = { tags: ['lists'], response: { 200: listReply } };

/** Checking a list against its schema on the way out would take longer than making it. The compiler checks instead. */
const serializerCompiler = (): ((data: unknown) => string) => JSON.stringify;

/** What was bought or rated is ruled out as in a stored history, so that `repeat` can let it back. */
function isInHand({ signals, rating }: HistoryEntry): boolean {
  return signals === Signal.cart || (signals === 0 && rating === null);
}

function shopperListRoutes(app: App, service: Service): void {
  const { catalogue, model } = service;

  app.get(
    '/v1/users/:id/recommendations',
    {
      serializerCompiler,
      schema: {
        ...list,
        operationId: 'recommendForUser',
        summary: "A user's list",
        description: 'From all that the user has done up to this moment. An unknown user gets the fallback list.',
        params: userParams,
        querystring: shopperQuery,
      },
    },
    async ({ params, query }) => {
      const options = optionsOf(service, query);
      const history = await readHistory(service.db, params.id);
      return replyOf(service, 'user', model.recommender.forHistory(history, options), options);
    },
  );

  app.post(
    '/v1/recommendations',
    {
      serializerCompiler,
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
    async ({ body, query, key }) => {
      const { userId, only, history = [] } = body;
      if (userId && key?.role === 'public') {
        throw forbidden("A public key may not name a user. Ask from the shop's back end.");
      }
      const options = optionsOf(service, { ...query, ...body });
      const stored = userId ? await readHistory(service.db, userId) : [];
      const posted = postedHistory(catalogue, history);
      // Nobody needs to be shown what is in their cart. Where the shop names the items, it wants them all back.
      if (!only) options.exclude.push(...posted.filter(isInHand).map(({ item }) => item));
      return replyOf(service, 'visit', model.recommender.forHistory(stored.concat(posted), options), options);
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
      serializerCompiler,
      config,
      schema: { ...aboutItem, operationId: 'similarItems', summary: 'Items like this one' },
    },
    ({ params, query }) => {
      const options = optionsOf(service, query);
      return replyOf(service, 'similar', model.recommender.similar(keyOf(params.id), options), options);
    },
  );

  app.get(
    '/v1/items/:id/bought-together',
    {
      serializerCompiler,
      config,
      schema: { ...aboutItem, operationId: 'boughtTogether', summary: 'What else was in the same orders' },
    },
    ({ params, query }) => {
      const options = optionsOf(service, query);
      return replyOf(service, 'together', model.recommender.boughtTogether(keyOf(params.id), options), options);
    },
  );

  app.get(
    '/v1/trending',
    {
      serializerCompiler,
      config: { access: 'public' },
      schema: { ...list, operationId: 'trending', summary: 'What is selling now', querystring: listQuery },
    },
    ({ query }) => {
      const options = optionsOf(service, query);
      return replyOf(service, 'trending', model.recommender.trending(options), options);
    },
  );
}

export function listRoutes(app: App, service: Service): void {
  shopperListRoutes(app, service);
  itemListRoutes(app, service);
}
