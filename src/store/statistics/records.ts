/** The figures about a shop's data. The schemas check stored JSON, and describe it in the API. */
import { z } from 'zod';

export const countsSchema = z.object({
  users: z.int(),
  items: z.int().describe('Without the removed ones'),
  reviews: z.int(),
  events: z.int(),
});

const spread = z
  .object({
    count: z.int().describe('The users, or the items, that have at least one'),
    mean: z.number(),
    deviation: z.number().describe('The sample standard deviation; 0 for a count of one'),
    minimum: z.int(),
    median: z.number(),
    maximum: z.int(),
    histogram: z.array(z.object({ value: z.int(), count: z.int() })).describe('`count` of them have exactly `value`'),
  })
  .meta({ id: 'Spread' });

const matrix = z
  .object({
    count: z.int(),
    density: z.number().describe('`count` over the product of the users and the items that have any'),
    perUser: spread,
    perItem: spread,
  })
  .meta({ id: 'Matrix' });

const ratingRow = z.object({
  rating: z.number().describe('To the nearest half star'),
  reviews: z.int(),
  helpfulVotes: z.int(),
  totalVotes: z.int().describe('Votes are counted for the reviews that give both numbers'),
});

const timeline = z.object({
  unit: z.enum(['day', 'month']).describe('Days, unless the data spans more than half a year'),
  periods: z.array(z.object({ start: z.iso.date(), reviews: z.int(), events: z.int() })).describe('In UTC, no gaps'),
  undated: z.int().describe('Reviews and events without a time'),
});

const categories = z.object({
  own: z.int().describe('Items with a category from the shop'),
  inferred: z.int().describe("Items that have only a training's guess"),
  missing: z.int().describe('Items with neither'),
  meanConfidence: z.number().nullable().describe('Of the guesses'),
  distinct: z.int(),
  top: z.array(z.object({ name: z.string(), items: z.int() })).describe("The shop's own, by each level of a path"),
});

export const profileSchema = z
  .object({
    computedAt: z.iso.datetime().describe('The instant that the figures describe'),
    seconds: z.number().describe('How long they took'),
    counts: countsSchema,
    meanRating: z.number().nullable(),
    ratings: z.array(ratingRow),
    eventTypes: z.object({ view: z.int(), cart: z.int(), purchase: z.int() }),
    reviews: matrix.nullable().describe('Null without reviews'),
    interactions: matrix.nullable().describe('An interaction is all that one user did with one item, events included'),
    kept: z
      .array(z.object({ minUserCount: z.int(), minItemCount: z.int(), interactions: z.int() }))
      .describe('What minimum counts would keep. As in training, both are counted once, on the whole data'),
    timeline,
    categories,
  })
  .meta({ id: 'DataProfile' });

export type Counts = z.infer<typeof countsSchema>;
export type Spread = z.infer<typeof spread>;
export type Matrix = z.infer<typeof matrix>;
export type Profile = z.infer<typeof profileSchema>;
