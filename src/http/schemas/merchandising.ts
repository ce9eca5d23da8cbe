import { z } from 'zod';
import { kindOf, LIST_NAMES } from '../../lists/kinds/index.js';
import { DEFAULT_LIMIT, optionsMarked } from '../../lists/options.js';
import { ABOUT } from '../../lists/placements/placement.js';
import { DEFAULT_STRENGTH, RULE_ACTIONS } from '../../lists/placements/rules.js';
import { Limits } from '../limits.js';
import { Example, id, listOf, name, timestamp, urlId, visitorId } from './fields.js';
import { filter, optionFields, rowItem, visitBody } from './lists.js';

export const definitionName = urlId.max(Limits.definitionName, `must be at most ${Limits.definitionName} characters`);

export const nameParams = (example: string): z.ZodObject<{ name: z.ZodString }> =>
  z.object({ name: definitionName.meta({ example }) });

export const preconditions = z.object({
  'if-match': z
    .string()
    .optional()
    .describe('The `ETag` that it was read with. The write is refused if it has changed since'),
  'if-none-match': z.string().optional().describe('`*` refuses to replace one that exists'),
});

export const STALE = { 412: 'It is not as `If-Match` or `If-None-Match` says. Nothing was changed' };

const ignoredName = z.unknown().optional().describe('Ignored, so that it can be sent back as it was read');
const { history, cart, userId } = visitBody.shape;

export const placementFields = {
  list: z.enum(LIST_NAMES).describe(LIST_NAMES.map((list) => `\`${list}\`: ${kindOf(list).label}`).join('; ')),
  title: name.optional(),
  limit: z.int().min(1).max(Limits.row).optional().describe(`How many items; ${DEFAULT_LIMIT} unless given`),
  minItems: z.int().min(0).max(Limits.row).optional().describe('A row with fewer is empty'),
  ...optionFields(optionsMarked('placed')),
  about: z
    .enum(ABOUT)
    .optional()
    .describe(
      "Makes a row about an item into one about that item of the shopper's. `{item}` in the title is its title",
    ),
  show: z.boolean().optional().describe('False for a row that is always empty'),
};

export const newPlacement = z
  .strictObject({ ...placementFields, name: ignoredName })
  .refine(({ limit = DEFAULT_LIMIT, minItems = 0 }) => minItems <= limit, {
    path: ['minItems'],
    error: 'must not be above limit, or the row would always be empty',
  })
  .refine(({ list, about }) => !about || kindOf(list).needs === 'item', {
    path: ['about'],
    error: 'is only for a list that is about an item, such as similar',
  })
  .meta({
    id: 'NewPlacement',
    example: { list: 'similar', title: 'A step up', limit: 8, minItems: 3, filter: 'price > item.price' },
  });

export const placement = z
  .object({ name: z.string(), ...placementFields })
  .meta({ id: 'Placement', description: 'The placement' });

const ruleFields = {
  action: z.enum(RULE_ACTIONS),
  filter: filter.optional().describe('Picks the items, in place of `items`. A pin takes one: the best that passes'),
  position: z.int().min(1).max(Limits.depth).optional().describe('For a pin: from 1, which it is unless given'),
  strength: z.number().min(0).max(1).optional().describe(`For a boost: ${DEFAULT_STRENGTH} unless given`),
};

const whenFields = {
  placements: listOf(definitionName, Limits.names).min(1, 'must name a placement, or be left out').optional(),
  item: filter.optional().describe("A filter that the page's item must pass"),
};

const time = timestamp.transform((milliseconds) => new Date(milliseconds).toISOString()).optional();

export const newRule = z
  .strictObject({
    ...ruleFields,
    items: listOf(id, Limits.page).min(1, 'must name an item').optional(),
    when: z
      .strictObject({
        ...whenFields,
        from: time.describe('A time'),
        until: time.describe('The first moment without the rule'),
      })
      .optional()
      .describe('Without `placements`, the rule holds for every list'),
    name: ignoredName,
  })
  .superRefine(({ action, items, filter, position, strength, when: { from, until } = {} }, context) => {
    const refuse = (path: string[], message: string): void => context.addIssue({ code: 'custom', path, message });
    if ((items === undefined) === (filter === undefined))
      refuse(['items'], 'must be given, or else filter, but not both');
    if (position !== undefined && action !== 'pin') refuse(['position'], 'is only for a pin');
    if (strength !== undefined && action !== 'boost') refuse(['strength'], 'is only for a boost');
    if (from && until && until <= from) refuse(['when', 'until'], 'must be after from');
  })
  .meta({
    id: 'NewRule',
    example: { action: 'pin', items: [Example.otherItem], position: 2, when: { placements: ['similar'] } },
  });

export const rule = z
  .object({
    name: z.string(),
    ...ruleFields,
    items: z.array(z.string()).optional(),
    when: z.object({ ...whenFields, from: z.iso.datetime().optional(), until: z.iso.datetime().optional() }).optional(),
  })
  .meta({ id: 'Rule', description: 'The rule' });

export const pageRequest = z
  .strictObject({
    placements: listOf(definitionName, Limits.rows).min(1, 'must name a placement'),
    itemId: id.nullish().describe('The item that the page is about'),
    userId,
    visitorId,
    history,
    ...optionFields(optionsMarked('common')),
    cart: cart.describe("The items in the shopper's cart"),
    filter: filter.optional().describe("For every row, beside its placement's own"),
  })
  .meta({ id: 'PageRequest', example: { placements: ['similar', 'bought-together'], itemId: Example.item } });

export const pageReply = z
  .object({
    rows: z.array(
      z
        .object({
          placement: z.string(),
          title: z.string().nullable(),
          recommendationId: z.string(),
          about: z
            .object({ itemId: z.string(), title: z.string().nullable() })
            .optional()
            .describe("For a placement with `about`: the shopper's item"),
          variant: z.string().optional().describe("The shopper's, while an experiment runs"),
          items: z.array(rowItem),
        })
        .meta({ id: 'Row' }),
    ),
    itemUrl: z.string().nullable().optional().describe("With an `itemId`: the address of that item's own page"),
  })
  .meta({ id: 'Page', description: 'In the order asked for' });
