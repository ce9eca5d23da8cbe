/** Whether a connected shop and this server still reach each other. */
import { ShopError } from '../../domain.js';
import { SOURCES, WEBHOOKS, webhookPath } from '../../platforms/platforms.js';
import {
  type Connection,
  readConnections,
  readFailedSyncs,
  readForeignSites,
} from '../../store/platforms/connections.js';
import { forMerchant } from '../connections.js';
import type { Service } from '../service.js';
import { daysSince, type Finding, ok } from './finding.js';

/** A shop can be down for a night. */
const FAILING_DAYS = 3;
const FOREIGN_DAYS = 7;
const SHOP_PATIENCE_MS = 4000;

export async function sync({ reads }: Service): Promise<Finding> {
  const failed = await readFailedSyncs(reads);
  if (failed.length === 0) return ok('No sync with a shop is failing');
  const lasting = failed.some(({ syncedAt }) => !syncedAt || daysSince(syncedAt) >= FAILING_DAYS);
  const reasons = failed.map(
    ({ platform, failure }) => `${WEBHOOKS[platform].title} could not be read: ${forMerchant(failure).detail}`,
  );
  return {
    status: lasting ? 'problem' : 'warning',
    title: 'The last sync with your shop failed',
    detail: `Products and orders that the shop did not send by itself are missing or out of date. ${reasons.join(' ')}`,
    remedy:
      'The server tries again, within a day at most. If the shop was not just down for a while, mend the cause. “Connect again” on the Connection page, or `alsobought sync`, tries at once.',
  };
}

export async function otherSites({ reads }: Service): Promise<Finding> {
  const sites = (await readForeignSites(reads, FOREIGN_DAYS)).map(({ site }) => site);
  if (sites.length === 0) return ok('No other site is sending webhooks');
  return {
    status: 'warning',
    title: 'Webhooks from another site are ignored',
    detail: `In the last ${FOREIGN_DAYS} days, ${sites.join(' and ')} sent webhooks with your shop’s secret. That is not your shop’s address, so they changed nothing.`,
    remedy:
      'If it is a test copy of your shop, switch off its webhooks. If your shop has moved there, change its address on the Settings page, and choose “Connect again” on the Connection page.',
  };
}

/** What is wrong, if anything. A shop that is slow or down is left to the check of the sync. */
async function webhookFault({ settings }: Service, { platform, serverUrl }: Connection): Promise<string | undefined> {
  const { title } = WEBHOOKS[platform];
  try {
    const source = SOURCES[platform](settings, AbortSignal.timeout(SHOP_PATIENCE_MS));
    const silent = await source.silentTopics(serverUrl + webhookPath(platform));
    return silent.length > 0
      ? `In ${title}, these webhooks are switched off or gone: ${silent.join(', ')}.`
      : undefined;
  } catch (error) {
    if (!(error instanceof ShopError)) return undefined;
    if (error.code === 'bad_setting') return `The credentials for ${title} are gone. A backup does not hold them.`;
    return error.code === 'shop_refused' ? forMerchant(error.message).detail : undefined;
  }
}

export async function webhooks(service: Service): Promise<Finding> {
  // A shop that is being connected has no webhooks yet.
  const connected = (await readConnections(service.reads)).filter(({ syncedAt }) => syncedAt !== null);
  const faults = (await Promise.all(connected.map((each) => webhookFault(service, each)))).filter(Boolean);
  if (faults.length === 0) return ok('No webhook of a shop is known to be switched off');
  return {
    status: 'problem',
    title: 'Your shop’s changes do not arrive',
    detail: `${faults.join(' ')} New orders, prices and stock do not reach the rows at once.`,
    remedy: 'Choose “Connect again” on the Connection page.',
  };
}
