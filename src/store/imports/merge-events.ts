import type { ImportSession } from './session.js';

const COLUMNS = 'user_id, item_id, type, occurred_at, order_id, event_id, recommendation_id';
const KEYED = 'staged_events LEFT JOIN user_keys USING (user_number) JOIN item_keys USING (item_number)';

const WITH_AN_ID = `
  INSERT INTO events (${COLUMNS})
  SELECT DISTINCT ON (event_id) ${COLUMNS} FROM ${KEYED}
  WHERE event_id IS NOT NULL AND NOT EXISTS (SELECT FROM events WHERE event_id = staged_events.event_id)
  ORDER BY event_id, place
  ON CONFLICT (event_id) WHERE event_id IS NOT NULL DO NOTHING`;

/** Written with equalities, which Postgres can hash or look up, as it cannot IS NOT DISTINCT FROM. */
const withoutAnId = (whose: string, sameUser: string): string => `
  INSERT INTO events (${COLUMNS})
  SELECT DISTINCT ON (user_id, item_id, type, occurred_at, order_id) ${COLUMNS} FROM ${KEYED}
  WHERE event_id IS NULL AND ${whose} AND NOT EXISTS (
    SELECT FROM events
    WHERE ${sameUser} AND item_id = item_keys.item_id AND type = staged_events.type
      AND coalesce(occurred_at, '-infinity') = coalesce(staged_events.occurred_at, '-infinity')
      AND coalesce(order_id, '') = coalesce(staged_events.order_id, ''))
  ORDER BY user_id, item_id, type, occurred_at, order_id, place`;

/**
 * Returns the number of events that were added. An event is the same as another with its `eventId`, or, without one,
 * with its user, item, type, order and time.
 */
export async function mergeEvents(session: ImportSession): Promise<number> {
  return (
    (await session.write(withoutAnId('user_number IS NOT NULL', 'user_id = user_keys.user_id'))) +
    (await session.write(withoutAnId('user_number IS NULL', 'user_id IS NULL'))) +
    (await session.write(WITH_AN_ID))
  );
}
