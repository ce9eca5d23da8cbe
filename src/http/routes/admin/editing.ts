/** What the dashboard's editors ask while a merchant writes a filter, a rule or a row. */
import { z } from 'zod';
import { unknownNames } from '../../../catalogue/filters/suggestions.js';
import { fillRows } from '../../../lists/fill-rows.js';
import { PIN_FAULTS, rulesOnItem } from '../../../lists/placements/pin-outcomes.js';
import { RULE_ACTIONS } from '../../../lists/placements/rules.js';
import type { Service } from '../../../service/service.js';
import { readFilterFields } from '../../../store/catalogue/filter-fields.js';
import { PAGE_SUBJECTS, readPageLayouts } from '../../../store/merchandising/page-layouts.js';
import type { App } from '../../app-type.js';
import { checkedFilter } from '../../filters.js';
import { Limits } from '../../limits.js';
import { shopOf } from '../../lists/list-request.js';
import { id, repeatable, urlId } from '../../schemas/fields.js';
import { itemSummary } from '../../schemas/items.js';
import { filter } from '../../schemas/lists.js';

const tags = ['merchandising'];

const filterFields = z
  .object({ fields: z.array(z.object({ name: z.string(), values: z.array(z.string()) })) })
  .meta({ id: 'FilterFields', description: 'The most used first, each with its most common values' });

const trial = z
  .strictObject({
    filter,
    itemId: id.optional().describe('The item that `item.` names. Without it, as on a home page'),
  })
  .meta({ id: 'FilterTrial', example: { filter: 'price < 20' } });

const tried = z
  .object({
    matching: z.int(),
    of: z.int().describe('The items that lists can show'),
    example: itemSummary.nullable().describe('The most popular of those that match'),
    unknown: z
      .array(
        z.object({
          field: z
            .string()
            .nullable()
            .describe('Null where `name` is a field; otherwise the field that it is a value of'),
          name: z.string(),
          suggestion: z.string().nullable(),
        }),
      )
      .describe('The names that no item has'),
  })
  .meta({ id: 'TriedFilter', description: 'What the filter matches now' });

const ruleOnItem = z
  .object({
    name: z.string(),
    action: z.enum(RULE_ACTIONS),
    scheduled: z.boolean().describe('It has not begun'),
    fault: z.enum(PIN_FAULTS).nullable().describe('Why a pin stands in none of its rows'),
  })
  .meta({ id: 'RuleOnItem' });

const itemRules = z
  .object({ items: z.array(z.object({ itemId: z.string(), rules: z.array(ruleOnItem) })) })
  .meta({ id: 'ItemRules', description: 'The rules that pick each item, and have not ended' });

const layouts = z
  .object({
    layouts: z.array(
      z
        .object({ placements: z.array(z.string()), about: z.enum(PAGE_SUBJECTS), pages: z.number() })
        .meta({ id: 'PageLayout' }),
    ),
  })
  .meta({ id: 'PageLayouts', description: 'The most used first' });

export function editingRoutes(app: App, service: Service): void {
  const { catalogue, merchandising } = service;

  app.get(
    '/v1/admin/filter-fields',
    {
      schema: {
        tags,
        operationId: 'listFilterFields',
        summary: 'The brands and attributes that a filter can name',
        description: 'Suggestions from the newest items. `GET /v1/categories` has the categories.',
        response: { 200: filterFields },
      },
    },
    async () => ({ fields: await readFilterFields(service.reads) }),
  );

  app.post(
    '/v1/admin/filter-trials',
    {
      schema: {
        tags,
        operationId: 'tryFilter',
        summary: 'Count what a filter matches',
        body: trial,
        response: { 200: tried },
      },
    },
    ({ body: { filter, itemId } }) => {
      const parsed = checkedFilter('filter', filter);
      const { recommender } = shopOf(service);
      const item = itemId === undefined ? undefined : catalogue.keyOf(itemId);
      const [{ items }] = fillRows({ recommender }, [{ list: 'trending', filter, limit: 1 }], {
        time: Date.now() / 1000,
        item,
      });
      return {
        matching: recommender.selections.of({ filter }, item)?.members().length ?? 0,
        of: catalogue.availableWhere(() => true).length,
        example: catalogue.get(items.at(0)?.item ?? -1) ?? null,
        unknown: unknownNames(catalogue, parsed),
      };
    },
  );

  app.get(
    '/v1/admin/item-rules',
    {
      schema: {
        tags,
        operationId: 'listItemRules',
        summary: 'The rules that pick some items',
        querystring: z.object({ id: repeatable(urlId, Limits.names).optional() }),
        response: { 200: itemRules },
      },
    },
    ({ query }) => {
      const rows = [...merchandising.placements].map(([name, placement]) => ({ ...placement, name }));
      const rulesOf = (item: number | undefined) =>
        item === undefined
          ? []
          : rulesOnItem(shopOf(service), merchandising.definedRules, rows, item, Date.now() / 1000);
      return { items: (query.id ?? []).map((itemId) => ({ itemId, rules: rulesOf(catalogue.keyOf(itemId)) })) };
    },
  );

  app.get(
    '/v1/admin/page-layouts',
    {
      schema: {
        tags,
        operationId: 'listPageLayouts',
        summary: "The rows that the shop's pages ask for together",
        response: { 200: layouts },
      },
    },
    async () => {
      await service.lists.flush();
      const found = await readPageLayouts(service.reads);
      return {
        layouts: found.filter(({ placements }) => placements.every((name) => merchandising.placements.has(name))),
      };
    },
  );
}
