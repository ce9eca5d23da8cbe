import type { EventType } from '../../domain.js';
import type { Database, Queryable } from '../connection/database.js';
import { timeOrNow } from '../connection/times.js';
import { writeTransaction } from '../connection/write-transaction.js';
import { beginWrite } from './begin-write.js';
import { findErased } from './erasures.js';
import { addOrderLines, type KeyedLine } from './orders.js';
import { keyColumns } from './row-keys.js';

export interface NewEvent {
  /** A purchase in an order needs none. */
  userId?: string | null;
  itemId: string;
  type: EventType;
  /** Unix milliseconds. Now, unless given. */
  timestamp?: number | null;
  orderId?: string | null;
  eventId?: string | null;
  recommendationId?: string | null;
  quantity?: number | null;
  /** Of one unit, as a decimal. */
  price?: string | null;
}

const INSERT = `
  INSERT INTO events (user_id, item_id, occurred_at, type, order_id, event_id, recommendation_id, quantity, price, sender)
  SELECT user_id, item_id, ${timeOrNow('at')}, type, order_id, event_id, recommendation_id, quantity, price, $10::int
  FROM unnest($1::int[], $2::int[], $3::float8[], $4::event_type[], $5::text[], $6::text[], $7::text[],
              $8::numeric[], $9::numeric[])
       WITH ORDINALITY AS batch (user_id, item_id, at, type, order_id, event_id, recommendation_id, quantity, price, place)
  ORDER BY event_id COLLATE "C", place
  ON CONFLICT DO NOTHING`;

const FIELDS = [
  'user',
  'item',
  'timestamp',
  'type',
  'orderId',
  'eventId',
  'recommendationId',
  'quantity',
  'price',
] as const;

/** A repeat under another user id or order id would leave a user or an order without events, which nothing expires. */
async function withoutRepeats(client: Queryable, events: NewEvent[]): Promise<NewEvent[]> {
  const eventIds = events.flatMap(({ eventId }) => eventId ?? []);
  if (eventIds.length === 0) return events;
  const { rows } = await client.query<{ event_id: string }>(
    ['events', 'unpaid_lines']
      .map((table) => `SELECT event_id FROM ${table} WHERE event_id = ANY ($1)`)
      .join(' UNION ALL '),
    [eventIds],
  );
  const seen = new Set(rows.map((row) => row.event_id));
  return events.filter(({ eventId }) => !eventId || (!seen.has(eventId) && seen.add(eventId)));
}

/**
 * An event whose `eventId` is already stored is passed over. A purchase with an `orderId` is a line of that order. With
 * a `sender`, the events are that sender's claims. `erased` has the late copies of what was erased, which are passed over too.
 */
export function writeEvents(
  db: Database,
  given: NewEvent[],
  sender?: number,
): Promise<{ itemsAdded: boolean; erased: Set<NewEvent> }> {
  const claimed = sender !== undefined;
  return writeTransaction(db, async (client) => {
    const write = await beginWrite(client);
    const erased = await findErased(write, given);
    const events = await withoutRepeats(
      write,
      given.filter((event) => !erased.has(event)),
    );
    const { users, items, itemsAdded } = await keyColumns(write, events, claimed);
    const plain: (NewEvent & { user?: number; item?: number })[] = [];
    const lines: KeyedLine[] = [];
    events.forEach((event, at) => {
      const { type, orderId } = event;
      const keyed = { ...event, user: users[at], item: items[at] };
      if (type === 'purchase' && orderId) lines.push({ ...keyed, orderId });
      else plain.push(keyed);
    });
    const columns = FIELDS.map((field) => plain.map((event) => event[field]));
    if (plain.length > 0) await write.query(INSERT, [...columns, sender]);
    await addOrderLines(write, lines);
    return { itemsAdded, erased };
  });
}
