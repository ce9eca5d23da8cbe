/** How a shop's connection stands, in a merchant's words, and how it is ended. */
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { ShopError } from '../domain.js';
import { SOURCES, WEBHOOKS, webhookPath } from '../platforms/platforms.js';
import { apiName } from '../settings/define.js';
import { shopifySettings, woocommerceSettings } from '../settings/platforms.js';
import { hashKey, readValidKeys, revokeKey } from '../store/access/keys.js';
import type { Database } from '../store/connection/database.js';
import { CANCELLED, readJobs, updateJob } from '../store/jobs/jobs.js';
import { type Platform, PLATFORMS } from '../store/platforms/changes.js';
import { type Connection, readConnections, readFailedSyncs, removeConnection } from '../store/platforms/connections.js';
import { storeSettings } from '../store/settings.js';
import { type ServerSettings, SETTINGS } from './settings.js';

const CREDENTIALS = { shopify: shopifySettings.settings, woocommerce: woocommerceSettings.settings };
const SHOP_PATIENCE_MS = 30_000;
/** A job sees within this time that it has been cancelled. */
const CANCELLING_MS = 500;

const words = z.object({
  detail: z.string(),
  setting: z.string().optional().describe('The setting that mends it'),
});

export const connectionState = z.object({
  platform: z.enum(PLATFORMS),
  status: z.enum(['loading', 'connected', 'failed']),
  syncedAt: z.iso.datetime().nullable(),
  progress: z
    .object({ phase: z.string().nullable(), fraction: z.number().nullable(), count: z.number().optional() })
    .nullable(),
  problem: words.nullable(),
  warnings: z.array(z.string()),
});

export type ConnectionState = z.infer<typeof connectionState>;

/** A message for an operator names variables. A merchant knows each by its label. */
export function forMerchant(message: string): z.infer<typeof words> {
  let setting: string | undefined;
  const detail = message.replace(/`?\bALSOBOUGHT_[A-Z_]+`?/g, (variable) => {
    const found = [...SETTINGS.values()].find(({ name }) => name === variable.replaceAll('`', ''));
    if (!found?.stored) return variable;
    setting ??= apiName(found);
    return `“${found.stored.label}”`;
  });
  return { detail, setting };
}

/** For each platform that is connected, or that somebody has tried to connect. */
export async function readConnectionStates(db: Database): Promise<ConnectionState[]> {
  // The jobs come first: one that ends meanwhile has left its connection.
  const jobs = await readJobs(db.pool, { kind: 'connect', limit: 20 });
  const [connections, failures] = [await readConnections(db), await readFailedSyncs(db)];
  return PLATFORMS.flatMap((platform): ConnectionState[] => {
    const connection = connections.find((each) => each.platform === platform);
    const job = jobs.find(({ input }) => z.object({ platform: z.literal(platform) }).safeParse(input).success);
    const syncedAt = connection?.syncedAt?.toISOString() ?? null;
    // A later sync has made up for a connecting that failed.
    const hasFailed = job?.status === 'failed' && !(syncedAt && syncedAt > (job.finishedAt ?? ''));
    const fault = hasFailed ? job.reason : failures.find((each) => each.platform === platform)?.failure;
    const isLoading = job?.status === 'running';
    if (!connection && !isLoading && !hasFailed) return [];
    const warnings = z.object({ warnings: z.array(z.string()) }).safeParse(job?.result).data?.warnings ?? [];
    return [
      {
        platform,
        status: isLoading ? 'loading' : fault ? 'failed' : 'connected',
        syncedAt,
        progress: isLoading ? job.progress : null,
        problem: fault && !isLoading ? forMerchant(fault) : null,
        warnings: warnings.map((warning) => forMerchant(warning).detail),
      },
    ];
  });
}

async function removeWebhooks(settings: ServerSettings, { platform, serverUrl }: Connection): Promise<string[]> {
  try {
    await SOURCES[platform](settings, AbortSignal.timeout(SHOP_PATIENCE_MS)).unsubscribe(
      serverUrl + webhookPath(platform),
    );
    return [];
  } catch (error) {
    const cause = error instanceof ShopError ? error.message : 'It did not answer in time.';
    return [`Our webhooks could not be removed from ${WEBHOOKS[platform].title}, so remove them there. ${cause}`];
  }
}

/**
 * Forgets a shop's credentials, and revokes the key of its pages, whose rows would grow stale. The data stays. With
 * `byShop`, the shop has removed the webhooks itself. Gives what is left for a person to do.
 */
export async function disconnect(
  db: Database,
  settings: ServerSettings,
  platform: Platform,
  byShop = false,
): Promise<string[]> {
  for (const kind of ['connect', 'sync']) {
    const job = (await readJobs(db.pool, { kind })).at(0);
    const isOurs = z.object({ platform: z.literal(platform) }).safeParse(job?.input).success;
    if (job && isOurs && (await updateJob(db.pool, job, CANCELLED))) await sleep(CANCELLING_MS);
  }
  const connection = (await readConnections(db)).find((each) => each.platform === platform);
  const warnings = connection && !byShop ? await removeWebhooks(settings, connection) : [];
  const key = (await readValidKeys(db)).find(({ hash }) => hash === hashKey(connection?.publicKey ?? ''));
  if (key) await revokeKey(db, key.id);
  await removeConnection(db, platform);
  const forgotten = CREDENTIALS[platform].map((each) => ({
    name: apiName(each),
    secret: each.secret ?? false,
    text: null,
  }));
  await storeSettings(db, forgotten);
  const fixed = CREDENTIALS[platform].filter(({ name }) => settings.env[name]?.trim()).map(({ name }) => name);
  if (fixed.length > 0) warnings.push(`The server's environment still gives ${fixed.join(', ')}. Remove them there.`);
  return warnings;
}
