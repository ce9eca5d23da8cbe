/** Each way to ask for a list. One gives null for what it cannot ask. */
import { kindOf, type ListName, optionsOf } from '../../../src/lists/kinds/index.js';
import { type ListOptions, OPTION_NAMES, optionsMarked } from '../../../src/lists/options.js';
import { openBatch } from '../../../src/training/batch/batch.js';
import type { TestServer } from '../../support/server.js';
import { CART, PAGE_ITEM, USER } from './shop.js';

export type Asking = ListOptions & { limit: number; cursor?: string };
type Way = (server: TestServer, list: ListName, asking: Asking) => Promise<string[] | null>;

const PATHS: Partial<Record<ListName, string>> = {
  'for-you': `/v1/users/${USER}/recommendations`,
  hybrid: `/v1/users/${USER}/recommendations`,
  'buy-again': `/v1/users/${USER}/buy-again`,
  similar: `/v1/items/${PAGE_ITEM}/similar`,
  'bought-together': `/v1/items/${PAGE_ITEM}/bought-together`,
  trending: '/v1/trending',
};

export const idsIn = ({ items }: { items: { itemId: string }[] }) => items.map(({ itemId }) => itemId);

/** The reply of the kind's own route, where it has one. */
export async function byRoute({ storefront }: TestServer, list: ListName, asking: Asking) {
  const path = PATHS[list];
  if (list === 'cart')
    return (
      await storefront
        .post('/v1/recommendations')
        .send({ ...asking, userId: USER, cart: CART })
        .expect(200)
    ).body;
  const query = list === 'hybrid' ? { ...asking, strategy: list } : asking;
  return path ? (await storefront.get(path).query(query).expect(200)).body : null;
}

/** Splits what is asked between a placement and the page that it stands on. Null where neither takes an option. */
function onPage(list: ListName, { limit, ...options }: Asking) {
  const [placed, common] = [optionsMarked('placed'), optionsMarked('common')].map((names) => new Set<string>(names));
  const given = Object.entries(options);
  if (given.some(([name]) => !placed.has(name) && !common.has(name))) return null;
  const { needs } = kindOf(list);
  return {
    definition: { list, limit, ...Object.fromEntries(given.filter(([name]) => placed.has(name))) },
    page: {
      ...Object.fromEntries(given.filter(([name]) => !placed.has(name))),
      ...(needs === 'item' ? { itemId: PAGE_ITEM } : { userId: USER }),
      ...(needs === 'cart' && { cart: CART }),
    },
  };
}

export async function byPage({ admin }: TestServer, list: ListName, asking: Asking) {
  const asked = onPage(list, asking);
  if (!asked) return null;
  await admin.put('/v1/admin/placements/row').send(asked.definition).expect(200);
  return (
    await admin
      .post('/v1/page')
      .send({ ...asked.page, placements: ['row'] })
      .expect(200)
  ).body.rows[0];
}

export const WAYS: Record<string, Way> = {
  route: (...asked) => byRoute(...asked).then((reply) => reply && idsIn(reply)),
  page: (...asked) => byPage(...asked).then((row) => row && idsIn(row)),
  async preview({ admin }, list, asking) {
    const asked = onPage(list, asking);
    const body = asked && { ...asked.page, definition: asked.definition, placement: 'unsaved' };
    return body && idsIn((await admin.post('/v1/admin/preview').send(body).expect(200)).body);
  },
  async batch({ admin, db, service }, list, { limit, ...options }) {
    const { needs } = kindOf(list);
    if (needs === 'cart') return null;
    await admin.put('/v1/admin/placements/row').send({ list, limit }).expect(200);
    const request = { kind: needs === 'item' ? 'similar' : 'recommend', placement: 'row', options } as const;
    const batch = await openBatch(db, request, { ...service.settings, threads: 1 });
    const itemIds = [];
    for await (const { rows } of batch.run([[[needs === 'item' ? PAGE_ITEM : USER]]]))
      itemIds.push(...rows.map((row) => String(row[2])));
    return itemIds;
  },
};

/** Whether the kind takes every option that is asked for. */
export const takes = (list: ListName, options: ListOptions): boolean =>
  OPTION_NAMES.every((name) => !(name in options) || optionsOf(list).includes(name));
