import { z } from 'zod';
import { MAX_VOTES } from '../../ingest/fields.js';
import { deleteReview, writeReviews } from '../../store/activity/reviews.js';
import type { App } from '../app-type.js';
import { Limits } from '../limits.js';
import { Problem } from '../../service/problem.js';
import {
  accepted,
  Example,
  id,
  itemParams,
  listOf,
  noContent,
  rating,
  text,
  timestamp,
  userParams,
} from '../schemas/fields.js';
import type { Service } from '../../service/service.js';

const votes = z.int().min(0).max(MAX_VOTES);

const review = z
  .strictObject({
    userId: id,
    itemId: id,
    rating,
    timestamp: timestamp.nullish(),
    title: text(Limits.lineLength).nullish(),
    text: text(Limits.textLength).nullish(),
    helpfulVotes: votes.nullish(),
    totalVotes: votes.nullish(),
    verified: z.boolean().nullish().describe('The reviewer bought the item here'),
  })
  .meta({ id: 'Review' });

const batch = z.strictObject({ reviews: listOf(review, Limits.batch) }).meta({
  id: 'ReviewBatch',
  example: { reviews: [{ userId: Example.user, itemId: Example.item, rating: 5, title: 'Just what I wanted' }] },
});

export function reviewRoutes(app: App, service: Service): void {
  app.post(
    '/v1/reviews',
    {
      schema: {
        tags: ['activity'],
        operationId: 'addReviews',
        summary: 'Store reviews',
        description:
          'All or nothing. A user has one review of an item: the later wins. Unknown users and items are created.',
        body: batch,
        response: { 200: accepted },
      },
    },
    async ({ body: { reviews } }) => {
      const { itemsAdded } = await writeReviews(service.db, reviews);
      service.activity.noteWrite();
      if (itemsAdded) await service.refreshCatalogue();
      return { accepted: reviews.length };
    },
  );

  app.delete(
    '/v1/users/:id/reviews/:itemId',
    {
      config: { problems: { 404: 'There is no such review' } },
      schema: {
        tags: ['activity'],
        operationId: 'deleteReview',
        summary: 'Remove one review',
        params: userParams.extend({ itemId: itemParams.shape.id }),
        response: { 204: noContent },
      },
    },
    async ({ params }, reply) => {
      if (!(await deleteReview(service.db, params.id, params.itemId))) {
        throw new Problem(404, 'review_not_found', 'This user has no review of this item.');
      }
      return reply.code(204).send(null);
    },
  );
}
