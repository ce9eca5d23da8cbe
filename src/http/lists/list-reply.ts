/** Writes a list as JSON by hand, around its items' ready cards. Tests hold it to the schema, `listReply`. */
import type { FastifyReply } from 'fastify';
import type { ItemKey } from '../../domain.js';
import type { Placement } from '../../lists/placements/page.js';
import type { List, Source } from '../../lists/list.js';
import type { ListKind } from '../../store/activity/attribution.js';
import { encodeServed } from '../../lists/cursor.js';
import { decimal } from './decimals.js';
import { Limits } from '../limits.js';
import type { PageOptions } from './list-page.js';
import type { ListItem, ListReply } from '../schemas/lists.js';
import { isPreview } from '../../service/list-counter.js';
import type { Service } from '../../service/service.js';

/** Scores are 32-bit floats: more digits than these are noise. */
const SCORE_PLACES = 6;
const STAR_PLACES = 2;

/** Clients that were generated for release 1.0.0 refuse any other source, so the routes for single lists keep to these. */
const RELEASED_SOURCES: Partial<Record<Source, ListItem['source']>> = {
  new: 'content',
  viewed: 'personal',
  pinned: 'popular',
};

/** Ends early where the reply has grown past its limit. `keys` are the list's items that were taken. */
export function itemsOf(
  { catalogue }: Service,
  { items }: List,
  mostBytes: number,
  renamed: Partial<Record<Source, string>> = {},
): { json: string; keys: ItemKey[] } {
  const keys = items.map(({ item }) => item);
  const cards = catalogue.cardsOf(keys);
  let [json, count, bytes] = ['', 0, 0];
  for (; count < items.length && bytes <= mostBytes; count++) {
    const { score, source, predictedRating, because } = items[count];
    const card = cards[count];
    if (card === null) continue;
    const start = json.length;
    const reasons = because.map((key) => catalogue.idOf(key)).filter((itemId) => itemId !== undefined);
    json += `${json ? ',{' : '{'}${card},"score":${decimal(score, SCORE_PLACES)},"source":"${renamed[source] ?? source}"`;
    if (source === 'pinned') json += ',"pinned":true';
    json += `,"predictedRating":${decimal(predictedRating, STAR_PLACES)},"because":${reasons.length > 0 ? JSON.stringify(reasons) : '[]'}}`;
    // A UTF-16 unit takes at most three bytes, and counting exactly would cost a pass over every reply.
    bytes += 3 * (json.length - start);
  }
  return { json, keys: keys.slice(0, count) };
}

const KINDS: Partial<Record<Placement['list'], ListKind>> = {
  ...{ similar: 'similar', 'bought-together': 'together', cart: 'visit' },
  ...{ trending: 'trending', 'best-sellers': 'trending', new: 'trending' },
};

/** What the statistics count a list as. A shopper's is `user` where it came from a stored history. */
export const kindOf = (list: Placement['list'], isStored: boolean): ListKind =>
  KINDS[list] ?? (isStored ? 'user' : 'visit');

/** The list counts under the placement that is named after its kind. */
export function sendList(
  service: Service,
  reply: FastifyReply,
  name: Placement['list'],
  list: List,
  page: PageOptions,
): void {
  const { request } = reply;
  const { model, lists } = service;
  const { json: items, keys } = itemsOf(service, list, Limits.replyBytes, RELEASED_SOURCES);
  const more = list.more || keys.length < list.items.length;
  const served = page.served.concat(keys);
  const placement = name === 'for-you' && page.strategy === 'hybrid' ? 'hybrid' : name;
  const credit = { kind: kindOf(name, request.method !== 'POST'), modelVersion: model.version, placement };
  const rest: Omit<ListReply, 'items'> = {
    recommendationId: lists.serve(credit, keys, !isPreview(request)),
    modelVersion: model.version,
    categories: list.categories,
    nextCursor: more && served.length < page.depth ? encodeServed(served) : null,
  };
  const json = `{"items":[${items}],${JSON.stringify(rest).slice(1)}`;
  sendJson(reply, json);
}

export function sendJson(reply: FastifyReply, json: string): void {
  reply.type('application/json; charset=utf-8').send(json);
}
