/** What whoever runs the server must mend. */
import { SAFE_KEY, weakKeys } from '../../access/weak-keys.js';
import { readCapsMet } from '../../store/activity/sender-counts.js';
import { readJobs } from '../../store/jobs/jobs.js';
import { secondsAhead } from '../../store/jobs/schedules.js';
import type { Service } from '../service.js';
import { count, type Finding, ok } from './finding.js';

/** Whoever trains by a command has a day for it. */
const OVERDUE_SECONDS = 86_400;
const CLOCK_SECONDS = 600;
/** One night may be missed. */
const OLD_BACKUP_HOURS = 50;

export async function schedule({ jobs, reads, settings }: Service): Promise<Finding> {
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

export async function dailyCaps({ reads, settings }: Service): Promise<Finding> {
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

export function keys({ settings }: Service): Finding {
  const weak = weakKeys(settings).map((name) => `\`${name}\``);
  if (weak.length === 0) return ok('No key is easy to guess');
  return {
    status: 'problem',
    title: 'A weak key',
    detail: `${weak.join(' and ')} ${weak.length === 1 ? 'is' : 'are'} short or plain enough to guess. Whoever guesses a key can read your customers’ histories.`,
    remedy: `Ask whoever runs the server to use ${SAFE_KEY}.`,
  };
}

export async function backup({ reads, settings }: Service): Promise<Finding> {
  if (settings.backupDir === undefined) return ok('Backups are left to whoever runs the server');
  const ended = (await readJobs(reads.pool, { kind: 'backup', limit: 200 })).filter(
    ({ status }) => status !== 'running',
  );
  if (ended.length === 0) return ok('The first backup is being written');
  const good = ended.find(({ status }) => status === 'succeeded');
  const hours = good ? Math.floor((Date.now() - Date.parse(good.startedAt)) / 3_600_000) : Infinity;
  const age =
    hours < 1
      ? 'under an hour old'
      : hours < 48
        ? `${hours} hour${hours === 1 ? '' : 's'} old`
        : `${count(Math.floor(hours / 24))} days old`;
  if (good === ended[0] && hours < OLD_BACKUP_HOURS) return ok(`The last backup is ${age}`);
  return {
    status: hours < OLD_BACKUP_HOURS ? 'warning' : 'problem',
    title: good ? `The last backup is ${age}` : 'There is no backup',
    detail: ended[0].reason ?? 'The nightly backup has not run since.',
    remedy:
      'Ask whoever runs the server to check that the folder in `ALSOBOUGHT_BACKUP_DIR` can be written, and has room.',
  };
}
