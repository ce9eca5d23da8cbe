import { z } from 'zod';
import { joinChanges, type Changes, type Fact } from '../../store/platforms/changes.js';
import { id, maybe, prose, readPayload } from '../payload.js';
import type { PlatformSettings } from '../../settings/platforms.js';
import { missingSetting, type Batch, type Source } from '../source.js';
import { order, orderChanges } from './orders.js';
import { product, productChanges, variation, variationChanges } from './products.js';
import { withRefunds } from './refunds.js';
import { RestApi, type Query } from './rest-api.js';
import { review, reviewOf } from './reviews.js';
import { presence, woocommerceWebhook } from './webhook.js';

const WEBHOOK_NAME = 'alsobought';
/** Categories that are each other's parent end here. */
const DEEPEST_CATEGORY = 20;

const identified = z.object({ id });
const webhook = z.object({ id, name: z.string(), topic: z.string(), status: z.string(), delivery_url: z.string() });
const category = z.object({ id, name: prose, parent: maybe(id) });

/** Fewer fields are quicker for the shop to make. */
const fieldsOf = ({ shape }: z.ZodObject): Query => ({ _fields: Object.keys(shape).join() });

const changedSince = (since: number | null): Query =>
  since === null ? {} : { modified_after: new Date(since).toISOString().slice(0, 19), dates_are_gmt: 'true' };

async function ourWebhooks(api: RestApi, url: string): Promise<z.infer<typeof webhook>[]> {
  const existing = await api.all(webhook, 'webhooks');
  return existing.filter(({ name, delivery_url }) => delivery_url === url || name === WEBHOOK_NAME);
}

async function unsubscribe(api: RestApi, url: string): Promise<void> {
  for (const { id } of await ourWebhooks(api, url)) await api.remove(`webhooks/${id}`);
  // The plug-in then forgets its settings, and deletes the key that it made.
  await api.remove('alsobought/connection');
}

async function silentTopics(api: RestApi, url: string): Promise<string[]> {
  const active = (await ourWebhooks(api, url)).filter((each) => each.delivery_url === url && each.status === 'active');
  return [...woocommerceWebhook.topics.keys()].filter((topic) => !active.some((each) => each.topic === topic));
}

/** WooCommerce switches a webhook off after a few failures. It never shows the secret, so `anew` sets that again. */
async function subscribe(api: RestApi, secret: string, url: string, anew: boolean): Promise<number> {
  const ours = await ourWebhooks(api, url);
  let mended = 0;
  for (const topic of woocommerceWebhook.topics.keys()) {
    const found = ours.find((each) => each.topic === topic);
    const isSound = found?.delivery_url === url && (found.status === 'active' || (found.status === 'paused' && !anew));
    if (isSound && !anew) continue;
    const wanted = { topic, delivery_url: url, secret, status: 'active' };
    await (found
      ? api.write(`webhooks/${found.id}`, wanted)
      : api.write('webhooks', { ...wanted, name: WEBHOOK_NAME }));
    if (!isSound) mended++;
  }
  return mended;
}

/** A product names only its categories. Files give their paths, under which each level counts. */
async function categories(api: RestApi): Promise<Fact[]> {
  const pages = await api.all(category, 'products/categories', fieldsOf(category));
  const byId = new Map(pages.map((each) => [each.id, each]));
  const pathOf = (id: string | null, depth = 0): string[] => {
    const found = depth < DEEPEST_CATEGORY ? byId.get(id ?? '') : undefined;
    return found?.name ? [...pathOf(found.parent, depth + 1), found.name] : [];
  };
  return [...byId.keys()].map((id) => ({ kind: 'category', id, path: pathOf(id).join(' > '), version: [0] }));
}

async function* products(api: RestApi, since: number | null): AsyncGenerator<Batch> {
  yield { changes: { facts: await categories(api) }, count: 0, fraction: 0 };
  const variable = new Set<string>();
  const seen = new Set<string>();
  let hasVariations = false;
  for await (const { rows, fraction, readAt } of api.pages('products', fieldsOf(product))) {
    const before = seen.size;
    for (const each of readPayload(z.array(product), rows)) {
      seen.add(each.id);
      hasVariations ||= each.variations.length > 0;
      if (each.variations.length > 0 && (each.date_modified_gmt ?? 0) >= (since ?? 0)) variable.add(each.id);
    }
    const changes = joinChanges(rows.map((payload) => productChanges({ payload, triggeredAt: readAt })));
    yield { changes, count: seen.size - before, fraction };
  }
  if (!hasVariations) return;
  // Older versions list variations only product by product.
  for (const parentId of (await api.has('variations')) ? [null] : variable) {
    const path = parentId ? `products/${parentId}/variations` : 'variations';
    // A change of tax changes every price, and no date.
    for await (const { rows, readAt } of api.pages(path, fieldsOf(variation))) {
      yield {
        changes: joinChanges(rows.map((payload) => variationChanges({ payload, triggeredAt: readAt }, parentId))),
        count: 0,
        fraction: null,
      };
    }
  }
}

async function* orders(api: RestApi, since: number | null, from: number): AsyncGenerator<Batch> {
  let last = 0;
  for await (const page of api.pages('orders', { ...fieldsOf(order), ...changedSince(since) }, from)) {
    const changes: Changes[] = [];
    for (const row of page.rows) {
      const { id } = readPayload(identified, row);
      changes.push({ facts: [presence('order', id, false, page.readAt)] });
      changes.push(orderChanges({ payload: await withRefunds(api, row), triggeredAt: page.readAt }));
    }
    const ids = readPayload(z.array(identified), page.rows).map(({ id }) => Number(id));
    const count = ids.filter((id) => id > last).length;
    last = Math.max(last, ...ids);
    yield { changes: joinChanges(changes), count, fraction: page.fraction, place: page.place };
  }
  for await (const { rows, readAt } of api.pages('orders', { _fields: 'id', status: 'trash' })) {
    const facts = readPayload(z.array(identified), rows).map(({ id }) => presence('order', id, true, readAt));
    yield { changes: { facts }, count: 0, fraction: 1 };
  }
}

async function* reviews(api: RestApi): AsyncGenerator<Batch> {
  // A shop may have switched the route off.
  if (!(await api.has('products/reviews'))) return;
  let last = 0;
  for await (const { rows, fraction } of api.pages('products/reviews', fieldsOf(review))) {
    const fresh = readPayload(z.array(review), rows).filter(({ id }) => Number(id) > last);
    last = Math.max(last, ...fresh.map(({ id }) => Number(id)));
    const given = fresh.flatMap(reviewOf);
    yield { changes: { reviews: given }, count: given.length, fraction };
  }
}

export function woocommerceSource(settings: PlatformSettings, signal: AbortSignal): Source {
  const api = new RestApi(settings, signal);
  const { secret } = settings.woocommerce;
  if (!secret) throw missingSetting('ALSOBOUGHT_WOOCOMMERCE_SECRET', 'the output of `openssl rand -hex 24`');
  return {
    unsubscribe: (url) => unsubscribe(api, url),
    silentTopics: (url) => silentTopics(api, url),
    async check() {
      await api.pages('webhooks', { _fields: 'id' }).next();
      return { origins: [], warnings: [] };
    },
    subscribe: (url, anew) => subscribe(api, secret, url, anew),
    products: (since) => products(api, since),
    reviews: () => reviews(api),
    orders: (since, place) => orders(api, since, place),
  };
}
