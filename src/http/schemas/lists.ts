import { z } from 'zod';
import { EVENT_TYPES } from '../../domain.js';
import { textFault } from '../../ingest/fields.js';
import { SOURCES, STRATEGIES } from '../../lists/list.js';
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
  timestamp,
  urlId,
} from './fields.js';

export const DEFAULT_LIMIT = 10;

const pageSize = limit.describe(`How many items; ${DEFAULT_LIMIT} unless given`);
const category = repeatable(name, Limits.names).describe('An item needs any one of these, in any letter case');
const brand = repeatable(name, Limits.names).describe('An item needs any one of these, in any letter case');
const price = z.number().min(0).describe('Inclusive. An item without a price passes no price filter');
const diversity = z.number().min(0).max(1).describe('From 0 (by score alone) to 1 (as varied as can be)');
const newItemShare = z
  .number()
  .min(0)
  .max(1)
  .describe('The share of the places that items without sales of their own may take, soon after they go on sale');
const strategy = z
  .enum(STRATEGIES)
  .describe("`blend`: the model's best ranking; `als`: the factorisation alone; `hybrid`: favourite categories only");
const topCategories = z
  .int()
  .min(1)
  .max(Limits.names)
  .describe('How many favourites `hybrid` keeps to; 3 unless given');
const repeat = z
  .boolean()
  .describe("Rank what was bought, or seen in this visit, on its merit. The shop's setting, unless given");
const fallback = z
  .boolean()
  .describe('False for no filler: the list ends where its own evidence ends, and may be empty');

export const explain = z.boolean().describe('False leaves `because` empty, and the reply comes sooner');
export const predict = z.boolean().describe('False leaves `predictedRating` null, and the reply comes sooner');

export const filter = z.string().check(refusing(textFault)).describe('Such as `color = "red" AND price < item.price`');

export const listQuery = z
  .object({
    limit: fromUrl(pageSize),
    cursor,
    category,
    brand,
    minPrice: fromUrl(price),
    maxPrice: fromUrl(price),
    exclude: repeatable(urlId, Limits.itemIds).describe('Items to leave out'),
    filter,
    diversity: fromUrl(diversity),
    fallback: fromUrl(fallback),
    explain: fromUrl(explain),
    predict: fromUrl(predict),
  })
  .partial();

export const shopperQuery = listQuery
  .extend({
    strategy,
    topCategories: fromUrl(topCategories),
    repeat: fromUrl(repeat),
    newItemShare: fromUrl(newItemShare),
  })
  .partial();

export type ShopperQuery = z.infer<typeof shopperQuery>;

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
    category,
    brand,
    minPrice: price,
    maxPrice: price,
    exclude: listOf(id, Limits.itemIds).describe('Items to leave out'),
    filter,
    diversity,
    fallback,
    explain,
    predict,
    strategy,
    topCategories,
    repeat,
    newItemShare,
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
    imageUrl: z.string().nullable(),
    url: z.string().nullable(),
    predictedRating: z
      .number()
      .nullable()
      .describe("The shopper's likely stars, or a stranger's. Null where the shop has no ratings"),
    because: z
      .array(z.string())
      .describe('Up to three items of the history that added most to the score. A repeat purchase names itself'),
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
