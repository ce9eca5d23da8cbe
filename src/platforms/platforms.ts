import type { Platform } from '../store/platforms/changes.js';
import type { PlatformSettings } from '../settings/platforms.js';
import { shopifySource } from './shopify/source.js';
import { shopifyWebhook } from './shopify/webhook.js';
import type { Source } from './source.js';
import type { Webhook } from './webhook.js';
import { woocommerceSource } from './woocommerce/source.js';
import { woocommerceWebhook } from './woocommerce/webhook.js';

export const WEBHOOKS: Record<Platform, Webhook> = { shopify: shopifyWebhook, woocommerce: woocommerceWebhook };

/** Each throws where a setting that it needs is missing. */
export const SOURCES: Record<Platform, (settings: PlatformSettings, signal: AbortSignal) => Source> = {
  shopify: shopifySource,
  woocommerce: woocommerceSource,
};

export const webhookPath = (platform: Platform): string => `/v1/webhooks/${platform}`;
