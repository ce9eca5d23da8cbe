import type { EventType } from '../../domain.js';
import type { Database } from '../connection/database.js';
import { isoTime } from '../connection/times.js';
import { VISIBLE_USERS } from '../imports/pending.js';
import { CURRENT_REVIEWS } from './review-columns.js';

interface UserRecord {
  itemId: string;
  itemTitle: string | null;
  timestamp: string | null;
}

interface StoredReview extends UserRecord {
  rating: number;
  title: string | null;
  text: string | null;
  helpfulVotes: number | null;
  totalVotes: number | null;
  verified: boolean | null;
}

interface StoredEvent extends UserRecord {
  type: EventType;
  orderId: string | null;
  eventId: string | null;
  recommendationId: string | null;
  quantity: number | null;
  price: number | null;
}

/** A record's place among its user's: Unix milliseconds, then an event's key or the negative of a review's item key. */
export type RecordPlace = [time: number, serial: number];

export interface UserPage {
  reviewCount: number;
  eventCount: number;
  /** The ids of the newest, paid or not. */
  orders: string[];
  formerIds: string[];
  addressIds: string[];
  experiments: { name: string; variant: string; seenAt: string }[];
  reviews: StoredReview[];
  events: StoredEvent[];
  /** Where the next page starts, or null at the end. */
  next: RecordPlace | null;
}

export const LISTED_ORDERS = 1000;

const { MAX_SAFE_INTEGER } = Number;

const COUNTS = `
  SELECT id, (SELECT count(*) FROM ${CURRENT_REVIEWS} reviews WHERE user_id = users.id)::int AS "reviewCount",
         (SELECT count(*) FROM events WHERE user_id = users.id)::int AS "eventCount",
         ARRAY(SELECT id FROM orders WHERE user_id = users.id ORDER BY occurred_at DESC NULLS LAST, id LIMIT ${LISTED_ORDERS}) AS orders,
         ARRAY(SELECT former_id FROM former_user_ids WHERE user_id = users.id ORDER BY 1 LIMIT ${LISTED_ORDERS}) AS "formerIds",
         ARRAY(SELECT address_id FROM user_addresses WHERE user_id = users.id ORDER BY 1 LIMIT ${LISTED_ORDERS}) AS "addressIds",
         to_json(ARRAY(
           SELECT json_build_object('name', name, 'variant', variants -> variant::int ->> 'name', 'seenAt', ${isoTime('seen_at')})
           FROM exposures JOIN experiments ON experiments.id = experiment_id WHERE shopper = external_id ORDER BY name)) AS experiments
  FROM ${VISIBLE_USERS} WHERE external_id = $1`;

const ITEM_AND_TIME = `'itemId', items.external_id, 'itemTitle', items.title,
  'timestamp', ${isoTime('page.occurred_at')}`;

const PAGE = `
  WITH newest_records AS (
    SELECT * FROM (
      SELECT *, coalesce(round(date_part('epoch', occurred_at) * 1000), -${MAX_SAFE_INTEGER}) AS time
      FROM (SELECT item_id, occurred_at, -item_id::bigint AS serial,
                   coalesce(octet_length(title), 0) + coalesce(octet_length(body), 0) AS bytes
            FROM ${CURRENT_REVIEWS} reviews WHERE user_id = $1
            UNION ALL
            SELECT item_id, occurred_at, id, 0 FROM events WHERE user_id = $1) records
    ) placed
    WHERE (time, serial) < ($2::float8, $3::bigint) ORDER BY time DESC, serial DESC LIMIT $4 + 1
  ), page AS (
    SELECT *, count(*) OVER () AS records, row_number() OVER newest AS nth,
           sum(bytes + (SELECT coalesce(octet_length(title), 0) FROM items WHERE id = item_id))
             OVER (newest ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS bytes_before
    FROM newest_records WINDOW newest AS (ORDER BY time DESC, serial DESC)
  )
  SELECT json_build_array(time::bigint, serial) AS place, nth < records AS more,
         (SELECT json_build_object(${ITEM_AND_TIME}, 'rating', rating, 'title', reviews.title, 'text', body,
                                   'helpfulVotes', helpful_votes, 'totalVotes', total_votes, 'verified', verified)
          FROM ${CURRENT_REVIEWS} reviews WHERE serial < 0 AND user_id = $1 AND item_id = page.item_id) AS review,
         (SELECT json_build_object(${ITEM_AND_TIME}, 'type', type, 'orderId', order_id, 'eventId', event_id,
                                   'recommendationId', recommendation_id, 'quantity', quantity, 'price', events.price)
          FROM events WHERE events.id = serial) AS event
  FROM page JOIN items ON items.id = page.item_id
  WHERE nth <= $4 AND coalesce(bytes_before, 0) < $5
  ORDER BY time DESC, serial DESC`;

/** A page of all that is held about a user, newest first, up to about `bytes` of text. Undefined for an unknown user. */
export async function readUserPage(
  db: Database,
  userId: string,
  { limit, bytes }: { limit: number; bytes: number },
  after: RecordPlace = [MAX_SAFE_INTEGER, 0],
): Promise<UserPage | undefined> {
  const found = await db.pool.query<{ id: number } & Omit<UserPage, 'reviews' | 'events' | 'next'>>(COUNTS, [userId]);
  if (found.rows.length === 0) return undefined;
  const { id, ...counts } = found.rows[0];
  const { rows } = await db.pool.query<{
    place: RecordPlace;
    more: boolean;
    review: StoredReview | null;
    event: StoredEvent | null;
  }>(PAGE, [id, ...after, limit, bytes]);
  const last = rows.at(-1);
  return {
    ...counts,
    reviews: rows.flatMap(({ review }) => review ?? []),
    events: rows.flatMap(({ event }) => event ?? []),
    next: last?.more ? last.place : null,
  };
}
