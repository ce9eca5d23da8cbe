/** What each of Shopify's topics means. */
import { z } from 'zod';
import { FOR_GOOD, type Changes, type Presence } from '../../store/platforms/changes.js';
import { addressId, id, listOf, maybe, readPayload } from '../payload.js';
import type { Delivery, Outcome, Webhook } from '../webhook.js';
import { customer, orderChanges, refundChanges } from './orders.js';
import { identified, idOf, productChanges, stockChanges } from './products.js';

/** Shopify never brings back what was deleted. */
const removal = (of: Presence['of'], id: string): Presence => ({
  kind: 'presence',
  of,
  id,
  removed: true,
  version: [FOR_GOOD],
});

export function customerChanges({ payload }: Delivery): Changes {
  const given = readPayload(customer, payload);
  return { customers: given.email ? [{ customerId: idOf(given), addressId: given.email }] : [] };
}

function eraseCustomer({ payload }: Delivery): Changes {
  const given = readPayload(customer, payload);
  return { erasures: [idOf(given), ...(given.email ? [given.email] : [])] };
}

const redaction = z.object({ customer: z.object({ id: maybe(id), email: addressId }), orders_to_redact: listOf(id) });

function redactCustomer({ payload }: Delivery): Changes {
  const { customer, orders_to_redact: orders } = readPayload(redaction, payload);
  return {
    erasures: [customer.id, customer.email].filter((userId) => userId !== null),
    facts: orders.map((id) => removal('order', id)),
  };
}

/** The signature does not cover the topic, so the body must be this topic's own. */
const shopRedaction = z.object({ shop_id: id, customer: z.never().optional(), id: z.never().optional() });

function redactShop({ payload }: Delivery): Outcome {
  readPayload(shopRedaction, payload);
  return {
    forgetShop: true,
    notice: "The app was uninstalled from Shopify, so the shop's orders and customers were removed.",
  };
}

/** The topics that `connect` subscribes to. */
export const SUBSCRIBED = {
  'products/create': productChanges,
  'products/update': productChanges,
  'products/delete': ({ payload }) => ({ facts: [removal('product', idOf(readPayload(identified, payload)))] }),
  'variants/in_stock': (delivery) => stockChanges(delivery, true),
  'variants/out_of_stock': (delivery) => stockChanges(delivery, false),
  'orders/create': orderChanges,
  'orders/updated': orderChanges,
  'orders/delete': ({ payload }) => ({ facts: [removal('order', readPayload(identified, payload).id)] }),
  'refunds/create': refundChanges,
  'customers/delete': eraseCustomer,
} satisfies Record<string, (delivery: Delivery) => Changes>;

export const shopifyWebhook: Webhook = {
  title: 'Shopify',
  secretSetting: 'ALSOBOUGHT_SHOPIFY_SECRET',
  headers: {
    signature: 'x-shopify-hmac-sha256',
    topic: 'x-shopify-topic',
    site: 'x-shopify-shop-domain',
    triggeredAt: 'x-shopify-triggered-at',
  },
  // Every store that installs the app signs with its secret.
  isShop: (site, { shopify: { store } }) =>
    !store?.endsWith('.myshopify.com') || store.endsWith(`//${site.toLowerCase()}`),
  topics: new Map(
    Object.entries({
      ...SUBSCRIBED,
      'orders/paid': orderChanges,
      'orders/cancelled': orderChanges,
      'orders/fulfilled': orderChanges,
      'orders/partially_fulfilled': orderChanges,
      'customers/create': customerChanges,
      'customers/update': customerChanges,
      'customers/redact': redactCustomer,
      'customers/data_request': (): Outcome => ({
        notice:
          "A customer has asked Shopify for their data. GET /v1/users/{id} with the customer's id gives all that is held here.",
      }),
      'shop/redact': redactShop,
    }),
  ),
};
