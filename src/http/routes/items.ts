import { z } from 'zod';
import { listItems, MAX_SEARCH_WORDS, readItem } from '../../store/catalogue/find-items.js';
import { changeItem, deleteItem, type ItemChange, mergeItem, upsertItems } from '../../store/catalogue/items.js';
import { ITEM_STATES } from '../../store/catalogue/states.js';
import type { App } from '../app-type.js';
import { decodePlace, encodePlace } from '../../lists/cursor.js';
import { MERGE_PATCH } from '../guards/json-body.js';
import { Limits } from '../limits.js';
import { invalid, notFound } from '../../service/problem.js';
import {
  accepted,
  Example,
  id,
  idParams,
  itemParams,
  name,
  noContent,
  pageQuery,
  repeatable,
  urlId,
} from '../schemas/fields.js';
import { categoryList, item, itemBatch, itemChange, itemPage, withoutNulls } from '../schemas/items.js';
import { moved } from '../schemas/moved.js';
import type { Service } from '../../service/service.js';

const tags = ['catalogue'];
const config = { problems: { 404: 'There is no such item' } };
const TAKEN = { 409: 'An alias belongs to another item' };

function writeRoutes(app: App, service: Service): void {
  app.post(
    '/v1/items',
    {
      config: { problems: TAKEN },
      schema: {
        tags,
        operationId: 'upsertItems',
        summary: 'Create or change items',
        description: 'All or nothing. A field that is left out keeps its value, and null clears it.',
        body: itemBatch,
        response: { 200: accepted },
      },
    },
    async ({ body: { items } }) => {
      await upsertItems(
        service.db,
        items.map(({ inferredCategory, ...change }) => change),
      );
      await service.refreshCatalogue();
      return { accepted: items.length };
    },
  );

  app.patch(
    '/v1/items/:id',
    {
      config: { problems: { ...config.problems, ...TAKEN } },
      schema: {
        tags,
        operationId: 'changeItem',
        summary: 'Change some fields of an item',
        description: `With the type \`${MERGE_PATCH}\`, \`attributes\` are merged by name, and null removes one.`,
        consumes: ['application/json', MERGE_PATCH],
        params: itemParams,
        body: itemChange,
        response: { 200: item },
      },
    },
    async ({ params, headers, body: { inferredCategory, attributes, ...fields } }) => {
      const change: ItemChange = { ...fields, itemId: params.id };
      if (attributes !== undefined) change.attributes = attributes && withoutNulls(attributes);
      if (attributes && headers['content-type']?.toLowerCase().startsWith(MERGE_PATCH)) {
        change.touchedAttributes = Object.keys(attributes);
      }
      const changed = await changeItem(service.db, change, (item) => {
        if (!change.touchedAttributes || Object.keys(item.attributes).length <= Limits.attributes) return;
        throw invalid([{ path: 'attributes', detail: `would hold more than ${Limits.attributes} entries` }]);
      });
      if (!changed) throw notFound('item', params.id);
      await service.refreshCatalogue();
      return changed;
    },
  );

  app.post(
    '/v1/items/:id/merge',
    {
      config,
      schema: {
        tags,
        operationId: 'mergeItem',
        summary: "Move another item's history and aliases to this one",
        description: "The other's id becomes an alias of this item, so repeating the merge moves nothing.",
        params: itemParams,
        body: z.strictObject({ from: id }).meta({ id: 'ItemMerge', example: { from: Example.spareItem } }),
        response: { 200: moved },
      },
    },
    async ({ params, body }) => {
      const outcome = await mergeItem(service.db, params.id, body.from);
      if ('unknown' in outcome) throw notFound('item', outcome.unknown);
      service.activity.noteWrite();
      await service.refreshCatalogue();
      return outcome;
    },
  );

  app.delete(
    '/v1/items/:id',
    {
      config,
      schema: {
        tags,
        operationId: 'deleteItem',
        summary: 'Remove an item',
        description: 'Its reviews and events stay. Only `POST /v1/items` or an import of items brings it back.',
        params: idParams('item', Example.spareItem),
        response: { 204: noContent },
      },
    },
    async ({ params }, reply) => {
      const deleted = await deleteItem(service.db, params.id);
      await service.refreshCatalogue();
      if (!deleted) throw notFound('item', params.id);
      return reply.code(204).send(null);
    },
  );
}

function readRoutes(app: App, service: Service): void {
  app.get(
    '/v1/items',
    {
      schema: {
        tags,
        operationId: 'listItems',
        summary: 'Page through the catalogue, or search it',
        querystring: pageQuery.extend({
          search: name
            .optional()
            .describe(
              `Words that must all be in the title, the brand and the id, or in one alias, whatever their case and accents (the ${MAX_SEARCH_WORDS} longest count); or a whole id or alias`,
            ),
          id: repeatable(urlId, Limits.names).optional().describe('Only these, by id or alias'),
          state: z
            .enum(ITEM_STATES)
            .optional()
            .describe(
              'Only these. `hidden` includes what a rule hides in every list; `unknown` is known from events or reviews alone; `without-…` is of items on sale',
            ),
        }),
        response: { 200: itemPage },
      },
    },
    async ({ query: { search, state, id: itemIds, cursor, limit } }) => {
      const keys = itemIds && service.catalogue.keysOf(itemIds);
      const after = decodePlace(cursor, urlId);
      const hides = state === 'hidden' && service.merchandising.rules.inForce({ time: Date.now() / 1000 }).hides;
      const { items, more } = await listItems(service.reads, {
        search,
        state,
        alsoInState: hides ? service.catalogue.availableWhere(hides) : undefined,
        keys,
        after,
        limit,
        bytes: Limits.replyBytes,
      });
      return { items, nextCursor: more ? encodePlace(items[items.length - 1].itemId) : null };
    },
  );

  app.get(
    '/v1/items/:id',
    {
      config,
      schema: { tags, operationId: 'getItem', summary: 'One item', params: itemParams, response: { 200: item } },
    },
    async ({ params }) => {
      const found = await readItem(service.reads.pool, params.id);
      if (!found) throw notFound('item', params.id);
      return found;
    },
  );

  app.get(
    '/v1/categories',
    { schema: { tags, operationId: 'listCategories', summary: 'All categories', response: { 200: categoryList } } },
    () => ({ categories: service.catalogue.categories() }),
  );
}

export function itemRoutes(app: App, service: Service): void {
  writeRoutes(app, service);
  readRoutes(app, service);
}
