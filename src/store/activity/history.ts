import { Action, EVENT_TYPES, type HistoryEntry, type ItemKey, LIKED_RATING, type OlderItems } from '../../domain.js';
import type { Database } from '../connection/database.js';
import { BROWSING, LASTING } from './browsing.js';
import { CURRENT_REVIEWS, currentReviews } from './review-columns.js';

/** Of a user's views and claims, a list reads this many: the newest. */
const NEWEST_VIEWS = 1000;
/** Of a user with more reviews than the first, a list reads as many as the second. That is more than shape a profile. */
export const [MOST_WHOLE_REVIEWS, NEWEST_REVIEWS] = [1000, 400];
/** Of a user's purchases, carts and dismissals, a list reads this many: the newest. */
export const NEWEST_EVENTS = 2000;

/** Postgres counts microseconds from the start of 2000. */
const POSTGRES_EPOCH = Date.UTC(2000, 0, 1) / 1000;
/** The upper half of `-infinity`, which stands for an unknown time. */
const UNKNOWN_TIME = -0x80000000;

/** One user's entries as four big-endian columns, all null when there are none. */
interface PackedHistory {
  items: Buffer | null;
  ratings: Buffer;
  actions: Buffer;
  times: Buffer;
}

// Given the limit as a number, Postgres expects a user to have fewer rows, and may choose to read and sort them all.
const eventsOf = (user: string, limit: string): string => `
  (SELECT item_id, occurred_at, type FROM events WHERE user_id = ${user} AND ${LASTING} ${limit})
  UNION ALL
  (SELECT item_id, occurred_at, type FROM events WHERE user_id = ${user} AND ${BROWSING}
   ORDER BY occurred_at DESC NULLS LAST, item_id LIMIT (SELECT ${NEWEST_VIEWS}))`;

const REVIEW_COLUMNS = 'user_id, item_id, rating, occurred_at, verified';

const reviewEntries = (reviews: string, user: string): string => `
  SELECT item_id, rating, occurred_at, CASE WHEN verified THEN ${byte(Action.verified)} ELSE ${byte(0)} END AS actions
  FROM ${reviews} reviews WHERE user_id = ${user}`;

// One packed row instead of a row per entry: the driver would spend most of a long history's time on parsing them.
const packed = (entries: string): string => `
  SELECT string_agg(int4send(item_id), '') AS items, string_agg(float4send(rating), '') AS ratings,
         string_agg(actions, '') AS actions,
         string_agg(timestamptz_send(coalesce(occurred_at, '-infinity')), '') AS times
  FROM (${entries}) entries`;

const packedHistoryOf = (user: string, reviews = CURRENT_REVIEWS, eventLimit = ''): string =>
  packed(`
    ${reviewEntries(reviews, user)}
    UNION ALL
    SELECT item_id, 0::real, occurred_at,
           CASE type ${EVENT_TYPES.map((type) => `WHEN '${type}' THEN ${byte(Action[type])}`).join(' ')} END
    FROM (${eventsOf(user, eventLimit)}) events`);

function byte(value: number): string {
  return `'\\x${value.toString(16).padStart(2, '0')}'::bytea`;
}

const NEWEST_STORED = `(
  SELECT ${REVIEW_COLUMNS} FROM reviews WHERE user_id = users.id ORDER BY occurred_at DESC NULLS LAST, item_id
  LIMIT CASE WHEN users.is_cut THEN ${NEWEST_REVIEWS} ELSE ${MOST_WHOLE_REVIEWS} END)`;

/** A bank transfer takes days. After this many, the order is taken for abandoned. */
const AWAITED_DAYS = 14;

const awaitedBy = (user: string): string => `(
  SELECT string_agg(int4send(item_id), '') FROM unpaid_lines JOIN orders ON orders.id = order_id
  WHERE unpaid_lines.user_id = ${user} AND status = 'unpaid' AND orders.occurred_at > now() - interval '${AWAITED_DAYS} days')`;

const AWAITED = `
  SELECT external_id AS "userId", ${awaitedBy('users.id')} AS awaited FROM users
  WHERE external_id = ANY ($1) AND EXISTS (SELECT FROM unpaid_lines WHERE user_id = users.id)`;

// OFFSET 0 has the reviews counted once.
const recentWith = (eventLimit: string): string => `
  SELECT history.*, is_cut, ${awaitedBy('users.id')} AS awaited
  FROM (SELECT id, EXISTS (SELECT FROM reviews WHERE user_id = users.id ORDER BY occurred_at DESC NULLS LAST
                           OFFSET ${MOST_WHOLE_REVIEWS}) AS is_cut
        FROM users WHERE external_id = $1 OFFSET 0) users,
  LATERAL (${packedHistoryOf('users.id', currentReviews(NEWEST_STORED, REVIEW_COLUMNS), eventLimit)}) history`;

// No index has these events in order. So only a user who turns out to have too many pays for sorting them.
const RECENT = recentWith(`LIMIT (SELECT ${NEWEST_EVENTS + 1})`);
const RECENT_SORTED = recentWith(`ORDER BY occurred_at DESC NULLS LAST, item_id, type LIMIT (SELECT ${NEWEST_EVENTS})`);

const ALL_BOUGHT = `
  SELECT string_agg(int4send(item_id), '') FILTER (WHERE type = 'purchase') AS liked,
         string_agg(int4send(item_id), '') FILTER (WHERE type = 'dismiss') AS disliked
  FROM (SELECT DISTINCT item_id, type FROM events
        WHERE user_id = (SELECT id FROM users WHERE external_id = $1) AND ${LASTING}) events`;

// Only the keys, which the index holds.
const ALL_REVIEWED = `
  SELECT string_agg(int4send(item_id), '') FILTER (WHERE rating >= ${LIKED_RATING}) AS liked,
         string_agg(int4send(item_id), '') FILTER (WHERE rating < ${LIKED_RATING}) AS disliked
  FROM ${CURRENT_REVIEWS} reviews WHERE user_id = (SELECT id FROM users WHERE external_id = $1)`;

const MANY = `
  SELECT history.*
  FROM unnest($1::text[]) WITH ORDINALITY AS asked (external_id, position)
  LEFT JOIN users ON users.external_id = asked.external_id COLLATE "C",
  LATERAL (${packedHistoryOf('users.id')}) history
  ORDER BY position`;

const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

function unpack(row: PackedHistory | undefined): HistoryEntry[] {
  if (!row?.items) return [];
  const items = viewOf(row.items);
  const ratings = viewOf(row.ratings);
  const times = viewOf(row.times);
  const history: HistoryEntry[] = [];
  for (let entry = 0; entry < row.actions.length; entry++) {
    const high = times.getInt32(entry * 8);
    history.push({
      item: items.getInt32(entry * 4),
      rating: ratings.getFloat32(entry * 4) || null,
      actions: row.actions[entry],
      time: high === UNKNOWN_TIME ? null : (high * 2 ** 32 + times.getUint32(entry * 8 + 4)) / 1e6 + POSTGRES_EPOCH,
    });
  }
  return history;
}

export interface RecentHistory {
  entries: HistoryEntry[];
  /** Where there were too many reviews or purchases to read them all. */
  olderItems?: OlderItems;
  /** Ordered, and not yet paid for. That is no purchase, but nobody wants it offered. */
  awaited?: ItemKey[];
}

function keysIn(bytes: Buffer | null): ItemKey[] {
  const keys: ItemKey[] = [];
  for (let at = 0; bytes && at < bytes.length; at += 4) keys.push(bytes.readInt32BE(at));
  return keys;
}

const hasManyEvents = (entries: HistoryEntry[]): boolean =>
  entries.length > NEWEST_EVENTS && entries.filter(({ rating }) => rating === null).length > NEWEST_EVENTS;

async function readRecent(db: Database, name: string, text: string, userId: string) {
  const query = { name, text, values: [userId] };
  const row = (await db.pool.query<PackedHistory & { is_cut: boolean; awaited: Buffer | null }>(query)).rows.at(0);
  const recent: RecentHistory = { entries: unpack(row), ...(row?.awaited && { awaited: keysIn(row.awaited) }) };
  return { recent, hasManyReviews: row?.is_cut ?? false };
}

/**
 * A user's reviews and events as a list reads them, in no particular order: of very many the newest, and of the others only
 * their items. Empty for an unknown user.
 */
export async function readRecentHistory(db: Database, userId: string): Promise<RecentHistory> {
  const first = await readRecent(db, 'recent-history', RECENT, userId);
  const isBusy = hasManyEvents(first.recent.entries);
  const { recent, hasManyReviews } = isBusy ? await readRecent(db, 'sorted-history', RECENT_SORTED, userId) : first;
  if (!hasManyReviews && !isBusy) return recent;
  const olderItems: OlderItems = { liked: [], disliked: [] };
  for (const query of [
    ...(hasManyReviews ? [{ name: 'all-reviewed', text: ALL_REVIEWED }] : []),
    ...(isBusy ? [{ name: 'all-bought', text: ALL_BOUGHT }] : []),
  ]) {
    const [keys] = (await db.pool.query<Record<keyof OlderItems, Buffer | null>>({ ...query, values: [userId] })).rows;
    olderItems.liked = olderItems.liked.concat(keysIn(keys.liked));
    olderItems.disliked = olderItems.disliked.concat(keysIn(keys.disliked));
  }
  return { ...recent, olderItems };
}

/** The same for several users, in the order asked for. */
export async function readRecentHistories(db: Database, userIds: string[]): Promise<RecentHistory[]> {
  const isLong = (entries: HistoryEntry[]): boolean =>
    entries.length > MOST_WHOLE_REVIEWS && entries.filter(({ rating }) => rating !== null).length > MOST_WHOLE_REVIEWS;
  const histories = await readHistories(db, userIds);
  const { rows } = await db.pool.query<{ userId: string; awaited: Buffer | null }>(AWAITED, [userIds]);
  const awaiting = new Set(rows.flatMap(({ userId, awaited }) => (awaited ? userId : [])));
  return Promise.all(
    histories.map(async (entries, at) =>
      isLong(entries) || hasManyEvents(entries) || awaiting.has(userIds[at])
        ? readRecentHistory(db, userIds[at])
        : { entries },
    ),
  );
}

/** The reviews, carts, purchases, dismissals and newest views of several users, in the order asked for. */
export async function readHistories(db: Database, userIds: string[]): Promise<HistoryEntry[][]> {
  const { rows } = await db.pool.query<PackedHistory>(MANY, [userIds]);
  return rows.map(unpack);
}
