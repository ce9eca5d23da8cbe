/** Writes a list as JSON by hand, around its items' ready cards. Tests hold it to the schema, `listReply`. */
import type { FastifyReply, FastifyRequest } from 'fastify';
import { attributesJson } from '../../catalogue/attributes.js';
import type { ItemKey } from '../../domain.js';
import { encodeServed } from '../../lists/cursor.js';
import { countedAs } from '../../lists/kinds/index.js';
import type { ItemSource, List } from '../../lists/list.js';
import type { Row } from '../../lists/placements/placement.js';
import { isPreview } from '../../service/list-counter.js';
import type { Service } from '../../service/service.js';
import { Limits } from '../limits.js';
import type { ListItem, ListReply } from '../schemas/lists.js';
import { depthOf, isKeptFrom } from './list-request.js';

/** Scores are 32-bit floats: more digits than these are noise. */
const SCORE_UNITS = 1e6;
const STAR_UNITS = 100;

/** V8 keeps the text that `String` makes of a number in the old generation, which a busy server would soon fill. */
const rounded = (value: number | null, units: number): string =>
  value === null ? 'null' : JSON.stringify(Math.round(value * units) / units);

const dated = (seconds: number | null): string => JSON.stringify(seconds === null ? null : new Date(seconds * 1000));

/** Clients that were generated for release 1.0.0 refuse any other source, so the routes for single lists keep to these. */
const RELEASED_SOURCES: Partial<Record<ItemSource, ListItem['source']>> = {
  new: 'content',
  viewed: 'personal',
  pinned: 'popular',
};

interface ReplyShape {
  mostBytes: number;
  attributes?: string[];
  renamed?: Partial<Record<ItemSource, string>>;
}

/** Ends early where the reply has grown past its limit. `keys` are the list's items that were taken. */
export function itemsOf(
  service: Service,
  request: FastifyRequest,
  { items }: List,
  { mostBytes, attributes, renamed = {} }: ReplyShape,
): { json: string; keys: ItemKey[] } {
  const { catalogue } = service;
  const shown = attributes?.filter((name) => !isKeptFrom(service, request, name));
  const attributesOf = shown && attributesJson(catalogue.attributes, shown);
  const keys = items.map(({ item }) => item);
  const cards = catalogue.cardsOf(keys);
  let [json, count, bytes] = ['', 0, 0];
  for (; count < items.length && bytes <= mostBytes; count++) {
    const { score, source, predictedRating, because, purchase } = items[count];
    const card = cards[count];
    if (card === null) continue;
    const start = json.length;
    const reasons = because.map((key) => catalogue.idOf(key)).filter((itemId) => itemId !== undefined);
    json += `${json ? ',{' : '{'}${card},"attributes":${attributesOf?.(keys[count]) ?? '{}'}`;
    json += `,"score":${rounded(score, SCORE_UNITS)},"source":"${renamed[source] ?? source}"`;
    if (source === 'pinned') json += ',"pinned":true';
    if (purchase) json += `,"lastBoughtAt":${dated(purchase.lastBoughtAt)},"dueAt":${dated(purchase.dueAt)}`;
    json += `,"predictedRating":${rounded(predictedRating, STAR_UNITS)},"because":${reasons.length > 0 ? JSON.stringify(reasons) : '[]'}}`;
    // A UTF-16 unit takes at most three bytes, and counting exactly would cost a pass over every reply.
    bytes += 3 * (json.length - start);
  }
  return { json, keys: keys.slice(0, count) };
}

/** The list counts under the placement that is named after its kind. */
export function sendList(service: Service, reply: FastifyReply, row: Row, list: List, attributes?: string[]): void {
  const { request } = reply;
  const { model, lists } = service;
  const shape = { mostBytes: Limits.replyBytes, attributes, renamed: RELEASED_SOURCES };
  const { json: items, keys } = itemsOf(service, request, list, shape);
  const more = list.more || keys.length < list.items.length;
  const served = row.served?.concat(keys) ?? keys;
  const placement = row.list === 'for-you' && list.categories ? 'hybrid' : row.list;
  const credit = { kind: countedAs(row.list, request.method !== 'POST'), modelVersion: model.version, placement };
  const rest: Omit<ListReply, 'items'> = {
    recommendationId: lists.serve(credit, keys, !isPreview(request)),
    modelVersion: model.version,
    categories: list.categories,
    nextCursor: more && served.length < depthOf(row) ? encodeServed(served) : null,
  };
  const json = `{"items":[${items}],${JSON.stringify(rest).slice(1)}`;
  sendJson(reply, json);
}

export function sendJson(reply: FastifyReply, json: string): void {
  reply.type('application/json; charset=utf-8').send(json);
}
