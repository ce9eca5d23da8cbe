/** The token by which a shop's page proves who is signed in: `USER_ID.EXPIRY.SIGNATURE`. */
import { createHmac, timingSafeEqual } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import { ShopError } from '../domain.js';
import { idFault } from '../ingest/fields.js';

const TOKEN = /^(?<signed>(?<user>.+)\.(?<expiry>\d{1,12}))\.(?<signature>[\da-f]{64})$/i;

const refusal = (detail: string): ShopError => new ShopError('invalid_shopper_token', detail);

function decoded(user: string): string | undefined {
  try {
    return decodeURIComponent(user);
  } catch {
    return undefined;
  }
}

/** The user whom the request's token names, or undefined where it has none. Throws `invalid_shopper_token` for a bad one. */
export function userOfToken(
  { headers }: Pick<FastifyRequest, 'headers'>,
  secret: string | undefined,
): string | undefined {
  const token = headers['x-shopper-token'];
  if (!token) return undefined;
  if (!secret) throw refusal('This server takes no shopper tokens. Set ALSOBOUGHT_SHOPPER_SECRET.');
  const parts = TOKEN.exec(String(token))?.groups;
  if (!parts) throw refusal('X-Shopper-Token must be USER_ID.EXPIRY.SIGNATURE, with the signature in hex.');
  const right = createHmac('sha256', secret).update(parts.signed).digest();
  if (!timingSafeEqual(Buffer.from(parts.signature, 'hex'), right)) {
    throw refusal("The token's signature is wrong. Sign USER_ID.EXPIRY as it is sent, with ALSOBOUGHT_SHOPPER_SECRET.");
  }
  if (Number(parts.expiry) * 1000 <= Date.now()) throw refusal('The token has expired. Load the page again.');
  const userId = decoded(parts.user);
  const fault = userId === undefined ? 'must be valid UTF-8, percent-encoded' : idFault(userId);
  if (fault) throw refusal(`The token's user id ${fault}.`);
  return userId;
}
