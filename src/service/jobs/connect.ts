/** Joins a shop to this database. Each step can be done again, so an interrupted job is simply repeated. */
import { z } from 'zod';
import { ShopError } from '../../domain.js';
import type { RecurringJob } from '../../jobs/job-runner.js';
import { JobInProgress, startJob, type JobOptions, type StartedJob } from '../../jobs/job.js';
import { checkFitsLiquid } from '../../platforms/integrations.js';
import { SOURCES } from '../../platforms/platforms.js';
import { probeServer } from '../../platforms/probe.js';
import type { SyncReport } from '../../platforms/sync.js';
import { publicKeyFor } from '../../store/access/keys.js';
import type { Database } from '../../store/connection/database.js';
import { readJobs } from '../../store/jobs/jobs.js';
import { MOST_ATTEMPTS } from '../../store/jobs/schedules.js';
import { PLATFORMS, type Platform } from '../../store/platforms/changes.js';
import { readConnections, saveConnection } from '../../store/platforms/connections.js';
import { readStoredSettings, storeRandomSecrets } from '../../store/settings.js';
import { startTraining } from '../../training/trainer.js';
import { type ServerSettings, withStored } from '../settings.js';
import { startSync, type SyncProgress } from './sync.js';

/** `url` is where the shop reaches this server. It is needed the first time. */
const inputSchema = z.object({ platform: z.enum(PLATFORMS), url: z.string().optional() });
type ConnectInput = z.infer<typeof inputSchema>;

/** It holds no secret, so the caller makes Shopify's snippet. */
export interface ConnectReport extends SyncReport {
  /** Of the model that was trained, if any. */
  version: number | null;
  serverUrl: string;
  publicKey: string;
}

/** Makes and stores those secrets of ours that nobody has given. */
export async function withOwnSecrets(
  db: Database,
  settings: ServerSettings,
  platform: Platform,
): Promise<ServerSettings> {
  const missing = [
    !settings.shopperSecret && 'shopperSecret',
    platform === 'woocommerce' && !settings.woocommerce.secret && 'woocommerceSecret',
  ].filter((name) => name !== false);
  if (missing.length === 0) return settings;
  await storeRandomSecrets(db, missing);
  const stored = await readStoredSettings(db);
  return withStored(settings, Object.fromEntries(missing.map((name) => [name, stored[name]])));
}

/** A shop without orders has nothing to learn from, and is connected all the same. */
async function train(
  db: Database,
  { training, serveOnly }: ServerSettings,
  options: JobOptions,
): Promise<Pick<ConnectReport, 'version' | 'warnings'>> {
  const untrained = (warning: string) => ({ version: null, warnings: [warning] });
  if (serveOnly && options.trigger !== 'command')
    return untrained('This server does not train. Another will, on its schedule.');
  try {
    const { finished } = await startTraining(db, {
      ...options,
      settings: training,
      onProgress: ({ fraction }) => options.onProgress?.({ phase: 'training', fraction }),
    });
    const { status, version, reason, warnings } = await finished;
    options.signal?.throwIfAborted();
    if (status === 'succeeded') return { version, warnings };
    return untrained(`No new model is active. ${reason} The server trains on its schedule.`);
  } catch (error) {
    if (!(error instanceof JobInProgress)) throw error;
    return untrained('Another training was running. The next one will have all of the orders.');
  }
}

async function connect(
  db: Database,
  given: ServerSettings,
  { platform, url }: ConnectInput,
  options: JobOptions<SyncProgress> & { signal: AbortSignal },
): Promise<ConnectReport> {
  const settings = await withOwnSecrets(db, given, platform);
  const { shopperSecret = '' } = settings;
  const source = SOURCES[platform](settings, options.signal);
  if (platform === 'shopify') checkFitsLiquid('ALSOBOUGHT_SHOPPER_SECRET', shopperSecret);
  const known = (await readConnections(db)).find((connection) => connection.platform === platform);
  const serverUrl = url ?? known?.serverUrl ?? settings.publicUrl;
  if (!serverUrl) {
    throw new ShopError('usage', "Give this server's public address, such as --url https://recs.shop.example.");
  }

  const { origins, warnings } = await source.check();
  const publicKey = await publicKeyFor(
    db,
    platform,
    [new URL(settings.shopUrl ?? '').origin, ...origins],
    known?.publicKey,
  );
  const connection = { syncedAt: null, unfinished: null, ...known, platform, serverUrl, publicKey };
  await saveConnection(db, connection);
  const loaded = await (await startSync(db, settings, connection, { ...options, full: true })).result;
  const trained = await train(db, settings, options);
  const fault = await probeServer(platform, serverUrl, settings[platform].secret ?? '');
  warnings.push(...loaded.warnings, ...trained.warnings, ...(fault ? [fault] : []));
  return { ...loaded, version: trained.version, warnings, serverUrl, publicKey };
}

/** The job's phases are those of a sync, and then `training`. Those two are also jobs of their own. */
export function startConnect(
  db: Database,
  settings: ServerSettings,
  input: ConnectInput,
  options: JobOptions<SyncProgress>,
): Promise<StartedJob<ConnectReport>> {
  // A copy, so that a change of settings on the way cannot mix one shop's address with another's credentials.
  return startJob(db, { ...options, kind: 'connect', input }, ({ signal, report }) =>
    connect(db, { ...settings }, input, { ...options, signal, onProgress: report }),
  );
}

/** Takes over from a server that died while it was connecting. A command's user runs that again. */
export function resumedConnect(db: Database, settings: ServerSettings): RecurringJob {
  async function interrupted(): Promise<ConnectInput | undefined> {
    const last = await readJobs(db.pool, { kind: 'connect', limit: MOST_ATTEMPTS });
    const deaths = last.filter(({ code, trigger }) => code === 'interrupted' && trigger !== 'command');
    return deaths.length < MOST_ATTEMPTS && deaths[0] === last[0]
      ? inputSchema.safeParse(last.at(0)?.input).data
      : undefined;
  }
  return {
    kind: 'connect',
    isDue: async () => (await interrupted()) !== undefined,
    async run(options) {
      const input = await interrupted();
      if (input) await (await startConnect(db, settings, input, options)).finished;
    },
  };
}
