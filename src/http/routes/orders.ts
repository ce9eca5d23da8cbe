import { z } from 'zod';
import { deleteOrder, putOrder, readOrder } from '../../store/activity/orders.js';
import type { App } from '../app-type.js';
import { notFound } from '../../service/problem.js';
import { noContent, urlId } from '../schemas/fields.js';
import { newOrder, order } from '../schemas/orders.js';
import { mergingGuests } from '../shoppers.js';
import type { Service } from '../../service/service.js';

const tags = ['activity'];
const params = z.object({ id: urlId.meta({ description: "The order's id", example: '1001' }) });
const config = { problems: { 404: 'There is no such order' } };

export function orderRoutes(app: App, service: Service): void {
  app.put(
    '/v1/orders/:id',
    {
      schema: {
        tags,
        operationId: 'putOrder',
        summary: 'Store an order whole',
        description:
          'It replaces an earlier copy, also one that came as purchase events or in a file. Unknown users and items are created.',
        params,
        body: newOrder,
        response: { 200: order },
      },
    },
    async ({ params, body: { orderId, total, ...given } }) => {
      const guests = [{ visitorId: given.visitorId }];
      const { stored, itemsAdded } = await mergingGuests(service, guests, (db) =>
        putOrder(db, params.id, given, service.lists.ids.itemsOf),
      );
      service.activity.noteWrite();
      if (itemsAdded) await service.refreshCatalogue();
      if (!stored) throw notFound('order', params.id);
      return stored;
    },
  );

  app.get(
    '/v1/orders/:id',
    { config, schema: { tags, operationId: 'getOrder', summary: 'One order', params, response: { 200: order } } },
    async ({ params }) => {
      const found = await readOrder(service.reads.pool, params.id);
      if (!found) throw notFound('order', params.id);
      return found;
    },
  );

  app.delete(
    '/v1/orders/:id',
    {
      config,
      schema: {
        tags,
        operationId: 'deleteOrder',
        summary: 'Remove an order',
        description: 'A file that holds it brings it back. A cancelled order stays cancelled.',
        params,
        response: { 204: noContent },
      },
    },
    async ({ params }, reply) => {
      if (!(await deleteOrder(service.db, params.id))) throw notFound('order', params.id);
      service.activity.noteWrite();
      return reply.code(204).send(null);
    },
  );
}
