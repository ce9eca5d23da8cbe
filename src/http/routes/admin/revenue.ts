import { z } from 'zod';
import { CREDIT_DAYS, readRevenue } from '../../../store/merchandising/revenue.js';
import type { App } from '../../app-type.js';
import { invalid } from '../../../service/problem.js';
import { timestamp } from '../../schemas/fields.js';
import type { Service } from '../../../service/service.js';

const DAY_MS = 86_400_000;
const USUAL_DAYS = 30;

const query = z.object({
  from: timestamp.optional().describe(`A time; the start of the last ${USUAL_DAYS} days (UTC) unless given`),
  until: timestamp.optional().describe('The first moment that is left out; the end of today (UTC) unless given'),
});

const money = {
  currency: z.string().nullable().describe('Null for purchases that name none, and where nothing was sold'),
  orders: z.int().describe('With a line that is credited to a click'),
  revenue: z.number().describe('Of those lines'),
};

const ofPlacement = z.object({
  placement: z.string(),
  lists: z.int().describe('Of the whole placement: each of its currencies repeats it'),
  clicks: z.int().describe('Of the whole placement too'),
  ...money,
});

const revenue = z
  .object({
    placements: z.array(ofPlacement.meta({ id: 'PlacementRevenue' })),
    days: z.array(ofPlacement.extend({ day: z.iso.date().describe('In UTC') }).meta({ id: 'DayRevenue' })),
    totals: z
      .array(
        z
          .object({ ...money, shopOrders: z.int(), shopRevenue: z.number().describe('Of all paid orders') })
          .meta({ id: 'RevenueTotal' }),
      )
      .describe('One for each currency, the most used first'),
    generated: z.boolean().describe('This is the demo shop, whose shoppers are made up'),
  })
  .meta({ id: 'Revenue', description: 'What the lists earned' });

export function revenueRoutes(app: App, service: Service): void {
  app.get(
    '/v1/admin/revenue',
    {
      schema: {
        tags: ['statistics'],
        operationId: 'getRevenue',
        summary: 'What each placement earned',
        description:
          `A purchase is credited to the shopper's last click on that item in the ${CREDIT_DAYS} days before. ` +
          'The routes for single lists count under the placement that is named after their kind.',
        querystring: query,
        response: { 200: revenue },
      },
    },
    async ({ query }) => {
      const { until = (Math.floor(Date.now() / DAY_MS) + 1) * DAY_MS, from = until - USUAL_DAYS * DAY_MS } = query;
      if (query.until !== undefined && until < from)
        throw invalid([{ path: 'until', detail: 'must not be before from' }]);
      service.requireDatabase();
      await service.lists.flush();
      return { ...(await readRevenue(service.longWork, from, until)), generated: service.settings.demo !== undefined };
    },
  );
}
