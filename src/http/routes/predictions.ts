import { z } from 'zod';
import { readHistories } from '../../store/activity/history.js';
import type { App } from '../app-type.js';
import { Limits } from '../limits.js';
import { Example, id, listOf } from '../schemas/fields.js';
import type { Service } from '../../service/service.js';

/** Histories read and solved in one go, before other requests get their turn. */
const USERS_AT_ONCE = 100;

const body = z.strictObject({
  pairs: listOf(z.strictObject({ userId: id, itemId: id }).meta({ id: 'Pair' }), Limits.batch),
});

const prediction = z
  .object({
    userId: z.string(),
    itemId: z.string(),
    rating: z.number().nullable().describe('Null before the first training, and where the shop has no ratings'),
  })
  .meta({ id: 'Prediction' });
type Prediction = z.infer<typeof prediction>;

async function predict(service: Service, pairs: z.infer<typeof body>['pairs']): Promise<Prediction[]> {
  const predictions = pairs.map((pair): Prediction => ({ ...pair, rating: null }));
  const byUser = new Map<string, Prediction[]>();
  for (const one of predictions) {
    if (!byUser.get(one.userId)?.push(one)) byUser.set(one.userId, [one]);
  }
  const users = [...byUser];
  for (let start = 0; start < users.length; start += USERS_AT_ONCE) {
    const some = users.slice(start, start + USERS_AT_ONCE);
    const userIds = some.map(([userId]) => userId);
    const histories = await readHistories(service.reads, userIds);
    some.forEach(([, asked], user) => {
      const items = asked.map(({ itemId }) => service.catalogue.keyOf(itemId));
      service.model.recommender.predict(histories[user], items).forEach((rating, place) => {
        asked[place].rating = rating && Math.round(rating * 1e4) / 1e4;
      });
    });
  }
  return predictions;
}

export function predictionRoutes(app: App, service: Service): void {
  app.post(
    '/v1/predictions',
    {
      schema: {
        tags: ['lists'],
        operationId: 'predictRatings',
        summary: 'The stars that users would give items',
        description: 'An unknown user or item gets an estimate from what is known of the other.',
        body: body.meta({ id: 'PairBatch', example: { pairs: [{ userId: Example.user, itemId: Example.otherItem }] } }),
        response: {
          200: z
            .object({ predictions: z.array(prediction) })
            .meta({ id: 'Predictions', description: 'In the order asked for' }),
        },
      },
    },
    async (request) => ({ predictions: await predict(service, request.body.pairs) }),
  );
}
