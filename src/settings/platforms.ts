import { z } from 'zod';
import { defineSettings, type StoredSettings } from './define.js';
import { shopSettings } from './shop.js';

/** Whether credentials may go to this address: by HTTPS, or without leaving the machine. */
export function isPrivateEnough(url: string): boolean {
  if (!URL.canParse(url)) return false;
  const { protocol, hostname } = new URL(url);
  return protocol === 'https:' || (protocol === 'http:' && ['localhost', '127.0.0.1', '[::1]'].includes(hostname));
}

function isServerAddress(text: string): boolean {
  const url = isPrivateEnough(text) ? new URL(text) : undefined;
  // It goes into a theme's Liquid, which can escape nothing.
  return url !== undefined && !url.username && !url.search && !/['{}]/.test(url.href);
}

/** Where a shop reaches this server, without a slash at its end. */
export const serverAddress = z
  .string()
  .max(1000)
  .refine(isServerAddress, 'must be an HTTPS address, such as https://recs.shop.example')
  .transform((text) => [new URL(text).origin, ...new URL(text).pathname.split('/').filter(Boolean)].join('/'));

const text = z.string().optional();
/** It goes into a header. */
const credential = z
  .string()
  .regex(/^[!-~]+$/, 'expected printable ASCII without spaces')
  .optional();

export const shopifySettings = defineSettings('Shopify', {
  secret: {
    name: 'ALSOBOUGHT_SHOPIFY_SECRET',
    stored: { label: 'Client secret' },
    secret: true,
    schema: text,
    unset: 'its webhooks are refused',
    meaning: "The app's client secret, with which Shopify signs its webhooks.",
  },
  store: {
    name: 'ALSOBOUGHT_SHOPIFY_STORE',
    stored: { label: 'Store domain' },
    schema: z
      .string()
      .transform((name) =>
        name.includes('://') ? name : `https://${name.includes('.') ? name : `${name}.myshopify.com`}`,
      )
      .refine(isPrivateEnough, 'expected a name such as my-store.myshopify.com')
      .transform((url) => new URL(url).origin)
      .optional(),
    unset: 'no `connect` or `sync`',
    meaning: "The store's own domain, such as `my-store.myshopify.com`.",
  },
  clientId: {
    name: 'ALSOBOUGHT_SHOPIFY_CLIENT_ID',
    stored: { label: 'Client id' },
    schema: credential,
    unset: 'the token is used',
    meaning: "The app's client id. With the secret, it gets tokens for the Admin API.",
  },
  token: {
    name: 'ALSOBOUGHT_SHOPIFY_TOKEN',
    stored: { label: 'Admin API token' },
    secret: true,
    schema: credential,
    unset: 'the client id is used',
    meaning: "The Admin API token of an older app, made in the store's admin.",
  },
});

export const woocommerceSettings = defineSettings('WooCommerce', {
  secret: {
    name: 'ALSOBOUGHT_WOOCOMMERCE_SECRET',
    stored: { label: 'Webhook secret' },
    secret: true,
    schema: text,
    unset: 'made when the shop is connected; until then its webhooks are refused',
    meaning: 'The secret with which WooCommerce signs its webhooks.',
  },
  consumerKey: {
    name: 'ALSOBOUGHT_WOOCOMMERCE_CONSUMER_KEY',
    stored: { label: 'Consumer key' },
    secret: true,
    schema: credential,
    unset: 'no `connect` or `sync`',
    meaning: 'A key of the REST API that may read and write. It begins with `ck_`.',
  },
  consumerSecret: {
    name: 'ALSOBOUGHT_WOOCOMMERCE_CONSUMER_SECRET',
    stored: { label: 'Consumer secret' },
    secret: true,
    schema: credential,
    unset: 'no `connect` or `sync`',
    meaning: "That key's secret. It begins with `cs_`.",
  },
});

export interface PlatformSettings {
  shopUrl?: string;
  shopify: Partial<ReturnType<typeof shopifySettings.read>>;
  woocommerce: Partial<ReturnType<typeof woocommerceSettings.read>>;
}

export function readPlatformSettings(env = process.env, stored?: StoredSettings): PlatformSettings {
  return {
    shopUrl: shopSettings.read(env, stored).shopUrl,
    shopify: shopifySettings.read(env, stored),
    woocommerce: woocommerceSettings.read(env, stored),
  };
}
