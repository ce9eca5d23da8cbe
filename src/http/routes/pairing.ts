/** What the WooCommerce plug-in asks: to be paired by a code, how its connection stands, and to be disconnected. */
import { createHmac, timingSafeEqual } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { JobInProgress } from '../../jobs/job.js';
import { WEBHOOKS } from '../../platforms/platforms.js';
import { disconnect, readConnectionStates } from '../../service/connections.js';
import { startConnect, withOwnSecrets } from '../../service/jobs/connect.js';
import { invalid, Problem } from '../../service/problem.js';
import type { Service } from '../../service/service.js';
import { checkChange } from '../../service/settings.js';
import { isPrivateEnough } from '../../settings/platforms.js';
import { publicKeyFor } from '../../store/access/keys.js';
import { isCode, takeCode } from '../../store/access/one-time-codes.js';
import { readJobs } from '../../store/jobs/jobs.js';
import { readConnections, saveConnection } from '../../store/platforms/connections.js';
import { storeSettings } from '../../store/settings.js';
import type { App } from '../app-type.js';
import { parseBody } from '../guards/json-body.js';
import { Limits } from '../limits.js';
import { name, noContent } from '../schemas/fields.js';

const tags = ['platforms'];
const platform = 'woocommerce';
const CLOCKS_APART_SECONDS = 600;

const pairing = z
  .strictObject({ code: name.describe('What follows the `#`'), shopUrl: name, consumerKey: name, consumerSecret: name })
  .meta({ id: 'Pairing' });
const paired = z
  .object({ serverUrl: z.string(), publicKey: z.string(), shopperSecret: z.string() })
  .meta({ id: 'Paired', description: 'What the plug-in stores. The server now loads the shop' });
const question = z
  .object({ shopUrl: name, publicKey: name, time: z.number().describe('Unix seconds') })
  .meta({ id: 'PluginRequest' });
const standing = z
  .object({
    status: z.enum(['connected', 'loading', 'failed', 'not-connected']),
    problems: z.array(
      z.object({ code: z.enum(['wrong_key', 'other_shop', 'not_connected', 'sync_failed']), detail: z.string() }),
    ),
  })
  .meta({ id: 'PluginStanding', description: 'How the connection stands, as the server sees it' });

const SIGNED = 'The header `X-Signature` holds the HMAC-SHA256 of the body by the shopper secret, in hex.';
const UNSIGNED = { 401: 'The signature is wrong or too old' };
const OTHER_SHOP = 'The server is connected to a shop at another address. Is this a copy of that shop?';

const open = (problems: Record<number, string>) => ({
  bodyLimit: Limits.publicBodyBytes,
  config: { access: 'anyone' as const, signed: true, problems: { 400: 'The request is not valid', ...problems } },
});

async function pair(service: Service, { code, ...shop }: z.infer<typeof pairing>): Promise<z.infer<typeof paired>> {
  const { db, settings } = service;
  const refusal = new Problem(
    403,
    'invalid_pairing_code',
    'This code is wrong, used or expired. Make a new one in the dashboard.',
  );
  if (!(await isCode(db.pool, 'pairing', code))) throw refusal;
  if (!isPrivateEnough(shop.shopUrl)) throw invalid([{ path: 'shopUrl', detail: 'must be an HTTPS address' }]);
  const changes = [
    ...(settings.shopUrl && settings.env.ALSOBOUGHT_SHOP_URL && WEBHOOKS[platform].isShop(shop.shopUrl, settings)
      ? []
      : [checkChange('shopUrl', shop.shopUrl, settings.env)]),
    checkChange('woocommerceConsumerKey', shop.consumerKey, settings.env),
    checkChange('woocommerceConsumerSecret', shop.consumerSecret, settings.env),
  ];
  const running = (await readJobs(db.pool, { kind: 'connect' })).find(({ status }) => status === 'running');
  if (running) throw new JobInProgress('connect', running.id);
  const taken = await takeCode(db.pool, 'pairing', code);
  if (!taken) throw refusal;

  await storeSettings(db, changes);
  const { shopperSecret = '' } = await withOwnSecrets(db, settings, platform);
  const known = (await readConnections(db)).find((connection) => connection.platform === platform);
  const publicKey = await publicKeyFor(db, platform, [new URL(shop.shopUrl).origin], known?.publicKey);
  await saveConnection(db, { platform, serverUrl: taken.serverUrl, publicKey });
  await Promise.all([service.refreshSettings(), service.keys.refresh()]);
  await startConnect(service.longWork, settings, { platform, url: taken.serverUrl }, service.jobs.options('api'));
  return { serverUrl: taken.serverUrl, publicKey, shopperSecret };
}

async function standingOf(
  service: Service,
  { shopUrl, publicKey }: z.infer<typeof question>,
): Promise<z.infer<typeof standing>> {
  const state = (await readConnectionStates(service.reads)).find((each) => each.platform === platform);
  const problems: z.infer<typeof standing>['problems'] = [];
  if (!WEBHOOKS[platform].isShop(shopUrl, service.settings)) problems.push({ code: 'other_shop', detail: OTHER_SHOP });
  else if (!service.keys.find(publicKey)?.origins.includes(URL.parse(shopUrl)?.origin ?? '')) {
    problems.push({ code: 'wrong_key', detail: "The public key is unknown, revoked, or not for this shop's address." });
  }
  if (!state)
    problems.push({
      code: 'not_connected',
      detail: 'The server is not connected to this shop. Pair them with a code.',
    });
  else if (state.problem) problems.push({ code: 'sync_failed', detail: state.problem.detail });
  return { status: state?.status ?? 'not-connected', problems };
}

export async function pairingRoutes(app: App, service: Service): Promise<void> {
  const bodies = new WeakMap<FastifyRequest, Buffer>();

  function checkSignature(request: FastifyRequest, time: number): void {
    const { shopperSecret } = service.settings;
    const given = Buffer.from(String(request.headers['x-signature']), 'hex');
    const right = createHmac('sha256', shopperSecret ?? '')
      .update(bodies.get(request) ?? '')
      .digest();
    if (!shopperSecret || given.length !== right.length || !timingSafeEqual(given, right)) {
      throw new Problem(
        401,
        'invalid_signature',
        "The shopper secret is not this server's. Pair the shop with a code.",
      );
    }
    if (Math.abs(time - Date.now() / 1000) <= CLOCKS_APART_SECONDS) return;
    throw new Problem(
      401,
      'invalid_signature',
      "The shop's clock and the server's are over ten minutes apart. Set them right.",
    );
  }

  await app.register((scope: App, _options, done) => {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser(
      'application/json',
      { parseAs: 'buffer' },
      async (request: FastifyRequest, bytes: Buffer) => {
        bodies.set(request, bytes);
        return parseBody(bytes);
      },
    );

    scope.post(
      '/v1/pair',
      {
        ...open({
          403: 'The code is wrong, used or expired',
          409: 'The environment fixes the credentials, or a shop is being connected',
        }),
        schema: {
          tags,
          operationId: 'pairShop',
          summary: 'Connect a WooCommerce shop by a code',
          body: pairing,
          response: { 200: paired },
        },
      },
      ({ body }, reply) => (reply.header('cache-control', 'no-store'), pair(service, body)),
    );

    scope.post(
      '/v1/pair/check',
      {
        ...open(UNSIGNED),
        schema: {
          tags,
          operationId: 'checkPairing',
          summary: 'How the connection stands',
          description: SIGNED,
          body: question,
          response: { 200: standing },
        },
      },
      (request) => {
        checkSignature(request, request.body.time);
        return standingOf(service, request.body);
      },
    );

    scope.post(
      '/v1/pair/disconnect',
      {
        ...open({ ...UNSIGNED, 409: 'It comes from another site, such as a staging copy' }),
        schema: {
          tags,
          operationId: 'endPairing',
          summary: "Forget the shop's credentials",
          description: `The plug-in removes the webhooks itself. ${SIGNED}`,
          body: question,
          response: { 204: noContent },
        },
      },
      async (request, reply) => {
        checkSignature(request, request.body.time);
        if (!WEBHOOKS[platform].isShop(request.body.shopUrl, service.settings))
          throw new Problem(409, 'other_shop', OTHER_SHOP);
        await disconnect(service.db, service.settings, platform, true);
        await Promise.all([service.refreshSettings(), service.keys.refresh()]);
        return reply.code(204).send(null);
      },
    );
    done();
  });
}
