import { z } from 'zod';
import { Limits } from '../limits.js';
import { Example, id, listOf, name, nextCursor, text } from './fields.js';

const line = text(Limits.lineLength).nullable();

const fields = z
  .strictObject({
    title: line,
    description: text(Limits.textLength).nullable(),
    categories: listOf(name, Limits.names)
      .nullable()
      .transform((names) => (names ?? []).filter((category) => category.trim() !== ''))
      .describe('A path, `Makeup > Nails`, counts under each of its levels'),
    brand: name.nullable(),
    price: z.number().min(0).nullable(),
    imageUrl: line,
    url: line,
    available: z.boolean().describe('An unavailable item stands in no list'),
    inferredCategory: z.unknown().describe('Ignored, so that an item can be sent back as it was read'),
  })
  .partial();

export const itemChange = fields.meta({ id: 'ItemChange', example: { price: 19.5, available: true } });

export const itemBatch = z
  .strictObject({
    items: listOf(z.strictObject({ itemId: id, ...fields.shape }).meta({ id: 'NewItem' }), Limits.batch),
  })
  .meta({
    id: 'ItemBatch',
    example: {
      items: [
        { itemId: 'teapot', title: 'Cast-iron teapot', categories: ['Kitchen > Tea'], brand: 'Tetsu', price: 39 },
        { itemId: Example.item, available: true },
      ],
    },
  });

export const item = z
  .object({
    itemId: z.string(),
    title: z.string().nullable(),
    description: z.string().nullable(),
    categories: z.array(z.string()),
    brand: z.string().nullable(),
    price: z.number().nullable(),
    imageUrl: z.string().nullable(),
    url: z.string().nullable(),
    available: z.boolean(),
    inferredCategory: z
      .object({ name: z.string(), confidence: z.number() })
      .nullable()
      .describe("A training's guess for an item without a category, however unsure"),
  })
  .meta({ id: 'Item', description: 'The item' });

export const itemPage = z
  .object({ items: z.array(item), nextCursor })
  .meta({ id: 'ItemPage', description: 'Items in the order of their ids' });

export const categoryList = z
  .object({ categories: z.array(z.object({ name: z.string(), items: z.int() }).meta({ id: 'Category' })) })
  .meta({ id: 'CategoryList', description: 'Each level of each path, the largest first' });
