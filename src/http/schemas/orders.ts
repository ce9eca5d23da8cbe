import { z } from 'zod';
import { ORDER_STATUSES } from '../../domain.js';
import { Limits } from '../limits.js';
import { Example, id, listOf, text, timestamp } from './fields.js';

const MOST = 1e15;
const QUANTITY_RULE = 'must be a number above 0. For a return, send the order again without the line';
const PRICE_RULE = `must be an amount from 0 to ${MOST}, as a number or as text such as "19.90"`;

export const quantity = z.number(QUANTITY_RULE).positive(QUANTITY_RULE).max(MOST).describe('1 unless given');

/** Gives a decimal. A JSON number's shortest spelling is the one that was sent, for up to 15 digits. */
export const unitPrice = z
  .union(
    [z.number().min(0, PRICE_RULE).max(MOST, PRICE_RULE), z.string().regex(/^\d{1,15}(\.\d{1,15})?$/, PRICE_RULE)],
    PRICE_RULE,
  )
  .transform(String)
  .describe("Of one unit, after discounts, in the order's currency");

export const recommendationId = z.union([id, text(Limits.recommendationId).min(1)]);

const status = z
  .enum(ORDER_STATUSES)
  .describe("Only a paid order's lines are purchases. A partly refunded one is `paid`");

export const newOrder = z
  .strictObject({
    userId: id.nullish().describe("Without it, the order is a guest's"),
    visitorId: id.nullish().describe('Of the browser that placed it, so that its clicks get their credit'),
    timestamp: timestamp.nullish(),
    updatedAt: timestamp.nullish().describe('A copy that is older than the stored one changes nothing'),
    status: status.nullish(),
    currency: z
      .string()
      .regex(/^[A-Za-z]{3}$/, 'must be three letters, by ISO 4217, such as EUR')
      .transform((code) => code.toUpperCase())
      .nullish(),
    test: z.boolean().nullish().describe('A test order is stored, but is no purchase'),
    renewal: z.boolean().nullish().describe("A subscription's renewal is a purchase that no row gets credit for"),
    lines: listOf(
      z
        .strictObject({
          itemId: id,
          quantity: quantity.nullish(),
          price: unitPrice.nullish(),
          recommendationId: recommendationId
            .nullish()
            .describe('Credits the line to that list, if the list held the item'),
        })
        .meta({ id: 'NewOrderLine' }),
      Limits.batch,
    ),
    orderId: z.unknown().optional().describe('Ignored, so that an order can be sent back as it was read'),
    total: z.unknown().optional().describe('Ignored too'),
  })
  .meta({
    id: 'NewOrder',
    example: { userId: Example.user, currency: 'EUR', lines: [{ itemId: Example.item, quantity: 2, price: 19.9 }] },
  });

export const order = z
  .object({
    orderId: z.string(),
    userId: z.string().nullable(),
    timestamp: z.iso.datetime().nullable().describe('Null where an imported file gave none'),
    updatedAt: z.iso.datetime().nullable(),
    status,
    currency: z.string().nullable(),
    test: z.boolean().optional().describe('Only where it is true'),
    renewal: z.boolean().optional().describe('Only where it is true'),
    lines: z.array(
      z
        .object({
          itemId: z.string(),
          quantity: z.number(),
          price: z.number().nullable(),
          recommendationId: z.string().optional().describe('Of the list that the line is credited to'),
        })
        .meta({ id: 'OrderLine' }),
    ),
    total: z.number().nullable().describe('The exact sum of the lines that have a price'),
  })
  .meta({ id: 'Order', description: 'The order as it is stored' });
