import { z } from 'zod';
import { EVENT_TYPES } from '../../domain.js';
import { textFault } from '../../ingest/fields.js';
import { type ListName, optionsOf } from '../../lists/kinds/index.js';
import { SOURCES } from '../../lists/list.js';
import {
  DEFAULT_LIMIT,
  type KindOfOption,
  LIST_OPTIONS,
  type OptionKind,
  type OptionName,
  STRATEGIES,
} from '../../lists/options.js';
import { Limits } from '../limits.js';
import {
  cursor,
  Example,
  fromUrl,
  id,
  limit,
  listOf,
  name,
  nextCursor,
  rating,
  refusing,
  repeatable,
  storedAttributes,
  timestamp,
  urlId,
} from './fields.js';

const pageSize = limit.describe(`How many items; ${DEFAULT_LIMIT} unless given`);

/** How each kind of option is sent in a body. */
const IN_BODY = {
  names: repeatable(name, Limits.names),
  ids: listOf(id, Limits.itemIds),
  price: z.number().min(0),
  share: z.number().min(0).max(1),
  count: z.int().min(1).max(Limits.names),
  flag: z.boolean(),
  filter: z.string().check(refusing(textFault)),
  strategy: z.enum(STRATEGIES),
} satisfies Record<OptionKind, z.ZodType>;

export const filter = IN_BODY.filter.describe('Such as `color = "red" AND price < item.price`');

const IN_URL = {
  ...IN_BODY,
  ids: repeatable(urlId, Limits.itemIds),
  price: fromUrl(IN_BODY.price),
  share: fromUrl(IN_BODY.share),
  count: fromUrl(IN_BODY.count),
  flag: fromUrl(IN_BODY.flag),
};

type OptionShape<Names extends OptionName> = { [Name in Names]: z.ZodOptional<(typeof IN_BODY)[KindOfOption<Name>]> };

export function optionFields<Names extends OptionName>(
  names: readonly Names[],
  byKind?: typeof IN_URL,
): OptionShape<Names>;
export function optionFields(
  names: readonly OptionName[],
  byKind: Record<OptionKind, z.ZodType> = IN_BODY,
): Record<string, z.ZodType> {
  return Object.fromEntries(
    names.map((each) => [each, byKind[LIST_OPTIONS[each].kind].describe(LIST_OPTIONS[each].meaning).optional()]),
  );
}

/** The query of a route for one kind of list. */
export function queryOf(list: ListName): z.ZodType<Visit> {
  return z.object({
    limit: fromUrl(pageSize).optional(),
    cursor: cursor.optional(),
    ...optionFields(optionsOf(list), IN_URL),
  });
}

const historyEntry = z
  .strictObject({
    itemId: id,
    rating: rating.nullish(),
    type: z.enum(EVENT_TYPES).nullish(),
    timestamp: timestamp.nullish(),
  })
  .meta({ id: 'HistoryEntry', description: 'With neither a rating nor a type, it counts as interest' });

export const visitBody = z
  .strictObject({
    history: listOf(historyEntry, Limits.itemIds).describe('Oldest first. It is not stored'),
    cart: listOf(id, Limits.itemIds).describe('Asks for what completes an order of these items. They are left out'),
    userId: id.nullable().describe('Adds what is stored about this user'),
    only: listOf(id, Limits.itemIds).describe('Order these items and no others. `limit` is then all of them'),
    limit: pageSize,
    cursor: cursor.nullable(),
    ...optionFields(optionsOf('cart')),
  })
  .partial()
  .meta({ id: 'Visit', example: { history: [{ itemId: Example.item, type: 'cart' }], limit: 5 } });

export type Visit = z.infer<typeof visitBody>;

export const listItem = z
  .object({
    itemId: z.string(),
    score: z.number().describe('Comparable only within one list and source'),
    source: z.enum(SOURCES).exclude(['new', 'viewed', 'pinned']).describe('How the item was found'),
    pinned: z.literal(true).optional().describe('A rule put it here. Its `source` is then `popular`'),
    title: z.string().nullable(),
    brand: z.string().nullable(),
    categories: z.array(z.string()),
    price: z.number().nullable(),
    listPrice: z.number().nullable().describe('The price before a sale'),
    rating: z.number().nullable().describe('The mean of its reviews'),
    ratingCount: z.int(),
    attributes: storedAttributes.describe('Those of the names that were asked for which the item has'),
    imageUrl: z.string().nullable(),
    url: z.string().nullable(),
    predictedRating: z
      .number()
      .nullable()
      .describe("The shopper's likely stars, or a stranger's. Null where the shop has no ratings"),
    because: z
      .array(z.string())
      .describe('Up to three items of the history that added most to the score. A repeat purchase names itself'),
    lastBoughtAt: z.iso.datetime().nullable().optional().describe('In `buy-again`: when the user last bought it'),
    dueAt: z.iso
      .datetime()
      .nullable()
      .optional()
      .describe('In `buy-again`: when they will need it again. Null for what is not bought again'),
  })
  .meta({ id: 'ListItem' });

export const rowItem = listItem
  .extend({ source: z.enum(SOURCES).describe('How the item was found'), pinned: z.literal(true).optional() })
  .meta({ id: 'RowItem' });

export const listReply = z
  .object({
    recommendationId: z.string().describe('Send it with the events that this list leads to'),
    modelVersion: z.int().nullable().describe('Null before the first training'),
    items: z.array(listItem),
    categories: z.array(z.string()).optional().describe('For `hybrid`: the favourite categories'),
    nextCursor,
  })
  .meta({ id: 'RecommendationList', description: 'The items, best first' });

export type ListReply = z.infer<typeof listReply>;
export type ListItem = z.infer<typeof listItem>;
