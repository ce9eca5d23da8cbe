/** What each way of changing or copying a shop does to each table. A new table gets a line here. */

export interface Duties {
  /** SQL for whether a row is about `subject`, a user with `id` and `external_id`. */
  user?: string;
  /** The same for an item. */
  item?: string;
  /** `blanks` keeps the row, without what it said of the user. */
  erasure: 'deletes' | 'blanks' | 'nothing';
  userMerge: 'moves' | 'deletes' | 'nothing';
  itemMerge: 'moves' | 'nothing';
  /** When a visitor's views have grown old. `keeps the user` is for rows that stop the user from being removed. */
  expiry: 'deletes' | 'keeps the user' | 'nothing';
  /** The field of `GET /v1/users/{id}` that gives the rows, or leads to them. */
  userExport: 'userId' | 'reviews' | 'events' | 'orders' | 'formerIds' | 'addressIds' | 'experiments' | 'nothing';
  backup: 'holds' | 'leaves out';
}

/** For a table that names no user and no item. */
const IMPERSONAL: Duties = {
  erasure: 'nothing',
  userMerge: 'nothing',
  itemMerge: 'nothing',
  expiry: 'nothing',
  userExport: 'nothing',
  backup: 'holds',
};

const [user, item] = ['t.user_id = subject.id', 't.item_id = subject.id'];
const ofOrder = 't.order_id IN (SELECT id FROM orders WHERE user_id = subject.id)';
const OF_A_USER: Duties = { ...IMPERSONAL, user, erasure: 'deletes', userMerge: 'moves', expiry: 'keeps the user' };
const HISTORY: Duties = { ...OF_A_USER, item, itemMerge: 'moves' };

export const DUTIES: Record<string, Duties> = {
  users: { ...OF_A_USER, user: 't.id = subject.id', userMerge: 'deletes', expiry: 'deletes', userExport: 'userId' },
  former_user_ids: { ...OF_A_USER, expiry: 'deletes', userExport: 'formerIds' },
  user_addresses: { ...OF_A_USER, userExport: 'addressIds' },
  reviews: { ...HISTORY, userExport: 'reviews' },
  deferred_reviews: { ...HISTORY, userExport: 'reviews' },
  events: { ...HISTORY, expiry: 'deletes', userExport: 'events' },
  orders: { ...OF_A_USER, userExport: 'orders' },
  unpaid_lines: { ...HISTORY, userExport: 'orders' },
  refunded_items: { ...HISTORY, user: ofOrder, userExport: 'orders' },
  taken_returns: { ...OF_A_USER, user: ofOrder, userExport: 'orders' },
  platform_facts: { ...OF_A_USER, user: ofOrder, userExport: 'orders' },
  exposures: { ...OF_A_USER, user: 't.shopper = subject.external_id', expiry: 'deletes', userExport: 'experiments' },
  // Rows of an upload that were never stored. They keep the id that the file gave, and go with the upload's record.
  rejected_rows: { ...IMPERSONAL, user: `t.content LIKE subject.external_id || ',%'`, erasure: 'blanks' },
  // Keyed hashes, which must outlast every erasure.
  erasures: IMPERSONAL,

  // A merged item keeps its row, without an id, so that servers learn that it has gone.
  items: IMPERSONAL,
  item_aliases: { ...IMPERSONAL, item, itemMerge: 'moves' },
  item_details: IMPERSONAL,
  platform_names: IMPERSONAL,
  product_parts: IMPERSONAL,
  // A model and its map hold keys of items, and are never changed. Readers pass over the keys that have gone.
  models: IMPERSONAL,
  model_chunks: IMPERSONAL,
  item_maps: IMPERSONAL,

  alsobought_migrations: { ...IMPERSONAL, backup: 'leaves out' },
  // The merchant's own people, who are no users of the shop.
  accounts: IMPERSONAL,
  sessions: { ...IMPERSONAL, backup: 'leaves out' },
  sign_in_attempts: { ...IMPERSONAL, backup: 'leaves out' },
  one_time_codes: { ...IMPERSONAL, backup: 'leaves out' },
  page_layouts: IMPERSONAL,
  api_keys: IMPERSONAL,
  data_profile: IMPERSONAL,
  experiments: IMPERSONAL,
  foreign_sites: IMPERSONAL,
  imported_files: IMPERSONAL,
  // An erasure withholds a reason that quotes the user.
  jobs: IMPERSONAL,
  lists_served: IMPERSONAL,
  pending_imports: IMPERSONAL,
  placements: IMPERSONAL,
  platform_connections: IMPERSONAL,
  rules: IMPERSONAL,
  schedules: IMPERSONAL,
  secret_settings: { ...IMPERSONAL, backup: 'leaves out' },
  secrets: IMPERSONAL,
  sender_counts: IMPERSONAL,
  settings: IMPERSONAL,
  tuned_settings: IMPERSONAL,
  tuning_grids: IMPERSONAL,
};
