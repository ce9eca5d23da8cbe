import { FIELD_LIST, type FieldKind } from '../../catalogue/item-fields.js';
import { eachField, SQL_TYPES } from '../catalogue/columns.js';
import { CopyBuffer } from './copy-buffer.js';
import type { DetailsEntry, Entry, EventEntry, ItemEntry, OrderEntry, ReviewEntry } from './entries.js';
import { Numbering } from './numbering.js';
import type { ImportSession } from './session.js';
import { StagedReviews } from './review-sort/staged-reviews.js';

const isJson = (kind: FieldKind): boolean => kind === 'names' || kind === 'attributes';

/** `place` is a row's order in its file: of two that tie, the later wins. */
const TABLES = {
  staged_user_ids: 'number integer, external_id text COLLATE "C"',
  staged_item_ids: 'number integer, external_id text COLLATE "C"',
  staged_addresses: 'user_number integer, address_id text COLLATE "C"',
  staged_events: `user_number integer, item_number integer, occurred_at timestamptz, place integer, type event_type,
    order_id text COLLATE "C", event_id text COLLATE "C", recommendation_id text COLLATE "C", quantity float8, price text,
    sender integer`,
  staged_returns: `order_id text COLLATE "C", buyer text COLLATE "C", item text COLLATE "C", occurred_at timestamptz,
    quantity float8`,
  staged_orders: `order_id text COLLATE "C", place integer, user_number integer, occurred_at timestamptz,
    updated_at timestamptz, status text, currency text, is_test boolean, is_renewal boolean, refunded float8`,
  staged_items: `external_id text COLLATE "C", place integer, role text, in_stock boolean, deleted boolean,
    ${eachField(({ column, kind }) => `${column} ${isJson(kind) ? 'json' : SQL_TYPES[kind]}`)}`,
  staged_aliases: 'external_id text COLLATE "C", kind text, alias text COLLATE "C"',
  staged_details: 'place integer, title text, description text, categories json, brand text, image_url text, url text',
};

/** About what a socket takes at once, so that Postgres has work while the next rows are parsed. */
const COPY_BYTES = 200_000;

/** Holds one file's rows until all of it has been read: all but reviews in temporary tables. It locks nothing of the shop's. */
export class Staging {
  readonly counts = { review: 0, event: 0, return: 0, order: 0, item: 0, details: 0, id: 0 };
  readonly reviews = new StagedReviews();
  private place = 0;
  private readonly rows = {
    staged_user_ids: new CopyBuffer(),
    staged_item_ids: new CopyBuffer(),
    staged_addresses: new CopyBuffer(),
    staged_events: new CopyBuffer(),
    staged_returns: new CopyBuffer(),
    staged_orders: new CopyBuffer(),
    staged_items: new CopyBuffer(),
    staged_aliases: new CopyBuffer(),
    staged_details: new CopyBuffer(),
    real_ids: new CopyBuffer(),
  };
  readonly users = new Numbering(this.rows.staged_user_ids);
  readonly items = new Numbering(this.rows.staged_item_ids);

  private constructor(readonly session: ImportSession) {}

  static async begin(session: ImportSession): Promise<Staging> {
    const statements = Object.entries(TABLES).map(
      ([table, columns]) => `DROP TABLE IF EXISTS pg_temp.${table}; CREATE TEMP TABLE ${table} (${columns})`,
    );
    await session.query(statements.join(';'));
    return new Staging(session);
  }

  add(entry: Entry): void {
    if (entry.kind === 'event' && (entry.quantity ?? 0) < 0) return this.addReturn(entry);
    this.counts[entry.kind]++;
    this.place++;
    if (entry.kind === 'review') this.addReview(entry);
    else if (entry.kind === 'event') this.addEvent(entry);
    else if (entry.kind === 'order') this.addOrder(entry);
    else if (entry.kind === 'item') this.addItem(entry);
    else if (entry.kind === 'details') this.addDetails(entry);
    else this.rows.real_ids.row(3).text(entry.of).text(entry.number).text(entry.id);
  }

  /** For a user whom an entry has named. `addressId` is the hash of their e-mail address. */
  addAddress(userId: string, addressId: string): void {
    this.rows.staged_addresses.row(2).integer(this.users.numberOf(userId)).text(addressId);
  }

  /** Sends what has gathered. It waits only while Postgres is behind. */
  async send(leastBytes = COPY_BYTES): Promise<void> {
    await this.reviews.spill(false);
    for (const [table, rows] of Object.entries(this.rows)) {
      if (rows.size >= leastBytes) await this.session.startCopy(table, rows.take());
    }
  }

  /** Sends the rest. Nothing analyses a temporary table unasked, and the merge's plans depend on the sizes. */
  async finish(): Promise<void> {
    await this.reviews.spill(true);
    await this.send(1);
    await this.session
      .query(`SET default_statistics_target = 10; ANALYZE staged_user_ids, staged_item_ids, staged_addresses,
      staged_events, staged_returns, staged_orders, staged_items (external_id, role), staged_aliases, staged_details (title), real_ids;
      RESET default_statistics_target`);
  }

  close(): Promise<void> {
    return this.reviews.close();
  }

  private addReview(review: ReviewEntry): void {
    this.reviews.add(review, this.users.numberOf(review.userId), this.items.numberOf(review.item), this.place);
  }

  private addEvent(event: EventEntry): void {
    this.rows.staged_events
      .row(11)
      .integer(event.userId === null ? null : this.users.numberOf(event.userId))
      .integer(this.items.numberOf(event.item))
      .time(event.time)
      .integer(this.place)
      .text(event.type)
      .text(event.orderId)
      .text(event.eventId)
      .text(event.recommendationId)
      .double(event.quantity)
      .text(event.price)
      .integer(event.sender ?? null);
  }

  /** Its ids stay text, since a return makes no user and no item. */
  private addReturn({ orderId, userId, item, time, quantity }: EventEntry): void {
    this.counts.return++;
    this.rows.staged_returns
      .row(5)
      .text(orderId)
      .text(userId)
      .text(item)
      .time(time)
      .double(-(quantity ?? 0));
  }

  private addOrder({ userId = null, ...order }: OrderEntry): void {
    this.rows.staged_orders
      .row(10)
      .text(order.orderId)
      .integer(this.place)
      .integer(userId === null ? null : this.users.numberOf(userId))
      .time(order.time ?? null)
      .time(order.updatedAt ?? null)
      .text(order.status)
      .text(order.currency)
      .boolean(order.test)
      .boolean(order.renewal)
      .double(order.refunded);
  }

  private addItem(item: ItemEntry): void {
    const row = this.rows.staged_items.row(5 + FIELD_LIST.length);
    row.text(item.itemId).integer(this.place).text(item.role).boolean(item.inStock).boolean(item.deleted);
    for (const { name, kind } of FIELD_LIST) {
      const value = item[name] ?? null;
      if (typeof value === 'boolean') row.boolean(value);
      else if (typeof value === 'object') row.text(value && JSON.stringify(value));
      else if (typeof value === 'string') row.text(value);
      else if (kind === 'time') row.time(value);
      else row.double(value);
    }
    for (const { kind, text } of item.aliases ?? []) {
      this.rows.staged_aliases.row(3).text(item.itemId).text(kind).text(text);
    }
  }

  private addDetails(details: DetailsEntry): void {
    this.rows.staged_details
      .row(7)
      .integer(this.place)
      .text(details.title)
      .text(details.description)
      .text(details.categories && JSON.stringify(details.categories))
      .text(details.brand)
      .text(details.imageUrl)
      .text(details.url);
  }
}
