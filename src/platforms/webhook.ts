/** What the platforms' webhooks have in common. */
import { createHmac, timingSafeEqual } from 'node:crypto';
import type { Changes } from '../store/platforms/changes.js';
import type { PlatformSettings } from '../settings/platforms.js';

export interface Delivery {
  payload: unknown;
  /** When the event happened, where a header says so. Unix milliseconds. */
  triggeredAt: number | null;
  /** The storefront's address. */
  shopUrl?: string;
}

export interface Outcome extends Changes {
  /** For the operator's log. */
  notice?: string;
  /** The shop has left the platform's app. */
  forgetShop?: boolean;
}

export interface Webhook {
  title: string;
  secretSetting: string;
  headers: { signature: string; topic: string; site: string; triggeredAt?: string };
  /** Whether the site that a delivery names is the shop, and not a copy of it. True where the settings cannot tell. */
  isShop(site: string, settings: PlatformSettings): boolean;
  /** An unsigned body by which the platform tries the address. */
  ping?: RegExp;
  topics: Map<string, (delivery: Delivery) => Outcome>;
}

/** Both platforms send the base64 HMAC-SHA256 of the raw body. */
export function signatureOf(body: Buffer, secret: string): string {
  return createHmac('sha256', secret).update(body).digest('base64');
}

export function isSigned(body: Buffer, signature: string, secret: string): boolean {
  const expected = Buffer.from(signatureOf(body, secret));
  const given = Buffer.from(signature);
  return given.length === expected.length && timingSafeEqual(given, expected);
}
