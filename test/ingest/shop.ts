import { afterAll, beforeAll, beforeEach } from 'vitest';
import { importFiles } from '../../src/ingest/import-files.js';
import type { ImportOptions } from '../../src/ingest/options.js';
import type { FileReport } from '../../src/ingest/report.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { saved, type Content } from './files.js';

const JOINED = 'LEFT JOIN users ON users.id = user_id JOIN items ON items.id = item_id';
const IDS = 'users.external_id AS user, items.external_id AS item';
const TIME = `to_char(occurred_at AT TIME ZONE 'UTC', 'YYYY-MM-DD HH24:MI:SS.MS') AS time`;

/** A database that is empty at the start of each test, and what it holds in the shop's own ids. */
export function useShop() {
  let db: TestDatabase;
  const rows = async (sql: string): Promise<Record<string, unknown>[]> => (await db.pool.query(sql)).rows;
  const tables = [
    'reviews',
    'events',
    'orders',
    'unpaid_lines',
    'erasures',
    'imported_files',
    'item_aliases',
    'item_details',
    'users',
    'items',
  ];
  const empty = async () => void (await db.pool.query(tables.map((table) => `DELETE FROM ${table}`).join(';')));
  const load = async (paths: string[], options?: ImportOptions) => (await importFiles(db, paths, options)).files;
  beforeAll(async () => void (db = await createTestDatabase()));
  beforeEach(empty);
  afterAll(() => db.close());
  return {
    get db() {
      return db;
    },
    rows,
    empty,
    load,
    add: async (content: Content, options?: ImportOptions) => (await load([saved(content)], options))[0],
    reviews: () =>
      rows(`SELECT ${IDS}, rating, ${TIME}, reviews.title, body, helpful_votes, total_votes, verified
            FROM reviews ${JOINED} ORDER BY 1, 2`),
    events: () =>
      rows(`SELECT ${IDS}, type, ${TIME}, order_id AS order, event_id, recommendation_id
            FROM events ${JOINED} ORDER BY 5, 1, 2, 3, 4, 6`),
    items: () =>
      rows(`SELECT external_id AS item, title, description, categories, brand, price, image_url, url, available, deleted
            FROM items ORDER BY 1`),
    /** By item id. `aliases` are those that stand for the item. */
    async catalogue() {
      const items = await rows(`
        SELECT external_id AS id, title, categories, price, image_url, url, available, hidden, group_id AS group, attributes,
               created_at, ARRAY(SELECT alias FROM item_aliases WHERE item_id = items.id AND exclusive ORDER BY 1) AS aliases
        FROM items WHERE NOT deleted`);
      return Object.fromEntries(items.map((item) => [item.id, item]));
    },
    orders: () =>
      rows(`SELECT orders.id, users.external_id AS user, status, currency,
                   ARRAY(SELECT concat_ws(' ', items.external_id, trim_scale(quantity), '×', trim_scale(events.price))
                         FROM events JOIN items ON items.id = item_id WHERE order_id = orders.id ORDER BY 1) AS lines
            FROM orders LEFT JOIN users ON users.id = user_id ORDER BY 1`),
    async counts() {
      const counted = ['users', 'items', 'reviews', 'events'].map((of) => `(SELECT count(*)::int FROM ${of}) AS ${of}`);
      return (await rows(`SELECT ${counted.join()}`))[0];
    },
  };
}

export const NOTHING = { users: 0, items: 0, reviews: 0, events: 0 };

/** Rows, imported, duplicates, and those that were rejected or left out. */
export const tallyOf = ({ rows, imported, duplicates, rejected, leftOut }: FileReport): number[] => [
  rows,
  imported,
  duplicates,
  rejected + leftOut,
];
