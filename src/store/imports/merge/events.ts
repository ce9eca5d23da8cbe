/** Writes the staged events that are no lines of orders. */
import type { ImportSession } from '../session.js';

const COLUMNS = 'user_id, item_id, type, occurred_at, order_id, event_id, recommendation_id, sender';
const VALUES = `${COLUMNS}, quantity::numeric, price::numeric`;
export const KEYED = 'staged_events LEFT JOIN user_keys USING (user_number) JOIN item_keys USING (item_number)';
export const IS_LINE = `(type = 'purchase' AND order_id IS NOT NULL)`;

const WITH_AN_ID = `
  INSERT INTO events (${COLUMNS}, quantity, price)
  SELECT DISTINCT ON (event_id) ${VALUES} FROM ${KEYED}
  WHERE event_id IS NOT NULL AND NOT ${IS_LINE}
    AND NOT EXISTS (SELECT FROM events WHERE event_id = staged_events.event_id)
  ORDER BY event_id, place
  ON CONFLICT (event_id) WHERE event_id IS NOT NULL DO NOTHING`;

/** Written with equalities, which Postgres can hash or look up, as it cannot IS NOT DISTINCT FROM. */
const withoutAnId = (whose: string, sameUser: string): string => `
  INSERT INTO events (${COLUMNS}, quantity, price)
  SELECT DISTINCT ON (user_id, item_id, type, occurred_at, order_id) ${VALUES} FROM ${KEYED}
  WHERE event_id IS NULL AND NOT ${IS_LINE} AND ${whose} AND NOT EXISTS (
    SELECT FROM events
    WHERE ${sameUser} AND item_id = item_keys.item_id AND type = staged_events.type
      AND coalesce(occurred_at, '-infinity') = coalesce(staged_events.occurred_at, '-infinity')
      AND coalesce(order_id, '') = coalesce(staged_events.order_id, ''))
  ORDER BY user_id, item_id, type, occurred_at, order_id, place`;

/** The mended rows of a file bring what could not be read the first time. */
const FILL_BLANKS = `
  UPDATE events SET quantity = coalesce(events.quantity, given.quantity::numeric), price = coalesce(events.price, given.price::numeric)
  FROM (SELECT * FROM ${KEYED} WHERE order_id IS NULL) given
  WHERE (events.user_id, events.item_id, events.type) = (given.user_id, given.item_id, given.type) AND events.order_id IS NULL
    AND coalesce(events.occurred_at, '-infinity') = coalesce(given.occurred_at, '-infinity')
    AND (events.quantity IS NULL AND given.quantity IS NOT NULL OR events.price IS NULL AND given.price IS NOT NULL)`;

/**
 * Returns how many events were added or changed. An event is the same as another with its `eventId`, or, without one,
 * with its user, item, type, order and time.
 */
export async function mergeEvents(session: ImportSession, areMended: boolean): Promise<number> {
  return (
    (areMended ? await session.write(FILL_BLANKS) : 0) +
    (await session.write(withoutAnId('user_number IS NOT NULL', 'user_id = user_keys.user_id'))) +
    (await session.write(withoutAnId('user_number IS NULL', 'user_id IS NULL'))) +
    (await session.write(WITH_AN_ID))
  );
}
