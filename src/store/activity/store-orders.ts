/** The one way in which orders are written, whether they come whole, as purchase events, or in a file. */
import type { Queryable } from '../connection/database.js';
import { betterTime, NOW } from '../connection/times.js';

/**
 * `whole`: all that the shop knows of the order, so what it leaves out is gone. `events`: some more of its lines.
 * `file`: what an export's columns say, which may be older than what is stored without saying so.
 */
export type Arrival = 'whole' | 'events' | 'file';

/** Two SQL queries, in keys, with the values of their parameters. */
export interface GivenOrders {
  /**
   * A row for each order: `id, user_id, occurred_at, updated_at, status, currency, is_test, is_renewal, refunded`, and
   * `lines`, which says whether the given ones `replace` the stored ones, `add` to them, or are passed over (`keep`).
   */
  heads: string;
  /** `order_id, place, user_id, item_id, occurred_at, quantity, price, event_id, recommendation_id`. */
  lines: string;
  values?: unknown[];
}

/** What a line says, apart from its place in the order. */
const SUBSTANCE = ['user_id', 'item_id', 'occurred_at', 'quantity', 'price', 'event_id', 'recommendation_id'];
const LINE_VALUES = ['line', ...SUBSTANCE];
const lineValuesOf = (row: string): string => LINE_VALUES.map((column) => `${row}.${column}`).join(', ');

/** The lines of all orders, paid or not. */
export const ORDER_LINES = `(
  SELECT id, order_id, ${LINE_VALUES.join(', ')}, added_by, true AS paid
  FROM events WHERE type = 'purchase' AND order_id IS NOT NULL
  UNION ALL
  SELECT id, order_id, ${LINE_VALUES.join(', ')}, added_by, false FROM unpaid_lines)`;

/**
 * SQL for whether an event or a line, other than the one with the key `except`, has this event id. It counts, because
 * Postgres may answer EXISTS by reading the whole table into a hash table.
 */
const eventIdTaken = (eventId: string, except = 'NULL'): string => {
  const count = (table: string): string =>
    `(SELECT count(*) FROM ${table} o WHERE o.event_id = ${eventId} AND o.id IS DISTINCT FROM ${except})`;
  return `${eventId} IS NOT NULL AND ${count('events')} + ${count('unpaid_lines')} > 0`;
};

const stage = (status: string): string => `CASE ${status} WHEN 'unpaid' THEN 0 WHEN 'paid' THEN 1 ELSE 2 END`;

/** Where a copy does not say how new it is, it may take an order further, but never undo a payment or a refund. */
const STATUS_FROM_FILE = `CASE WHEN heads.updated_at IS NOT NULL OR ${stage('heads.status')} > ${stage('orders.status')}
  THEN coalesce(heads.status, orders.status) ELSE orders.status END`;

/** SQL for the key of the file that this transaction imports, or null. */
const FILE_AT_WORK = `nullif(current_setting('alsobought.file', true), '')::integer`;

const HEAD_VALUES =
  'user_id, user_confirmed, occurred_at, updated_at, status, currency, is_test, is_renewal, refunded, added_by';
const TIMES = `${betterTime('heads.occurred_at', 'orders.occurred_at')}, coalesce(heads.updated_at, orders.updated_at)`;
const MARKS = 'coalesce(heads.is_test, orders.is_test), coalesce(heads.is_renewal, orders.is_renewal)';

/** The new `HEAD_VALUES` of a stored order. */
const CHANGED_HEAD: Record<Arrival, string> = {
  whole: `heads.user_id, heads.user_id IS NOT NULL, ${TIMES}, coalesce(heads.status, 'paid'), heads.currency,
    ${MARKS}, orders.refunded, 0`,
  events: `coalesce(orders.user_id, heads.user_id), orders.user_confirmed OR orders.user_id IS NULL AND heads.user_id IS NOT NULL,
    coalesce(orders.occurred_at, heads.occurred_at), orders.updated_at, orders.status, orders.currency, ${MARKS},
    orders.refunded, orders.added_by`,
  file: `CASE WHEN orders.user_confirmed THEN orders.user_id ELSE coalesce(heads.user_id, orders.user_id) END,
    orders.user_confirmed, ${TIMES}, ${STATUS_FROM_FILE}, coalesce(heads.currency, orders.currency), ${MARKS},
    CASE WHEN heads.updated_at > orders.updated_at THEN heads.refunded ELSE greatest(heads.refunded, orders.refunded) END,
    orders.added_by`,
};

const IS_CURRENT = '(heads.updated_at < orders.updated_at) IS NOT TRUE';

/** A conflict changes nothing, but locks the stored order, so that none is removed before its lines are written. */
const createHeads = (arrival: Arrival): string => `
  INSERT INTO orders (id, ${HEAD_VALUES})
  SELECT id, user_id, ${arrival === 'file' ? 'false, occurred_at' : `user_id IS NOT NULL, coalesce(occurred_at, ${NOW})`},
         updated_at, coalesce(status, 'paid'), currency, is_test IS TRUE, is_renewal IS TRUE, refunded,
         ${arrival === 'whole' ? '0' : FILE_AT_WORK}
  FROM heads ${arrival === 'file' ? 'WHERE NOT EXISTS (SELECT FROM orders WHERE orders.id = heads.id)' : ''}
  ORDER BY id COLLATE "C" ON CONFLICT (id) DO UPDATE SET status = orders.status WHERE false`;

const LOCK_HEADS = `
  SELECT count(*) FROM (SELECT FROM orders WHERE id IN (SELECT id FROM heads) ORDER BY id FOR UPDATE) locked`;

/** Keeps a merge from passing by while a line moves between the tables, or is noted as refunded. */
const HOLD_STORED_ITEMS = `
  SELECT FROM items WHERE id IN (SELECT item_id FROM heads, LATERAL (
    SELECT item_id FROM ${ORDER_LINES} old WHERE order_id = heads.id OFFSET 0) stored)
  ORDER BY external_id FOR KEY SHARE`;

const changeHeads = (arrival: Arrival): string => `
  UPDATE orders SET (${HEAD_VALUES}) = (${CHANGED_HEAD[arrival]}) FROM heads
  WHERE orders.id = heads.id AND ${IS_CURRENT}
    AND (${HEAD_VALUES.replace(/\w+/g, 'orders.$&')}) IS DISTINCT FROM (${CHANGED_HEAD[arrival]})`;

/**
 * Each order's lines as they should be. The n-th given line of an item is the same line as the n-th stored one, and
 * keeps what it does not say anew, unless both have event ids of their own. Lines may differ in their user: some shops
 * number each customer's orders from one. A purchase event neither adds nor changes the line of a refunded item.
 */
const wantedLines = (arrival: Arrival): string => {
  const givenOrKept = (column: string): string =>
    arrival === 'whole'
      ? `given.${column}`
      : `coalesce(CASE WHEN NOT given.is_refunded THEN given.${column} END, stored.${column})`;
  const isRefunded =
    arrival === 'events'
      ? '(SELECT true FROM refunded_items WHERE (order_id, item_id) = (lines.order_id, lines.item_id)) IS TRUE'
      : 'false';
  const givenUser =
    arrival === 'events'
      ? 'coalesce(lines.user_id, current.user_id)'
      : 'coalesce(nullif(lines.user_id, current.given_user), current.user_id)';
  const whose = (user: string): string => `CASE WHEN current.lines = 'add' THEN coalesce(${user}, -1) ELSE -1 END`;
  // The fence keeps Postgres from reading all stored lines, which only a file may be large enough to need.
  const lookUpEach = arrival === 'file' ? '' : 'OFFSET 0';
  const lineTime =
    arrival === 'events'
      ? 'coalesce(stored.occurred_at, given.occurred_at, current.occurred_at)'
      : betterTime(
          'coalesce(given.occurred_at, current.given_time)',
          'coalesce(stored.occurred_at, current.occurred_at)',
        );
  const storedUser = 'coalesce(old.user_id, current.user_id)';
  return `
  current AS MATERIALIZED (
    SELECT orders.*, heads.lines, heads.user_id AS given_user, heads.occurred_at AS given_time,
           ${arrival === 'file' ? 'heads.updated_at IS NOT NULL' : 'true'} AS is_certain
    FROM heads JOIN orders USING (id) WHERE ${IS_CURRENT}
  ), stored AS MATERIALIZED (
    SELECT old.*, ${whose(storedUser)} AS whose, current.lines = 'add' AND event_id IS NOT NULL AS identified,
           row_number() OVER (PARTITION BY order_id, item_id, ${whose(storedUser)}
                              ORDER BY current.lines = 'add' AND event_id IS NOT NULL, line, old.id) AS nth
    FROM current, LATERAL (SELECT * FROM ${ORDER_LINES} old WHERE order_id = current.id ${lookUpEach}) old
  ), given AS MATERIALIZED (
    SELECT lines.*, ${givenUser} AS buyer, ${whose(givenUser)} AS whose, ${isRefunded} AS is_refunded,
           row_number() OVER (PARTITION BY order_id ORDER BY place) AS line,
           row_number() OVER (PARTITION BY order_id, item_id, ${whose(givenUser)}
                              ORDER BY current.lines = 'add' AND event_id IS NULL, place) AS nth
    FROM lines JOIN current ON current.id = lines.order_id AND current.lines <> 'keep'
    WHERE current.lines = 'replace' OR NOT (${eventIdTaken('lines.event_id')})
  ), matched AS (
    SELECT (${SUBSTANCE.map((column) => `stored.${column}`).join(', ')}) AS was, stored.id, current.id AS order_id, stored.paid AS was_paid, given.place IS NOT NULL AS is_given,
           CASE WHEN stored.id IS NULL THEN ${FILE_AT_WORK} ELSE stored.added_by END AS added_by,
           current.is_certain, CASE WHEN stored.id IS NOT NULL THEN coalesce(stored.quantity, 1) END AS former_quantity,
           CASE WHEN given.place IS NOT NULL OR current.lines <> 'replace'
                THEN current.status = 'paid' AND NOT current.is_test END AS paid,
           CASE WHEN current.lines = 'replace' THEN given.line
                ELSE coalesce(stored.line, given.line + coalesce(max(stored.line) OVER (PARTITION BY current.id), 0))
           END AS line,
           CASE WHEN given.place IS NOT NULL THEN given.buyer
                WHEN current.lines = 'keep' AND current.given_user = current.user_id THEN current.user_id
                ELSE coalesce(stored.user_id, current.user_id) END AS user_id,
           coalesce(given.item_id, stored.item_id) AS item_id,
           ${lineTime} AS occurred_at,
           ${givenOrKept('quantity')} AS quantity, ${givenOrKept('price')} AS price,
           CASE WHEN NOT (${eventIdTaken('coalesce(given.event_id, stored.event_id)', 'stored.id')})
                THEN coalesce(given.event_id, stored.event_id) END AS event_id,
           coalesce(given.recommendation_id, stored.recommendation_id) AS recommendation_id
    FROM stored FULL JOIN given
      ON (given.order_id, given.item_id, given.whose, given.nth) = (stored.order_id, stored.item_id, stored.whose, stored.nth)
     AND NOT (stored.identified AND given.event_id IS NOT NULL)
    JOIN current ON current.id = coalesce(stored.order_id, given.order_id)
    WHERE stored.id IS NOT NULL OR NOT given.is_refunded
  ), wanted AS MATERIALIZED (SELECT *, was IS NOT DISTINCT FROM (${SUBSTANCE.join(', ')}) AS is_same FROM matched)`;
};

/** Brings one of the two tables of lines in step with `wanted`, whose `paid` is null for a line that is to go. */
function writeLines(table: 'events' | 'unpaid_lines'): string {
  const paid = table === 'events';
  return `
  ${table}_removed AS (
    DELETE FROM ${table} USING wanted
    WHERE ${table}.id = wanted.id AND was_paid = ${paid} AND wanted.paid IS DISTINCT FROM ${paid}
  ), ${table}_changed AS (
    UPDATE ${table} SET (${LINE_VALUES.join(', ')}) = (${lineValuesOf('wanted')}) FROM wanted
    WHERE ${table}.id = wanted.id AND was_paid = ${paid} AND wanted.paid = ${paid}
      AND (${lineValuesOf(table)}) IS DISTINCT FROM (${lineValuesOf('wanted')})
    RETURNING is_given AND NOT is_same AS is_new
  ), ${table}_added AS (
    INSERT INTO ${table} (id, order_id, added_by, ${LINE_VALUES.join(', ')}${paid ? ', type' : ''})
    SELECT coalesce(id, nextval((SELECT pg_get_serial_sequence('events', 'id')::regclass))), order_id, added_by,
           ${lineValuesOf('wanted')}${paid ? `, 'purchase'` : ''}
    FROM (SELECT * FROM wanted WHERE paid = ${paid} AND was_paid IS DISTINCT FROM ${paid} ORDER BY order_id, line) wanted
    ON CONFLICT DO NOTHING RETURNING id
  )`;
}

export const KEEP_CERTAIN_REFUND = `
  ON CONFLICT (order_id, item_id) DO UPDATE SET is_certain = true WHERE excluded.is_certain AND NOT refunded_items.is_certain`;

const NEW_QUANTITY = 'CASE WHEN paid IS NULL THEN 0 ELSE coalesce(quantity, 1) END';

/** Notes each item of which an order now holds less than before. */
const NOTE_REFUNDS = `
  refunds_noted AS (
    INSERT INTO refunded_items SELECT order_id, item_id, bool_or(is_certain) FROM wanted
    WHERE (order_id, item_id) IN (SELECT order_id, item_id FROM wanted WHERE former_quantity > ${NEW_QUANTITY})
    GROUP BY order_id, item_id HAVING sum(former_quantity) > sum(${NEW_QUANTITY}) ${KEEP_CERTAIN_REFUND}
  )`;

// Not NOT IN: where its list outgrows `work_mem`, Postgres reads all of it again for each row.
const COUNT_WRITTEN = `
  SELECT count(*)::integer AS lines FROM (
    SELECT FROM events_changed WHERE is_new UNION ALL SELECT FROM unpaid_lines_changed WHERE is_new
    UNION ALL
    SELECT FROM (TABLE events_added UNION ALL TABLE unpaid_lines_added) added
    WHERE NOT EXISTS (SELECT FROM wanted WHERE wanted.id = added.id AND NOT is_given)) written`;

const withGiven = ({ heads, lines }: GivenOrders): string =>
  `WITH heads AS NOT MATERIALIZED (${heads}), lines AS NOT MATERIALIZED (${lines})`;

/** Within a transaction. It leaves the orders locked, and gives how many were added or changed. */
export async function storeHeads(client: Queryable, arrival: Arrival, given: GivenOrders): Promise<number> {
  const write = async (sql: string): Promise<number> =>
    (await client.query(`${withGiven(given)} ${sql}`, given.values)).rowCount ?? 0;
  const created = await write(createHeads(arrival));
  await write(arrival === 'file' ? LOCK_HEADS : HOLD_STORED_ITEMS);
  return created + (await write(changeHeads(arrival)));
}

/** After `storeHeads`. Gives how many of the given lines were added or changed. */
export async function storeLines(client: Queryable, arrival: Arrival, given: GivenOrders): Promise<number> {
  const steps = [withGiven(given), wantedLines(arrival), writeLines('events'), writeLines('unpaid_lines')];
  if (arrival !== 'events') steps.push(NOTE_REFUNDS);
  const { rows } = await client.query<{ lines: number }>(`${steps.join(', ')} ${COUNT_WRITTEN}`, given.values);
  return rows[0].lines;
}

/** Within a transaction. */
export async function storeOrders(client: Queryable, arrival: Arrival, given: GivenOrders): Promise<void> {
  await storeHeads(client, arrival, given);
  await storeLines(client, arrival, given);
}
