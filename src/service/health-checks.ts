/** What may be wrong with a shop, and the remedy, in words for its merchant. */
import type { ItemKey } from '../domain.js';
import { WEBHOOKS } from '../platforms/platforms.js';
import { isPrivateAttribute, USUAL_PRIVATE_ATTRIBUTES } from '../settings/private-attributes.js';
import { STAPLE_SHARE } from '../signals/orders/companions.js';
import { readCapsMet } from '../store/activity/sender-counts.js';
import { readJobs } from '../store/jobs/jobs.js';
import { secondsAhead } from '../store/jobs/schedules.js';
import { getTraining, listTrainings } from '../store/models/trainings.js';
import { listModels } from '../store/models/models.js';
import { readFailedSyncs, readForeignSites } from '../store/platforms/connections.js';
import { readAttributeNames, readSymptoms, type Share, type Symptoms } from '../store/statistics/symptoms.js';
import type { Service } from './service.js';
import { SAFE_KEY, weakKeys } from '../access/weak-keys.js';

export const CHECKS = [
  'events',
  'sync',
  'unknown-items',
  'pictures',
  'urls',
  'staples',
  'model',
  'training',
  'schedule',
  'daily-caps',
  'keys',
  'private-attributes',
  'other-sites',
] as const;
export const CHECK_STATUSES = ['problem', 'warning', 'ok'] as const;

interface Finding {
  status: (typeof CHECK_STATUSES)[number];
  title: string;
  detail?: string;
  remedy?: string;
  items?: ItemKey[];
}

const DAY_MS = 86_400_000;
/** A small shop can have a quiet weekend, and a week without an order. */
const QUIET_DAYS = { events: 3, purchases: 14 };
const STALE_DAYS = 7;
/** A shop can be down for a night. */
const FAILING_DAYS = 3;
/** Whoever trains by a command has a day for it. */
const OVERDUE_SECONDS = 86_400;
const CLOCK_SECONDS = 600;
/** With fewer, any item may be in most of them by chance. */
const FEWEST_ORDERS = 50;
/** From this share of the events or items on, a flaw is a problem. */
const WIDESPREAD = 0.2;

const daysSince = (time: Date | number): number => Math.floor((Date.now() - Number(time)) / DAY_MS);
const count = (number: number): string => number.toLocaleString('en-US');
const ok = (title: string): Finding => ({ status: 'ok', title });
const weightOf = ({ count, of }: Share): Finding['status'] => (count >= WIDESPREAD * of ? 'problem' : 'warning');

function events({ lastEventAt, lastPurchaseAt }: Symptoms): Finding {
  if (!lastEventAt || daysSince(lastEventAt) >= QUIET_DAYS.events) {
    return {
      status: 'problem',
      title: 'No recent events',
      detail: `${lastEventAt ? `The last view, cart or purchase was ${count(daysSince(lastEventAt))} days ago.` : 'No view, cart or purchase with a date has arrived.'} Lists cannot follow what shoppers do now, and no revenue is counted.`,
      remedy:
        'Ask whoever looks after your storefront to check that it sends events and orders, with a key that has not been revoked. Meanwhile you can import your latest orders from a file.',
    };
  }
  if (lastPurchaseAt && daysSince(lastPurchaseAt) < QUIET_DAYS.purchases) return ok('Events and orders are arriving');
  return {
    status: 'warning',
    title: 'No recent orders',
    detail: `Shoppers are browsing, but no purchase has arrived for ${QUIET_DAYS.purchases} days or more, so no revenue is counted.`,
    remedy:
      'Orders come from your shop’s back end or its webhooks, never from a browser. Ask whoever looks after the shop to check that they are sent, or import them from a file.',
  };
}

async function sync({ reads }: Service): Promise<Finding> {
  const failed = await readFailedSyncs(reads);
  if (failed.length === 0) return ok('No sync with a shop is failing');
  const lasting = failed.some(({ syncedAt }) => !syncedAt || daysSince(syncedAt) >= FAILING_DAYS);
  const reasons = failed.map(({ platform, failure }) => `${WEBHOOKS[platform].title} could not be read: ${failure}`);
  return {
    status: lasting ? 'problem' : 'warning',
    title: 'The last sync with your shop failed',
    detail: `Products and orders that the shop did not send by itself are missing or out of date. ${reasons.join(' ')}`,
    remedy:
      'The server tries again, within a day at most. If the shop was not just down for a while, give this reason to whoever runs the server. `alsobought sync` tries at once.',
  };
}

async function otherSites({ reads }: Service): Promise<Finding> {
  const sites = (await readForeignSites(reads, STALE_DAYS)).map(({ site }) => site);
  if (sites.length === 0) return ok('No other site is sending webhooks');
  return {
    status: 'warning',
    title: 'Webhooks from another site are ignored',
    detail: `In the last ${STALE_DAYS} days, ${sites.join(' and ')} sent webhooks with your shop’s secret. That is not your shop’s address, so they changed nothing.`,
    remedy:
      'If it is a test copy of your shop, switch off its webhooks. If your shop has moved there, change its address in the settings and run a full sync.',
  };
}

function unknownItems({ unknown }: Symptoms): Finding {
  if (unknown.count === 0) return ok('No recent event is for an unknown item');
  return {
    status: weightOf(unknown),
    title: 'Events for unknown items',
    detail: `Of the last ${count(unknown.of)} events, ${count(unknown.count)} named an item that is not in your catalogue, and so has no title or picture to show.`,
    remedy:
      'Import your current catalogue. If these are SKUs or variants of products that it has, include them in the file, and their history moves to the products. Hide any that are no products.',
    items: unknown.examples,
  };
}

function lacking(share: Share, what: string, harm: string): Finding {
  if (share.count === 0) return ok(`No item on sale lacks ${what}`);
  return {
    status: weightOf(share),
    title: `Items without ${what}`,
    detail: `Of ${count(share.of)} items on sale that were checked, ${count(share.count)} ${share.count === 1 ? 'has' : 'have'} none. ${harm}`,
    remedy: `Import a catalogue that gives each item ${what}, or hide these items.`,
    items: share.examples,
  };
}

function staples({ orders, ordered }: Symptoms, { catalogue, merchandising }: Service): Finding {
  const { hides } = merchandising.rules.inForce({ time: Date.now() / 1000 });
  const found = ordered.filter(
    ({ item, orders: own }) => own > STAPLE_SHARE * orders && catalogue.isAvailable(item) && !hides?.(item),
  );
  if (orders < FEWEST_ORDERS || found.length === 0) return ok('No item that lists can show is in most orders');
  const share = `${Math.round((100 * found[0].orders) / orders)}% of the last ${count(orders)} orders`;
  return {
    status: 'warning',
    title: found.length === 1 ? 'An item is in most orders' : 'Some items are in most orders',
    detail: `${found.length === 1 ? 'It' : 'The first'} is in ${share}. Such an item is often a bag, a gift or a fee, and it leads the best sellers.`,
    remedy: 'Hide it, unless it is a product that you want recommended.',
    items: found.map(({ item }) => item),
  };
}

function model({ hasActivity, lastEventAt, lastReviewAt }: Symptoms, { model: served, jobs }: Service): Finding {
  const train = 'Train a model on the Models page.';
  if (served.refusal) {
    const detail = served.refusal.error.message;
    return { status: 'problem', title: 'The active model cannot be served', detail, remedy: train };
  }
  if (served.version === null) {
    return {
      status: 'problem',
      title: 'No model is trained',
      detail: 'Until there is one, every shopper sees the same best sellers.',
      remedy: hasActivity ? train : 'Import your orders or reviews, then train a model on the Models page.',
    };
  }
  const age = daysSince(served.createdAt);
  if (age < STALE_DAYS || Math.max(Number(lastEventAt), Number(lastReviewAt)) <= served.createdAt) {
    return ok('The model is up to date');
  }
  return {
    status: age < 4 * STALE_DAYS ? 'warning' : 'problem',
    title: 'The model is stale',
    detail: `It was trained ${count(age)} days ago, and has learned nothing from what shoppers did since.`,
    remedy: jobs.nextTimeOf('training')
      ? `${train} Its runs show why the schedule made no newer one.`
      : `${train} This server trains on no schedule: ask whoever runs it to set \`ALSOBOUGHT_SCHEDULE\`.`,
  };
}

async function training({ reads, model: served }: Service): Promise<Finding> {
  const last = (await listTrainings(reads, 2)).find(({ status }) => status !== 'running');
  const failed = last?.status === 'failed' || (last?.status === 'rejected' && last.version !== served.version);
  if (failed) {
    return {
      status: 'warning',
      title: last.status === 'failed' ? 'The last training failed' : 'The last model was rejected',
      detail: last.reason ?? undefined,
      remedy: 'Train again on the Models page. If it ends the same way, give this reason to whoever runs the server.',
    };
  }
  const active = (await listModels(reads)).find(({ version }) => version === served.version);
  const warnings = (active && (await getTraining(reads, active.trainingId))?.warnings) ?? [];
  if (warnings.length === 0) return ok('Training gave no warnings');
  return {
    status: 'warning',
    title: 'The model came with warnings',
    detail: warnings.join(' '),
    remedy:
      'Check on the Data page that all your orders and reviews are there, and train again. If lists have become worse, roll back on the Models page.',
  };
}

async function schedule({ jobs, reads, settings }: Service): Promise<Finding> {
  const ahead = await secondsAhead(reads);
  if (Math.abs(ahead) > CLOCK_SECONDS) {
    return {
      status: 'problem',
      title: 'A clock is wrong',
      detail: `This server’s clock is ${count(Math.round(Math.abs(ahead) / 60))} minutes ${ahead > 0 ? 'ahead of' : 'behind'} the database’s, so scheduled work does not run on time.`,
      remedy: 'Ask whoever runs the server to set both clocks right. The schedule then recovers by itself.',
    };
  }
  const late = (await jobs.overdue()).find(({ seconds }) => seconds > OVERDUE_SECONDS);
  if (late) {
    return {
      status: 'problem',
      title: 'Scheduled work has not run',
      detail: `A ${late.kind} was due ${count(Math.floor(late.seconds / 3600))} hours ago, and no server has run it.`,
      remedy:
        'Ask whoever runs the servers to look at their logs, and to check that one runs without `ALSOBOUGHT_SERVE_ONLY`.',
    };
  }
  const expiry = (await readJobs(reads.pool, { kind: 'expiry', limit: 2 })).find(({ status }) => status !== 'running');
  if (!settings.keepViewsDays || expiry?.status !== 'failed' || expiry.code === 'interrupted')
    return ok('Scheduled work is on time');
  return {
    status: 'warning',
    title: 'Old views could not be deleted',
    detail: expiry.reason ?? undefined,
    remedy: 'The server tries again every ten minutes. If this stays, tell whoever runs it.',
  };
}

async function dailyCaps({ reads, settings }: Service): Promise<Finding> {
  const { addresses, inAll } = await readCapsMet(reads);
  const harm =
    'Further views and clicks were refused until midnight UTC, and experiments did not record those visitors.';
  if (inAll) {
    return {
      status: 'problem',
      title: 'Visitors met the daily cap on events',
      detail: `Browsers sent more than ${count(settings.publicEventsPerDay)} events in a day. ${harm}`,
      remedy: 'If your shop has that many, ask whoever runs the server to raise `ALSOBOUGHT_PUBLIC_EVENTS_PER_DAY`.',
    };
  }
  if (addresses === 0) return ok('No visitor has met a daily cap');
  return {
    status: 'warning',
    title: 'An address met its daily cap on events',
    detail: `${addresses === 1 ? 'One address' : `${count(addresses)} addresses each`} sent more than ${count(settings.publicEventsPerAddress)} events in a day. ${harm}`,
    remedy:
      'If your visitors come through a proxy, ask whoever runs the server to name it in `ALSOBOUGHT_TRUST_PROXY`. If many really share an address, as in an office, raise `ALSOBOUGHT_PUBLIC_EVENTS_PER_ADDRESS`. A robot needs nothing done.',
  };
}

function keys({ settings }: Service): Finding {
  const weak = weakKeys(settings).map((name) => `\`${name}\``);
  if (weak.length === 0) return ok('No key is easy to guess');
  return {
    status: 'problem',
    title: 'A weak key',
    detail: `${weak.join(' and ')} ${weak.length === 1 ? 'is' : 'are'} short or plain enough to guess. Whoever guesses a key can read your customers’ histories.`,
    remedy: `Ask whoever runs the server to use ${SAFE_KEY}.`,
  };
}

async function privateAttributes({ reads, settings }: Service): Promise<Finding> {
  const exposed = (await readAttributeNames(reads)).filter(
    (name) =>
      isPrivateAttribute(name, USUAL_PRIVATE_ATTRIBUTES) && !isPrivateAttribute(name, settings.privateAttributes),
  );
  if (exposed.length === 0) return ok('No attribute that looks private is open to visitors');
  const names = exposed.slice(0, 20).map((name) => `\`${name}\``);
  return {
    status: 'warning',
    title: 'Visitors can read attributes that look private',
    detail: `Anyone who opens your shop can find out each product’s ${names.join(', ')}.`,
    remedy: `Add ${names.join(', ')} to the setting \`privateAttributes\`. Rows and rules can still use them.`,
  };
}

/** Every check, the gravest first. */
export async function checkHealth(service: Service): Promise<(Finding & { check: (typeof CHECKS)[number] })[]> {
  const symptoms = await readSymptoms(service.reads);
  const findings = {
    events: events(symptoms),
    sync: await sync(service),
    'other-sites': await otherSites(service),
    'unknown-items': unknownItems(symptoms),
    pictures: lacking(symptoms.withoutPicture, 'a picture', 'They look empty in a row.'),
    urls: lacking(symptoms.withoutUrl, 'a URL', 'A row cannot link to them, so they get no clicks.'),
    staples: staples(symptoms, service),
    model: model(symptoms, service),
    training: await training(service),
    schedule: await schedule(service),
    'daily-caps': await dailyCaps(service),
    keys: keys(service),
    'private-attributes': await privateAttributes(service),
  };
  return CHECKS.map((check) => ({ check, ...findings[check] })).sort(
    (a, b) => CHECK_STATUSES.indexOf(a.status) - CHECK_STATUSES.indexOf(b.status),
  );
}
