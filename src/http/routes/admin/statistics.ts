import { z } from 'zod';
import { COUNTED_KINDS } from '../../../domain.js';
import { userIdOfAddress } from '../../../ingest/row.js';
import { findUsers } from '../../../store/activity/addresses.js';
import { readAttribution } from '../../../store/activity/attribution.js';
import { countsSchema, profileSchema } from '../../../store/statistics/records.js';
import { sampleUsers } from '../../../store/statistics/user-sample.js';
import { gridSchema, readGrids } from '../../../store/models/tuning-grids.js';
import type { App } from '../../app-type.js';
import { Example, fromUrl, id, pageSize } from '../../schemas/fields.js';
import type { Service } from '../../../service/service.js';
import { readFigures } from '../../../service/jobs/statistics.js';

const tags = ['statistics'];

const query = z.object({
  days: fromUrl(z.int().min(1).max(366)).default(30).describe('Of `attribution`, today included; 30 unless given'),
  refresh: fromUrl(z.boolean()).optional().describe('Start on a new profile even if none is due'),
});

const attributionRow = z
  .object({
    day: z.iso.date().describe('In UTC'),
    kind: z.enum(COUNTED_KINDS),
    modelVersion: z.int().nullable(),
    lists: z.int().describe('Lists served'),
    clicks: z.int().describe('Views that carried the `recommendationId` of such a list'),
    carts: z.int(),
    purchases: z.int(),
  })
  .meta({ id: 'Attribution' });

const statistics = countsSchema
  .extend({
    countedAt: z.iso.datetime().describe('Now; or, above two million rows, when the profile was computed'),
    profile: profileSchema.nullable().describe("Null until a large shop's first one is ready"),
    refreshing: z.boolean().describe('A newer profile is being computed: ask again in a few seconds'),
    refreshFailed: z.boolean().describe('A recent attempt at one failed, and the log says why. `refresh` tries again'),
    attribution: z.array(attributionRow).describe('By day, kind of list and model'),
    keepViewsDays: z
      .int()
      .nullable()
      .describe('`ALSOBOUGHT_KEEP_VIEWS_DAYS`. Null where this server keeps views for ever'),
    nextTrainingAt: z.iso.datetime().nullable().describe('Null where this server runs no schedule'),
  })
  .meta({ id: 'Statistics', description: 'The figures' });

const userSample = z
  .object({ users: z.array(z.object({ userId: z.string(), reviews: z.int(), events: z.int() })) })
  .meta({ id: 'UserSample', description: 'Users who have a history, other ones each time' });

const gridList = z
  .object({ grids: z.array(gridSchema.meta({ id: 'TuningGrid' })) })
  .meta({ id: 'TuningGridList', description: 'Newest first' });

export function statisticsRoutes(app: App, service: Service): void {
  app.get(
    '/v1/admin/stats',
    {
      schema: {
        tags,
        operationId: 'getStatistics',
        summary: "Counts, a profile of the shop's data, and what its lists led to",
        description: "A small shop's profile is always fresh. A large shop's is computed in the background, and kept.",
        querystring: query,
        response: { 200: statistics },
      },
    },
    async ({ query: { days, refresh } }) => {
      service.requireDatabase();
      await service.lists.flush();
      return {
        ...(await readFigures(service, { refresh })),
        attribution: await readAttribution(service.reads, days),
        keepViewsDays: service.settings.keepViewsDays ?? null,
        nextTrainingAt: service.jobs.nextTimeOf('training')?.toISOString() ?? null,
      };
    },
  );

  app.get(
    '/v1/admin/user-sample',
    {
      schema: {
        tags,
        operationId: 'sampleUsers',
        summary: 'A few users to try lists on',
        querystring: z.object({ limit: pageSize(10) }),
        response: { 200: userSample },
      },
    },
    async ({ query }) => ({ users: await sampleUsers(service.reads, query.limit) }),
  );

  app.post(
    '/v1/admin/user-search',
    {
      schema: {
        tags,
        operationId: 'findUsers',
        summary: 'The users who have this id or e-mail address',
        description: 'It is a POST so that the address stays out of logs.',
        body: z.strictObject({ name: id }).meta({ id: 'UserSearch', example: { name: Example.user } }),
        response: {
          200: z.object({ userIds: z.array(z.string()) }).meta({ id: 'FoundUsers', description: 'Their ids' }),
        },
      },
    },
    async ({ body: { name } }) => {
      const found = await findUsers(service.reads.pool, [name, userIdOfAddress(name)]);
      return { userIds: [...new Set([...found.values()].flat())] };
    },
  );

  app.get(
    '/v1/admin/tuning',
    {
      schema: {
        tags: ['training'],
        operationId: 'listTuningGrids',
        summary: 'The last grid that `alsobought tune` searched for each objective',
        description: "What a training tried by itself is in that run's report.",
        response: { 200: gridList },
      },
    },
    async () => ({ grids: await readGrids(service.reads) }),
  );
}
