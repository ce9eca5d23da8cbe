import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { parseExactly, time } from '../../platforms/payload.js';
import { WEBHOOKS, webhookPath } from '../../platforms/platforms.js';
import { isSigned } from '../../platforms/webhook.js';
import { applyChanges, forgetShop } from '../../store/platforms/apply.js';
import { PLATFORMS, type Platform } from '../../store/platforms/changes.js';
import { noteForeignSite } from '../../store/platforms/connections.js';
import type { App } from '../app-type.js';
import { Problem } from '../../service/problem.js';
import { mergingGuests } from '../shoppers.js';
import { DeliveryQueue } from '../../service/delivery-queue.js';
import type { Service } from '../../service/service.js';

const SITE_LENGTH = 500;

const receipt = z
  .object({
    ignored: z
      .boolean()
      .describe('True for a ping, a topic that says nothing of use, and a delivery from another site'),
  })
  .meta({ id: 'WebhookReceipt', description: 'The delivery is committed' });

async function receive(
  service: Service,
  queue: DeliveryQueue,
  platform: Platform,
  request: FastifyRequest,
): Promise<boolean> {
  const { secretSetting, headers, ping, topics } = WEBHOOKS[platform];
  const header = (name = ''): string => String(request.headers[name] ?? '');
  const body = Buffer.isBuffer(request.body) ? request.body : Buffer.alloc(0);
  const { shopUrl, [platform]: settings } = service.settings;
  if (!settings.secret) {
    throw new Problem(401, 'webhook_not_configured', `This route accepts nothing until ${secretSetting} is set.`);
  }
  if (ping?.test(body.toString('latin1', 0, 100))) return false;
  if (!isSigned(body, header(headers.signature), settings.secret)) {
    const remedy = `${secretSetting} must be the secret with which the shop signs.`;
    throw new Problem(401, 'invalid_signature', `The header ${headers.signature} does not fit the body. ${remedy}`);
  }
  const site = header(headers.site).slice(0, SITE_LENGTH);
  if (site && !WEBHOOKS[platform].isShop(site, service.settings)) {
    // A refusal would make the other site switch its webhooks off, and it may be the shop under a new address.
    await noteForeignSite(service.db, { platform, site });
    return false;
  }
  const read = topics.get(header(headers.topic));
  if (!read) return false;

  const triggeredAt = time.parse(header(headers.triggeredAt));
  const outcome = read({ payload: parseExactly(body.toString()), triggeredAt, shopUrl });
  if (outcome.forgetShop) await forgetShop(service.db, platform);
  const guests = [
    ...[...(outcome.buyers?.values() ?? [])].map(({ visitorId }) => ({ visitorId })),
    ...(outcome.customers ?? []).map(({ addressId }) => ({ userId: addressId })),
  ];
  const itemsChanged = await queue.run(() =>
    mergingGuests(service, guests, (db) => applyChanges(db, platform, outcome, service.lists.ids.itemsOf)),
  );
  if (outcome.notice) service.log.warn({ platform }, outcome.notice);
  service.activity.noteWrite();
  if (itemsChanged) await service.refreshCatalogue();
  return true;
}

export async function webhookRoutes(app: App, service: Service): Promise<void> {
  const queue = new DeliveryQueue();
  await app.register((scope, _options, done) => {
    // The signature is of the bytes as they came, and nothing is parsed before it has been checked.
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, bytes, parsed) => parsed(null, bytes));
    for (const platform of PLATFORMS) {
      const { title, secretSetting, headers, topics } = WEBHOOKS[platform];
      const problems = {
        400: 'The body is signed, but not what its topic promises',
        401: 'The signature is wrong, or the secret is not set',
        503: 'The database is away, or the server is overloaded. Nothing was stored',
      };
      const schema = {
        tags: ['platforms'],
        operationId: `receive${title}Webhook`,
        summary: `Take a delivery from ${title}`,
        description:
          `It needs no key: the header \`${headers.signature}\` must hold the base64 HMAC-SHA256 of the body, by \`${secretSetting}\`. ` +
          `The header \`${headers.topic}\` is one of ${[...topics.keys()].map((topic) => `\`${topic}\``).join(', ')}.`,
        response: { 200: receipt },
      };
      scope.post(
        webhookPath(platform),
        { config: { access: 'anyone', signed: true, problems }, schema },
        async (request) => ({ ignored: !(await receive(service, queue, platform, request)) }),
      );
    }
    done();
  });
}
