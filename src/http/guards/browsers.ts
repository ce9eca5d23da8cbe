/** What a public key is held to: listed origins, small bodies and a rate limit. */
import rateLimit from '@fastify/rate-limit';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { ValidKey } from '../../store/access/keys.js';
import { bodyTooLarge } from '../error-handler.js';
import { Limits } from '../limits.js';
import { Problem } from '../../service/problem.js';
import type { Keyring } from '../../service/keyring.js';
import { addressOf } from '../../access/address.js';
import { declaredBytes } from './slow-clients.js';

/** Visitors whose counts are remembered at one time. */
const ADDRESSES = 100_000;

export type PublicCheck = (key: ValidKey, request: FastifyRequest, reply: FastifyReply) => Promise<void>;

function originNotListed(): Problem {
  return new Problem(
    403,
    'origin_not_allowed',
    'This origin is not listed for the public key. Make a key that lists it.',
  );
}

export function allowOrigin(reply: FastifyReply, origin: string): void {
  reply.header('access-control-allow-origin', origin).header('access-control-expose-headers', 'retry-after');
}

/** A preflight carries no key, so it passes for an origin that any public key lists. */
export function answerPreflight(keys: Keyring, request: FastifyRequest, reply: FastifyReply): void {
  const { origin = '' } = request.headers;
  reply.header('vary', 'origin');
  if (!keys.listsOrigin(origin)) throw originNotListed();
  allowOrigin(reply, origin);
  reply.header('access-control-allow-methods', 'GET, POST');
  reply.header('access-control-allow-headers', 'authorization, content-type, x-shopper-token');
  void reply.header('access-control-max-age', 7200).code(204).send();
}

export async function createPublicCheck(app: FastifyInstance): Promise<PublicCheck> {
  await app.register(rateLimit, {
    global: false,
    cache: ADDRESSES,
    timeWindow: 60_000,
    max: (request) => request.key?.rateLimit ?? 0,
    keyGenerator: (request) => `${request.key?.id ?? ''} ${addressOf(request)}`,
  });
  const count = app.createRateLimit();
  let warnedOfProxy = false;

  return async (key, request, reply) => {
    const { origin } = request.headers;
    reply.header('vary', 'origin');
    // A page's GET to its own origin names none, and nor does an app.
    if (origin !== undefined) {
      if (!key.origins.includes(origin)) throw originNotListed();
      allowOrigin(reply, origin);
    }
    if (!warnedOfProxy && request.headers['x-forwarded-for'] && request.ip === request.socket.remoteAddress) {
      warnedOfProxy = true;
      request.log.warn(
        'X-Forwarded-For is ignored, so all visitors behind a proxy count as one. Name yours in ALSOBOUGHT_TRUST_PROXY.',
      );
    }
    const rate = await count(request);
    if (!rate.isAllowed && rate.isExceeded) {
      reply.header('retry-after', Math.max(1, rate.ttlInSeconds));
      throw new Problem(429, 'rate_limited', `This key allows each address ${rate.max} requests a minute.`);
    }
    const bytes = declaredBytes(request);
    if (bytes === undefined) throw new Problem(411, 'length_required', 'With a public key, send Content-Length.');
    if (bytes > Limits.publicBodyBytes) throw bodyTooLarge(Limits.publicBodyBytes);
  };
}
