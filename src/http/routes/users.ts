import { z } from 'zod';
import { EVENT_TYPES } from '../../domain.js';
import { userIdOfAddress } from '../../ingest/row.js';
import { LISTED_ORDERS, readUserPage } from '../../store/activity/user-records.js';
import { eraseUser, mergeUsers } from '../../store/activity/users.js';
import type { App } from '../app-type.js';
import { decodePlace, encodePlace } from '../../lists/cursor.js';
import { Limits } from '../limits.js';
import { notFound } from '../../service/problem.js';
import { Example, id, idParams, nextCursor, noContent, pageQuery, userParams } from '../schemas/fields.js';
import { moved } from '../schemas/moved.js';
import { mergingGuests } from '../shoppers.js';
import type { Service } from '../../service/service.js';

const tags = ['users'];
const maybeText = z.string().nullable();

const record = z.object({
  itemId: z.string(),
  itemTitle: maybeText,
  timestamp: z.iso.datetime().nullable().describe('Null where an imported file gave none'),
});

const storedReview = record
  .extend({
    rating: z.number(),
    title: maybeText,
    text: maybeText,
    helpfulVotes: z.int().nullable(),
    totalVotes: z.int().nullable(),
    verified: z.boolean().nullable(),
  })
  .meta({ id: 'StoredReview' });

const storedEvent = record
  .extend({
    type: z.enum(EVENT_TYPES),
    orderId: maybeText,
    eventId: maybeText,
    recommendationId: maybeText,
    quantity: z.number().nullable(),
    price: z.number().nullable(),
  })
  .meta({ id: 'StoredEvent' });

const userPage = z
  .object({
    userId: z.string(),
    reviewCount: z.int().describe('On all pages'),
    eventCount: z.int().describe('On all pages'),
    orders: z.array(z.string()).describe(`The ids of the newest ${LISTED_ORDERS} orders, paid or not`),
    addressIds: z.array(z.string()).describe('The hashes of the e-mail addresses that they gave the shop'),
    formerIds: z.array(z.string()).describe(`The ids that were merged into this user, up to ${LISTED_ORDERS}`),
    experiments: z
      .array(z.object({ name: z.string(), variant: z.string(), seenAt: z.iso.datetime() }))
      .describe('The variant that the user was shown in each'),
    reviews: z.array(storedReview),
    events: z.array(storedEvent),
    nextCursor,
  })
  .meta({ id: 'UserPage', description: 'The next `limit` reviews and events together, newest first' });

export function userRoutes(app: App, service: Service): void {
  app.get(
    '/v1/users/:id',
    {
      config: { problems: { 404: 'The user is unknown or erased' } },
      schema: {
        tags,
        operationId: 'getUser',
        summary: 'All that is held about a user',
        params: userParams,
        querystring: pageQuery,
        response: { 200: userPage },
      },
    },
    async ({ params, query }) => {
      const after = decodePlace(query.cursor, z.tuple([z.int(), z.int()]));
      const page = await readUserPage(
        service.reads,
        params.id,
        { limit: query.limit, bytes: Limits.replyBytes },
        after,
      );
      if (!page) throw notFound('user', params.id);
      const { next, ...held } = page;
      return { userId: params.id, ...held, nextCursor: next && encodePlace(next) };
    },
  );

  app.post(
    '/v1/users/:id/merge',
    {
      schema: {
        tags,
        operationId: 'mergeUser',
        summary: "Move a guest's history to this user",
        description: 'The guest is then unknown, so repeating the merge moves nothing.',
        params: userParams,
        body: z.strictObject({ from: id }).meta({ id: 'Merge', example: { from: Example.guest } }),
        response: { 200: moved },
      },
    },
    ({ params, body }) => mergingGuests(service, [{ userId: body.from }], (db) => mergeUsers(db, body.from, params.id)),
  );

  app.delete(
    '/v1/users/:id',
    {
      schema: {
        tags,
        operationId: 'eraseUser',
        summary: 'Erase a user',
        description:
          'Removes the id, reviews, events and orders from everything stored, and no late copy brings them back. ' +
          'Erasing an unknown user is no error.',
        params: idParams('user', Example.guest),
        response: { 204: noContent },
      },
    },
    async ({ params }, reply) => {
      // Files know a user by the hash of their e-mail address.
      await eraseUser(service.db, params.id, params.id.includes('@') ? [userIdOfAddress(params.id)] : []);
      return reply.code(204).send(null);
    },
  );
}
