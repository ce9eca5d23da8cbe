import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { csvLine } from '../../ingest/output/csv-output.js';
import { audienceWeights } from '../../lists/audience.js';
import { notFound, overloaded } from '../../service/problem.js';
import type { Service } from '../../service/service.js';
import { DEFAULT_AUDIENCE, LARGEST_AUDIENCE, readAudience } from '../../store/merchandising/audience.js';
import type { App } from '../app-type.js';
import { shopOf } from '../lists/list-request.js';
import { csvReply, fromUrl, itemParams } from '../schemas/fields.js';

/** Each reads every event, so they take turns, and only so many wait. */
const MOST_WAITING = 100;

const query = z.object({
  limit: fromUrl(z.int().min(1).max(LARGEST_AUDIENCE)).default(DEFAULT_AUDIENCE).describe('How many users'),
  format: z.enum(['json', 'csv']).default('json').describe('`csv` gives a file with the columns `user_id` and `score`'),
});

const audience = z
  .object({
    users: z.array(z.object({ userId: z.string(), score: z.number().describe('Comparable only within one audience') })),
  })
  .meta({ id: 'Audience', description: 'The likeliest buyer first' });

function sendCsv(reply: FastifyReply, text: string): void {
  reply.type('text/csv; charset=utf-8').header('content-disposition', 'attachment; filename="audience.csv"').send(text);
}

export function audienceRoutes(app: App, service: Service): void {
  let [last, waiting]: [Promise<unknown>, number] = [Promise.resolve(), 0];

  app.get(
    '/v1/items/:id/audience',
    {
      config: { problems: { 404: 'There is no such item' } },
      schema: {
        tags: ['lists'],
        operationId: 'itemAudience',
        summary: 'Who is likeliest to buy this item, and has not',
        params: itemParams,
        querystring: query,
        response: {
          200: {
            description: 'The likeliest buyer first',
            content: { 'application/json': { schema: audience }, ...csvReply('').content },
          },
        },
      },
    },
    async ({ params, query: { limit, format } }, reply) => {
      const item = service.catalogue.keyOf(params.id);
      if (item === undefined) throw notFound('item', params.id);
      service.requireDatabase();
      if (waiting >= MOST_WAITING) throw overloaded();
      const weights = audienceWeights(shopOf(service), item, Date.now() / 1000);
      const found = last.then(() => readAudience(service.longWork, item, weights, limit));
      waiting++;
      last = found.catch(() => undefined).then(() => waiting--);
      const users = await found;
      if (format === 'json') return { users };
      const lines = [['user_id', 'score'], ...users.map(({ userId, score }) => [userId, score])].map(csvLine);
      sendCsv(reply, lines.join(''));
      return reply;
    },
  );
}
