import { z } from 'zod';
import { FIELD_LIST, type FieldKind, type FieldName, type KindOf } from '../../catalogue/item-fields.js';
import type { Attributes } from '../../domain.js';
import { Limits } from '../limits.js';
import { Example, id, listOf, name, nextCursor, storedAttributes, text, timestamp } from './fields.js';

const attributesOrNulls = z
  .record(
    name.min(1, 'must not be empty'),
    z.union(
      [text(Limits.lineLength), z.number(), z.boolean(), listOf(name, Limits.attributes), z.null()],
      'must be a text, a number, true or false, or a list of texts',
    ),
  )
  .refine((given) => Object.keys(given).length <= Limits.attributes, `must hold at most ${Limits.attributes} entries`);

export function withoutNulls(given: z.infer<typeof attributesOrNulls>): Attributes {
  return Object.fromEntries(Object.entries(given).flatMap(([key, value]) => (value === null ? [] : [[key, value]])));
}

/** How each kind of field is sent. */
const GIVEN = {
  id: id.nullable(),
  name: name.nullable(),
  line: text(Limits.lineLength).nullable(),
  prose: text(Limits.textLength).nullable(),
  names: listOf(name, Limits.names)
    .nullable()
    .transform((names) => (names ?? []).filter((entry) => entry.trim() !== '')),
  amount: z.number().min(0).nullable(),
  flag: z.boolean(),
  attributes: attributesOrNulls.transform(withoutNulls).nullable(),
  time: timestamp.nullable(),
} satisfies Record<FieldKind, z.ZodType>;

const maybeText = z.string().nullable();

/** And how it is given back. */
const STORED = {
  ...{ id: maybeText, name: maybeText, line: maybeText, prose: maybeText },
  names: z.array(z.string()),
  amount: z.number().nullable(),
  flag: z.boolean(),
  attributes: storedAttributes,
  time: z.iso.datetime(),
} satisfies Record<FieldKind, z.ZodType>;

type Shape<ByKind extends Record<FieldKind, z.ZodType>> = { [Name in FieldName]: ByKind[KindOf<Name>] };

function shapeOf<ByKind extends Record<FieldKind, z.ZodType>>(byKind: ByKind): Shape<ByKind>;
function shapeOf(byKind: Record<FieldKind, z.ZodType>): Record<string, z.ZodType> {
  return Object.fromEntries(
    FIELD_LIST.map(({ name, kind, meaning }) => [name, meaning ? byKind[kind].describe(meaning) : byKind[kind]]),
  );
}

const ALIASES = 'Other ids of this item, such as SKUs. Each stands for it wherever an item id is accepted';

const fields = z
  .strictObject({
    ...shapeOf(GIVEN),
    aliases: listOf(id, Limits.aliases)
      .nullable()
      .describe(`${ALIASES}. The list replaces the stored one, but for those that a merge gave. Null removes all`),
    inferredCategory: z.unknown().describe('Ignored, so that an item can be sent back as it was read'),
  })
  .partial();

export const itemChange = fields
  .extend({ attributes: attributesOrNulls.nullish() })
  .meta({ id: 'ItemChange', example: { price: 19.5, available: true } });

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
    ...shapeOf(STORED),
    aliases: z.array(z.string()).describe(ALIASES),
    inferredCategory: z
      .object({ name: z.string(), confidence: z.number() })
      .nullable()
      .describe("A training's guess for an item without a category, however unsure"),
  })
  .meta({ id: 'Item', description: 'The item' });

/** Enough to recognise an item by. */
export const itemSummary = item.pick({ itemId: true, title: true, price: true, imageUrl: true });

export const itemPage = z
  .object({ items: z.array(item), nextCursor })
  .meta({ id: 'ItemPage', description: 'Items in the order of their ids. A page of long texts ends early' });

export const categoryList = z
  .object({ categories: z.array(z.object({ name: z.string(), items: z.int() }).meta({ id: 'Category' })) })
  .meta({ id: 'CategoryList', description: 'Each level of each path, the largest first' });
