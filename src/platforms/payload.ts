/** Reading the platforms' JSON. A field that is not needed never spoils a delivery. */
import { isSafeNumber, parse } from 'lossless-json';
import { z } from 'zod';
import { ShopError, type Attributes, type OrderStatus } from '../domain.js';
import { storable, withoutHtml } from '../ingest/cells/text.js';
import { idFault } from '../ingest/fields.js';
import { attributeName } from '../ingest/layouts/catalogue/attributes.js';
import { MAX_ATTRIBUTE_LENGTH, MAX_ATTRIBUTES } from '../ingest/limits.js';
import { userIdOfAddress } from '../ingest/row.js';
import type { Name } from '../store/platforms/changes.js';

/** A number that a double cannot hold, such as an id above 2^53, becomes text. */
export function parseExactly(json: string): unknown {
  try {
    return parse(json.replace(/^\uFEFF/, ''), null, (digits) => (isSafeNumber(digits) ? Number(digits) : digits));
  } catch {
    throw new ShopError('invalid_json', 'The body is not JSON. Set the format of the webhook to JSON.');
  }
}

/** The fault names the field, and never quotes it. */
export function readPayload<T>(schema: z.ZodType<T>, payload: unknown): T {
  const { data, error } = schema.safeParse(payload);
  if (!error) return data;
  const [{ path, message }] = error.issues;
  throw new ShopError(
    'invalid_payload',
    `The shop sent something unexpected: ${path.join('.') || 'body'}: ${message}.`,
  );
}

/** Null where the value is missing or of another kind. */
export const maybe = <T>(schema: z.ZodType<T>): z.ZodType<T | null> => schema.nullable().default(null).catch(null);

export const listOf = <T>(entry: z.ZodType<T>): z.ZodType<T[]> =>
  z
    .array(entry)
    .nullish()
    .transform((list) => list ?? []);

const scalar = z.union([z.string(), z.number()]).transform((value) => storable(String(value)).trim());

/** The digits of a number or of a Shopify gid. WooCommerce's 0, which stands for none, is no id. */
export const id = scalar
  .transform((text) => text.slice(text.lastIndexOf('/') + 1))
  .pipe(z.string().regex(/^[1-9]\d{0,29}$/, 'expected an id'));

export const text = maybe(scalar.pipe(z.string().min(1)));
export const prose = text.transform((html) => (html && withoutHtml(html)) || null);
export const number = maybe(scalar.pipe(z.string().min(1)).transform(Number).pipe(z.number().min(-1e12).max(1e12)));
export const amount = number.transform((value) => (value !== null && value >= 0 ? value : null));
export const currency = text.transform((code) => (code && /^[a-z]{3}$/i.test(code) ? code.toUpperCase() : null));

/** Unix milliseconds. A time without a zone is UTC. */
export const time = text.transform((given) => {
  const parsed = Date.parse(given === null ? '' : /T[\d:.]{8,18}$/.test(given) ? `${given}Z` : given);
  return parsed > 0 && parsed < Date.UTC(9999, 0) ? parsed : null;
});

/** The address goes no further than this: it gives the user id that a file would have made of it. */
export const addressId = text.transform((address) => address && userIdOfAddress(address));

export function namesOf(kind: Name['kind'], ...texts: (string | null)[]): Name[] {
  return texts.flatMap((text) => (text === null || idFault(text) ? [] : { kind, text }));
}

/** To six decimals, as in files. Null for more than the API takes as a price. */
export function unitPrice(total: number | null, quantity: number): string | null {
  const price = total === null ? NaN : Math.max(total, 0) / quantity;
  return quantity > 0 && price <= 1e15 ? String(Number(price.toFixed(6))) : null;
}

/** Options and tags, named as in files. */
export function attributesOf(lists: [name: string | null, values: (string | null)[]][]): Attributes {
  const fits = (value: string | null): value is string => !!value && value.length <= MAX_ATTRIBUTE_LENGTH;
  const entries = lists
    .map(([name, values]) => [attributeName(name ?? ''), values.filter(fits).slice(0, MAX_ATTRIBUTES)] as const)
    .filter(([name, values]) => fits(name) && values.length > 0);
  return Object.fromEntries(entries.slice(0, MAX_ATTRIBUTES));
}

/** Platforms date an order to the second. Of two copies from one second, the one that has got further is the newer. */
export const STAGE: Record<OrderStatus, number> = { unpaid: 0, paid: 1, cancelled: 2, refunded: 3 };

/** A visitor's id comes from a browser, so it may be anything. */
export function visitorIdOf(value: unknown): string | null {
  return typeof value === 'string' && /^[!-~]{1,200}$/.test(value) ? value : null;
}

/** The name under which a storefront notes, on a line of an order, the id of the list that led to it. */
export const LIST_NOTE = '_alsobought';

/** It comes from a browser, so it may be anything. The writer of orders checks its signature. */
export function recommendationIdOf(value: unknown): string | undefined {
  return typeof value === 'string' && /^[!-~]{1,32768}$/.test(value) ? value : undefined;
}
