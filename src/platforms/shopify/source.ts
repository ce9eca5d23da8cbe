import { z } from 'zod';
import { ShopError } from '../../domain.js';
import { joinChanges, type Changes } from '../../store/platforms/changes.js';
import type { PlatformSettings } from '../../settings/platforms.js';
import { missingSetting, type Batch, type Source } from '../source.js';
import type { Delivery } from '../webhook.js';
import { AccessDenied, AdminApi, refusalOf } from './admin-api.js';
import { runInBulk, type Family } from './bulk.js';
import { BUYERS, customerPayload, CUSTOMERS, orderPayload, ordersQuery, productPayload, PRODUCTS } from './exports.js';
import { orderChanges } from './orders.js';
import { productChanges } from './products.js';
import { customerChanges, SUBSCRIBED } from './webhook.js';

const SCOPES = ['read_products', 'read_orders', 'read_customers'];

const SHOP = '{ shop { primaryDomain { url } } currentAppInstallation { accessScopes { handle } } }';

const shop = z.object({
  shop: z.object({ primaryDomain: z.object({ url: z.url() }) }),
  currentAppInstallation: z.object({ accessScopes: z.array(z.object({ handle: z.string() })) }),
});

const MARKETS = '{ webPresences(first: 250) { nodes { domain { url } } } }';

const markets = z.object({
  webPresences: z.object({ nodes: z.array(z.object({ domain: z.object({ url: z.url() }).nullable() })) }),
});

const SUBSCRIPTIONS = `query ($after: String) {
  webhookSubscriptions(first: 100, after: $after) { nodes { id topic uri } pageInfo { hasNextPage endCursor } }
}`;

const subscription = z.object({ id: z.string(), topic: z.string(), uri: z.string() });
const subscriptions = z.object({
  webhookSubscriptions: z.object({
    nodes: z.array(subscription),
    pageInfo: z.object({ hasNextPage: z.boolean(), endCursor: z.string().nullable() }),
  }),
});

const SUBSCRIBE = `mutation ($topic: WebhookSubscriptionTopic!, $uri: String!) {
  result: webhookSubscriptionCreate(topic: $topic, webhookSubscription: { uri: $uri, format: JSON }) { userErrors { message } }
}`;

const UNSUBSCRIBE = 'mutation ($id: ID!) { result: webhookSubscriptionDelete(id: $id) { userErrors { message } } }';

const subscribed = z.object({ result: z.object({ userErrors: z.array(z.object({ message: z.string() })) }) });

async function check(api: AdminApi): ReturnType<Source['check']> {
  const answer = await api.query(shop, SHOP);
  const granted = answer.currentAppInstallation.accessScopes.map(({ handle }) => handle.replace(/^write_/, 'read_'));
  const missing = SCOPES.filter((scope) => !granted.includes(scope));
  if (missing.length > 0) {
    const remedy = 'Add them to a new version of the app, release it, and approve it in the store.';
    throw new ShopError('shop_refused', `The app lacks these scopes: ${missing.join(', ')}. ${remedy}`);
  }
  const warning =
    'Without the scope read_all_orders, Shopify gives only the last 60 days of orders. Add it and connect again, or import the export of the older ones first.';
  const warnings = granted.includes('read_all_orders') ? [] : [warning];
  // A market may have a domain of its own.
  const presences = granted.includes('read_markets') ? (await api.query(markets, MARKETS)).webPresences.nodes : [];
  const domains = [answer.shop.primaryDomain, ...presences.flatMap(({ domain }) => domain ?? [])];
  return { origins: [api.store, ...domains.map(({ url }) => new URL(url).origin)], warnings };
}

async function subscriptionsTo(api: AdminApi, uri: string): Promise<z.infer<typeof subscription>[]> {
  const found: z.infer<typeof subscription>[] = [];
  const cursors = new Set<string | null>();
  for (let after: string | null = null, more = true; more && !cursors.has(after);) {
    cursors.add(after);
    const page: z.infer<typeof subscriptions> = await api.query(subscriptions, SUBSCRIPTIONS, { after });
    found.push(...page.webhookSubscriptions.nodes.filter((each) => each.uri === uri));
    ({ endCursor: after, hasNextPage: more } = page.webhookSubscriptions.pageInfo);
  }
  return found;
}

async function missingTopics(api: AdminApi, uri: string): Promise<string[]> {
  const existing = (await subscriptionsTo(api, uri)).map(({ topic }) => topic);
  return Object.keys(SUBSCRIBED)
    .map((topic) => topic.replace('/', '_').toUpperCase())
    .filter((topic) => !existing.includes(topic));
}

async function unsubscribe(api: AdminApi, uri: string): Promise<void> {
  for (const { id } of await subscriptionsTo(api, uri)) await api.query(subscribed, UNSUBSCRIBE, { id });
}

/** Shopify deletes a subscription whose deliveries keep failing. */
async function subscribe(api: AdminApi, uri: string, warn: (warning: string) => void): Promise<number> {
  const missing = new Set(await missingTopics(api, uri));
  for (const topic of missing) {
    const refusal = (await api.query(subscribed, SUBSCRIBE, { topic, uri })).result.userErrors.at(0);
    const fault = refusal && refusalOf(null, `Shopify refused the webhook ${topic} to ${uri}: ${refusal.message}`);
    if (!fault) continue;
    if (!(fault instanceof AccessDenied)) throw fault;
    warn(`${fault.message} Orders then arrive by the daily sync, and deleted customers must be erased by hand.`);
    missing.delete(topic);
  }
  return missing.size;
}

export function shopifySource({ shopUrl, shopify }: PlatformSettings, signal: AbortSignal): Source {
  const api = new AdminApi(shopify, signal);
  if (!shopUrl) throw missingSetting('ALSOBOUGHT_SHOP_URL', "the storefront's address, such as https://shop.example");

  async function* read(
    query: string,
    payloadOf: (family: Family) => object,
    changesOf: (delivery: Delivery) => Changes,
  ): AsyncGenerator<Batch> {
    const triggeredAt = Date.now();
    for await (const { families, fraction } of runInBulk(api, query)) {
      const changes = families.map((family) => changesOf({ payload: payloadOf(family), triggeredAt, shopUrl }));
      yield { changes: joinChanges(changes), count: families.length, fraction };
    }
  }

  const warnings: string[] = [];

  async function* customers(): AsyncGenerator<Batch> {
    try {
      yield* read(CUSTOMERS, customerPayload, customerChanges);
    } catch (error) {
      // The orders meet the same refusal, and say what is lost.
      if (!(error instanceof AccessDenied)) throw error;
    }
  }

  async function* orders(since: number | null): AsyncGenerator<Batch> {
    for (const { fields, lost } of BUYERS) {
      try {
        yield* read(ordersQuery(since, fields), orderPayload, orderChanges);
        if (lost) warnings.push(lost);
        return;
      } catch (error) {
        if (!(error instanceof AccessDenied) || !fields) throw error;
      }
    }
  }

  return {
    warnings,
    check: () => check(api),
    unsubscribe: (url) => unsubscribe(api, url),
    // An app may be refused the topics that name customers, and `connect` has then said so.
    silentTopics: async (url) => (await missingTopics(api, url)).filter((topic) => topic.startsWith('PRODUCTS')),
    subscribe: (url) => subscribe(api, url, (warning) => warnings.push(warning)),
    products: () => read(PRODUCTS, productPayload, productChanges),
    customers,
    orders,
  };
}
