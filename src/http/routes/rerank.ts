import { z } from 'zod';
import { DEFAULT_STRENGTH, rerank } from '../../lists/rerank.js';
import type { Service } from '../../service/service.js';
import type { App } from '../app-type.js';
import { Limits } from '../limits.js';
import { contextOf, shopOf, storedHistory } from '../lists/list-request.js';
import { Example, id, listOf, shopperHeaders, visitorId } from '../schemas/fields.js';
import { visitBody } from '../schemas/lists.js';
import { shopperToRead } from '../shoppers.js';

const { history, userId } = visitBody.shape;

const rerankRequest = z
  .strictObject({
    items: listOf(id, Limits.itemIds).describe("In your own order, such as a search's"),
    userId,
    visitorId,
    history,
    strength: z
      .number()
      .min(0)
      .max(1)
      .optional()
      .describe(`0 keeps the given order, and 1 ignores it; ${DEFAULT_STRENGTH} unless given`),
  })
  .meta({ id: 'RerankRequest', example: { items: [Example.item, Example.otherItem], userId: Example.user } });

const reranked = z
  .object({ items: z.array(z.object({ itemId: z.string() })) })
  .meta({ id: 'Reranked', description: 'Every id that was given, in the new order' });

export function rerankRoutes(app: App, service: Service): void {
  app.post(
    '/v1/rerank',
    {
      config: { access: 'public' },
      schema: {
        tags: ['lists'],
        operationId: 'rerank',
        summary: 'Reorder a search or a category page for a shopper',
        description: 'Unknown, unavailable and owned items come back too. Stores nothing.',
        headers: shopperHeaders,
        body: rerankRequest,
        response: { 200: reranked },
      },
    },
    async (request) => {
      const { items, history, strength } = request.body;
      const stored = await storedHistory(service, shopperToRead(service, request, request.body).shopper);
      const context = { ...contextOf(service, request, { history }, stored), excluded: [] };
      return { items: rerank(shopOf(service), items, context, strength).map((itemId) => ({ itemId })) };
    },
  );
}
