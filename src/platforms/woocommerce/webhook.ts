/** What each of WooCommerce's topics means. */
import { z } from 'zod';
import { FOR_GOOD, joinChanges, type Changes, type Presence } from '../../store/platforms/changes.js';
import { id, listOf, maybe, readPayload } from '../payload.js';
import type { Delivery, Webhook } from '../webhook.js';
import { orderChanges } from './orders.js';
import { productChanges } from './products.js';

type Reader = (delivery: Delivery) => Changes;

const identified = z.object({ id });

export function presence(of: Presence['of'], id: string, removed: boolean, at: number): Presence {
  return { kind: 'presence', of, id, removed, version: [at], orderId: of === 'order' ? id : undefined };
}

/** WooCommerce dates neither a move to the trash nor one back. It sends each once, so its arrival stands for its time. */
const moved =
  (of: Presence['of'], removed: boolean): Reader =>
  ({ payload }) => ({ facts: [presence(of, readPayload(identified, payload).id, removed, Date.now())] });

const restored =
  (of: Presence['of'], read: Reader): Reader =>
  (delivery) =>
    joinChanges([moved(of, false)(delivery), read(delivery)]);

/** A body is made when it is sent. If its subject has gone by then, it is an error of the REST API. */
const unlessGone =
  (read: Reader): Reader =>
  (delivery) =>
    z.object({ code: z.string().startsWith('woocommerce_') }).safeParse(delivery.payload).success ? {} : read(delivery);

/** The plug-in sends this when WordPress erases someone's personal data, or deletes a user. */
const erasure = z.object({
  arg: z.object({ customer: maybe(id), address: z.hash('sha256').optional(), orders: listOf(id) }),
});

function erase({ payload }: Delivery): Changes {
  const { customer, address, orders } = readPayload(erasure, payload).arg;
  return {
    erasures: [customer, address].flatMap((userId) => userId ?? []),
    facts: orders.map((id) => presence('order', id, true, FOR_GOOD)),
  };
}

const LANGUAGES = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });

/** A staging copy has another host, port or folder. The scheme, `www.` and a folder for the language make no other site. */
function isSameSite(site: string, shopUrl: string): boolean {
  if (!URL.canParse(site)) return false;
  const [given, own] = [site, shopUrl].map((url) => {
    const { host, pathname } = new URL(url);
    return `${host.replace(/^www\./, '')}${pathname.replace(/\/$/, '')}`.toLowerCase();
  });
  const [, root, language] = /^(.*)\/([a-z]{2})(?:-[a-z]{2,4})?$/.exec(given) ?? [];
  return given === own || (root === own && LANGUAGES.of(language) !== undefined);
}

export const woocommerceWebhook: Webhook = {
  title: 'WooCommerce',
  secretSetting: 'ALSOBOUGHT_WOOCOMMERCE_SECRET',
  headers: { signature: 'x-wc-webhook-signature', topic: 'x-wc-webhook-topic', site: 'x-wc-webhook-source' },
  isShop: (site, { shopUrl }) => !shopUrl || isSameSite(site, shopUrl),
  ping: /^webhook_id=\d{1,20}$/,
  topics: new Map(
    Object.entries({
      'product.created': unlessGone(productChanges),
      'product.updated': unlessGone(productChanges),
      'product.deleted': moved('product', true),
      'product.restored': unlessGone(restored('product', productChanges)),
      'order.created': unlessGone(orderChanges),
      'order.updated': unlessGone(orderChanges),
      'order.deleted': moved('order', true),
      'order.restored': unlessGone(restored('order', orderChanges)),
      'customer.deleted': ({ payload }: Delivery): Changes => ({ erasures: [readPayload(identified, payload).id] }),
      'action.woocommerce_alsobought_erase': erase,
    }),
  ),
};
