import { z } from 'zod';
import { titleOf } from '../../../lists/placements/placement.js';
import { PIN_FAULTS, pinFault } from '../../../lists/placements/pin-outcomes.js';
import { PREVIEW_DEPTH, previewRow, type PreviewedItem } from '../../../lists/placements/preview.js';
import { RULE_ACTIONS } from '../../../lists/placements/rules.js';
import type { App } from '../../app-type.js';
import { checkedFilter } from '../../filters.js';
import { checkOptions, contextOf, placedRow, shopOf, storedHistory } from '../../lists/list-request.js';
import { Example } from '../../schemas/fields.js';
import { itemSummary } from '../../schemas/items.js';
import { definitionName, newPlacement, newRule, pageRequest } from '../../schemas/merchandising.js';
import type { Service } from '../../../service/service.js';

const tags = ['merchandising'];
const { placements, visitorId, ...pageFields } = pageRequest.shape;

const previewRequest = z
  .strictObject({
    placement: definitionName,
    definition: newPlacement.optional().describe('Stands in for the stored placement, which need not exist'),
    draft: z
      .strictObject({ name: definitionName, rule: newRule })
      .optional()
      .describe('A rule that joins the stored ones, in place of any of its name'),
    placements: placements
      .optional()
      .describe('The rows of the page that `placement` stands on. It comes last, unless it is among them'),
    ...pageFields,
  })
  .meta({
    id: 'PreviewRequest',
    example: {
      placement: 'similar',
      itemId: Example.item,
      draft: { name: 'spring-offer', rule: { action: 'pin', items: [Example.otherItem], position: 2 } },
    },
  });

const previewedItem = itemSummary
  .extend({
    from: z.int().nullable().describe(`Its place without rules, from 1. Null beyond the first ${PREVIEW_DEPTH}`),
    rule: z
      .object({ name: z.string(), action: z.enum(RULE_ACTIONS) })
      .nullable()
      .describe('Null where it only made way for others, or did not move'),
  })
  .meta({ id: 'PreviewedItem' });

const preview = z
  .object({
    items: z.array(previewedItem),
    removed: z.array(previewedItem).describe('What the row would hold without rules, and does not'),
    tooShort: z.boolean().describe('There are fewer items than `minItems`, so a page would get an empty row'),
    pins: z
      .array(
        itemSummary
          .extend({
            place: z.int().nullable().describe('Where it stands, from 1'),
            fault: z.enum(PIN_FAULTS).nullable().describe('Why it can never stand in this row'),
          })
          .meta({ id: 'PreviewedPin' }),
      )
      .describe('What becomes of each item that `draft` pins'),
    rows: z
      .array(
        z
          .object({ placement: z.string(), title: z.string().nullable(), items: z.array(itemSummary) })
          .meta({ id: 'PreviewedRow' }),
      )
      .describe('The whole page, as a shopper gets it'),
  })
  .meta({ id: 'Preview', description: 'The row, and what the rules did to it' });

export function previewRoutes(app: App, service: Service): void {
  const { catalogue, merchandising } = service;

  app.post(
    '/v1/admin/preview',
    {
      schema: {
        tags,
        operationId: 'previewRow',
        summary: 'Try a placement or a rule before saving it',
        description:
          'Fills one row, even if it is switched off, and says which rule moved which item. Nothing is stored or counted as served.',
        body: previewRequest,
        response: { 200: preview },
      },
    },
    async (request) => {
      const { placement: name, placements = [], definition, draft, ...asked } = request.body;
      const row = definition ? { ...definition, name } : placedRow(service, name, 'placement');
      const names = placements.includes(name) ? placements : [...placements, name];
      const rows = names.map((each, at) => (each === name ? row : placedRow(service, each, `placements[${at}]`)));
      checkOptions(service, request, asked, true);
      const filters = {
        'definition.filter': definition?.filter || undefined,
        'draft.rule.filter': draft?.rule.filter,
        'draft.rule.when.item': draft?.rule.when?.item,
      };
      for (const [path, text] of Object.entries(filters)) if (text !== undefined) checkedFilter(path, text);
      const rules = new Map(merchandising.definedRules);
      if (draft) rules.set(draft.name, draft.rule);

      const context = contextOf(service, request, asked, await storedHistory(service, asked.userId));
      // As the database orders them, since the first of two pins gets a contested place.
      const ordered = new Map([...rules].sort(([a], [b]) => Buffer.compare(Buffer.from(a), Buffer.from(b))));
      const { items, removed, tooShort, page } = previewRow(
        shopOf(service),
        ordered,
        rows,
        names.indexOf(name),
        context,
      );
      const shown = ({ item, ...rest }: PreviewedItem) => {
        const found = catalogue.get(item);
        return found ? [{ ...found, ...rest }] : [];
      };
      const pinned = draft?.rule.action === 'pin' ? catalogue.keysOf(draft.rule.items) : [];
      const pins = pinned.flatMap((key) => {
        const place = items.findIndex(({ item }) => item === key) + 1 || null;
        const fault = draft && pinFault(shopOf(service), draft.rule, key, row, context.time);
        return [catalogue.get(key) ?? []].flat().map((found) => ({ ...found, place, fault: fault ?? null }));
      });
      return {
        pins,
        items: items.flatMap(shown),
        removed: removed.flatMap(shown),
        tooShort,
        rows: page.map((list, at) => ({
          placement: names[at],
          title: titleOf(rows[at], catalogue.get(list.about ?? -1)?.title),
          items: list.items.flatMap(({ item }) => catalogue.get(item) ?? []),
        })),
      };
    },
  );
}
