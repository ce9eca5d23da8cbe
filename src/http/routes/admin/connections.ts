import { z } from 'zod';
import { shopifySnippet } from '../../../platforms/integrations.js';
import { connectionState, disconnect, forMerchant, readConnectionStates } from '../../../service/connections.js';
import { startConnect } from '../../../service/jobs/connect.js';
import { invalid, notFound } from '../../../service/problem.js';
import type { Service } from '../../../service/service.js';
import { serverAddress } from '../../../settings/platforms.js';
import { publicKeyFor } from '../../../store/access/keys.js';
import { makeCode } from '../../../store/access/one-time-codes.js';
import { PLATFORMS } from '../../../store/platforms/changes.js';
import { readConnections } from '../../../store/platforms/connections.js';
import { readStoredSettings, storeSettings } from '../../../store/settings.js';
import type { App } from '../../app-type.js';

const tags = ['platforms'];
const params = z.object({ platform: z.enum(PLATFORMS) });
const reached = z
  .strictObject({ serverUrl: serverAddress.describe('Where the shop and its visitors reach this server') })
  .meta({ id: 'ServerAddress', example: { serverUrl: 'https://recs.shop.example' } });

const connectionList = z
  .object({ connections: z.array(connectionState.meta({ id: 'Connection' })) })
  .meta({ id: 'ConnectionList', description: 'The shops that are connected, or are being' });
const pairingCode = z
  .object({ code: z.string(), expiresAt: z.iso.datetime() })
  .meta({ id: 'PairingCode', description: 'To paste into the plug-in. It works once' });
const disconnected = z
  .object({ warnings: z.array(z.string()) })
  .meta({ id: 'Disconnected', description: 'What is left for a person to do' });
const snippet = z
  .object({ snippet: z.string() })
  .meta({ id: 'Snippet', description: 'Liquid, to paste into the theme' });
const embedding = z
  .object({ publicKey: z.string().nullable() })
  .meta({ id: 'Embedding', description: "The key for the shop's pages. Null while there is none" });

/** Among the stored settings, though no merchant sets it. Other keys are kept as hashes alone. */
const WIDGET_KEY = 'widgetKey';

function embeddingRoutes(app: App, service: Service): void {
  async function keyOfPages(): Promise<string | null> {
    const known = [(await readStoredSettings(service.reads))[WIDGET_KEY], service.settings.demo?.publicKey];
    const keys = [...(await readConnections(service.reads)).map(({ publicKey }) => publicKey), ...known];
    return keys.find((key) => key && service.keys.find(key)) ?? null;
  }

  app.get(
    '/v1/admin/embedding',
    {
      schema: {
        tags,
        operationId: 'getEmbedding',
        summary: "The public key of the shop's pages",
        response: { 200: embedding },
      },
    },
    async () => ({ publicKey: await keyOfPages() }),
  );

  app.post(
    '/v1/admin/embedding',
    {
      schema: {
        tags,
        operationId: 'makeEmbedding',
        summary: "Make a public key for the shop's address, unless there is one",
        response: { 200: embedding },
      },
    },
    async () => {
      const { shopUrl } = service.settings;
      if (!shopUrl) throw invalid([{ path: 'shopUrl', detail: 'must be stored first' }]);
      const publicKey = await publicKeyFor(
        service.db,
        "the shop's pages",
        [new URL(shopUrl).origin],
        await keyOfPages(),
      );
      await storeSettings(service.db, [{ name: WIDGET_KEY, secret: false, text: publicKey }]);
      await service.keys.refresh();
      return { publicKey };
    },
  );
}

export function connectionRoutes(app: App, service: Service): void {
  async function list(): Promise<z.infer<typeof connectionList>> {
    const connections = await readConnectionStates(service.reads);
    // Whoever reads that a shop is connected finds its products, its model and its key on this server.
    if (connections.some(({ status }) => status === 'connected')) {
      await Promise.all([service.refreshCatalogue(), service.model.refresh(), service.keys.refresh()]);
    }
    return { connections };
  }

  app.get(
    '/v1/admin/connections',
    {
      schema: {
        tags,
        operationId: 'listConnections',
        summary: 'How each shop stands',
        response: { 200: connectionList },
      },
    },
    list,
  );

  app.put(
    '/v1/admin/connections/:platform',
    {
      config: { problems: { 409: 'A shop is being connected' } },
      schema: {
        tags,
        operationId: 'connectShop',
        summary: 'Connect a shop whose credentials are among the settings',
        description: 'As `alsobought connect`: it registers webhooks, loads products and orders, and trains.',
        params,
        body: reached,
        response: { 202: connectionList },
      },
    },
    async ({ params: { platform }, body }, reply) => {
      await service.refreshSettings();
      await startConnect(
        service.longWork,
        service.settings,
        { platform, url: body.serverUrl },
        service.jobs.options('api'),
      );
      return reply.code(202).send(await list());
    },
  );

  app.delete(
    '/v1/admin/connections/:platform',
    {
      schema: {
        tags,
        operationId: 'disconnectShop',
        summary: 'Remove our webhooks from a shop, and forget its credentials',
        description: 'The public key of its pages is revoked. The data stays.',
        params,
        response: { 200: disconnected },
      },
    },
    async ({ params: { platform } }) => {
      const warnings = await disconnect(service.db, service.settings, platform);
      await Promise.all([service.refreshSettings(), service.keys.refresh()]);
      return { warnings: warnings.map((warning) => forMerchant(warning).detail) };
    },
  );

  app.post(
    '/v1/admin/pairing-code',
    {
      schema: {
        tags,
        operationId: 'makePairingCode',
        summary: 'Make the code by which the WooCommerce plug-in connects its shop',
        description: 'It works for 30 minutes. Once one code is used, no other works.',
        body: reached,
        response: { 201: pairingCode },
      },
    },
    async ({ body: { serverUrl } }, reply) => {
      const { code, expiresAt } = await makeCode(service.db.pool, 'pairing', serverUrl);
      return reply.code(201).send({ code: `${serverUrl}#${code}`, expiresAt });
    },
  );

  app.get(
    '/v1/admin/shopify-snippet',
    {
      config: { problems: { 404: 'No Shopify store is connected' } },
      schema: {
        tags,
        operationId: 'getShopifySnippet',
        summary: 'What shows the rows in a Shopify theme',
        description: "It holds the shopper secret, with which the theme signs its customers' tokens.",
        response: { 200: snippet },
      },
    },
    async () => {
      const connection = (await readConnections(service.reads)).find(({ platform }) => platform === 'shopify');
      if (!connection?.publicKey) throw notFound('connection', 'shopify');
      await service.refreshSettings();
      const { shopperSecret = '' } = service.settings;
      const values = {
        SERVER_URL: connection.serverUrl,
        PUBLIC_KEY: connection.publicKey,
        SHOPPER_SECRET: shopperSecret,
      };
      return { snippet: shopifySnippet(values) };
    },
  );

  embeddingRoutes(app, service);
}
