/** What a shop should hold, by the manual's rules. Plain data that shares no code with the product. */

export interface Line {
  item: string;
  quantity: number;
  cents: number;
}

export interface Order {
  user: string | null;
  /** It has a time from before every erasure. An order without one is dated by its arrival. */
  isOld: boolean;
  /** How new its copy is; 0 while only purchase events have told of it. */
  version: number;
  status: 'paid' | 'refunded' | 'unpaid';
  mark?: 'test' | 'renewal';
  lines: Line[];
  /** The items of which a copy has taken something back. */
  refunded: Set<string>;
}

export interface Model {
  /** The items that requests have put in the catalogue. */
  listed: Set<string>;
  aliases: Map<string, { item: string; fromMerge: boolean }>;
  /** The SKUs that the platform has ever given each product. */
  platformSkus: Map<string, Set<string>>;
  /** Each user, with the ids that were merged into them. */
  users: Map<string, Set<string>>;
  /** The stars rise with a review's time, so of two the higher is the later. */
  reviews: { user: string; item: string; stars: number }[];
  events: { user: string; item: string; type: string; isOld: boolean; eventId?: string }[];
  orders: Map<string, Order>;
  /** The ids of users, orders and events, which never coincide here. */
  erased: Set<string>;
}

export const emptyModel = (): Model => ({
  listed: new Set(),
  aliases: new Map(),
  platformSkus: new Map(),
  users: new Map(),
  reviews: [],
  events: [],
  orders: new Map(),
  erased: new Set(),
});

export const itemOf = (model: Model, name: string): string => model.aliases.get(name)?.item ?? name;

export function addUser(model: Model, user: string): Set<string> {
  if (!model.users.has(user)) model.users.set(user, new Set());
  return model.users.get(user)!;
}

function keepLaterReviews(model: Model): void {
  const byPair = model.reviews
    .toSorted((a, b) => a.stars - b.stars)
    .map((each) => [`${each.user} ${each.item}`, each] as const);
  model.reviews = [...new Map(byPair).values()];
}

export function addReview(model: Model, user: string, name: string, stars: number): void {
  addUser(model, user);
  model.reviews.push({ user, item: itemOf(model, name), stars });
  keepLaterReviews(model);
}

export function moveHistory(model: Model, from: string, to: string): void {
  const orders = [...model.orders.values()];
  for (const row of [...model.reviews, ...model.events, ...orders.flatMap(({ lines }) => lines)]) {
    if (row.item === from) row.item = to;
  }
  for (const { refunded } of orders) if (refunded.delete(from)) refunded.add(to);
  keepLaterReviews(model);
}

/** The name becomes this item's, whoever had it. */
export function giveAlias(model: Model, item: string, name: string): void {
  if (model.aliases.get(name)?.item === item) return;
  moveHistory(model, name, item);
  model.aliases.set(name, { item, fromMerge: false });
}

export function mergeUsers(model: Model, from: string, to: string): void {
  const formerIds = model.users.get(from);
  if (!formerIds) return;
  for (const id of [from, ...formerIds]) addUser(model, to).add(id);
  model.users.delete(from);
  for (const row of [...model.reviews, ...model.events, ...model.orders.values()]) if (row.user === from) row.user = to;
  keepLaterReviews(model);
}

export function erase(model: Model, user: string): void {
  const ids = new Set([user, ...(model.users.get(user) ?? [])]);
  for (const id of ids) {
    model.users.delete(id);
    model.erased.add(id);
    for (const formerIds of model.users.values()) formerIds.delete(id);
  }
  for (const { user, eventId } of model.events) if (ids.has(user) && eventId) model.erased.add(eventId);
  model.reviews = model.reviews.filter(({ user }) => !ids.has(user));
  model.events = model.events.filter(({ user }) => !ids.has(user));
  for (const [orderId, { user }] of model.orders) {
    if (user === null || !ids.has(user)) continue;
    model.orders.delete(orderId);
    model.erased.add(orderId);
  }
}

const quantityOf = (lines: Line[], item: string): number =>
  lines.reduce((sum, line) => sum + (line.item === item ? line.quantity : 0), 0);

/** A whole copy replaces the stored one, unless that is newer. */
export function storeCopy(model: Model, orderId: string, copy: Omit<Order, 'refunded'>): void {
  const stored = model.orders.get(orderId);
  if (stored && stored.version > copy.version) return;
  const lines = copy.lines.map((line) => ({ ...line, item: itemOf(model, line.item) }));
  const refunded = stored?.refunded ?? new Set();
  for (const { item } of stored?.lines ?? []) {
    if (quantityOf(lines, item) < quantityOf(stored!.lines, item)) refunded.add(item);
  }
  if (copy.user !== null) addUser(model, copy.user);
  model.orders.set(orderId, { ...copy, isOld: copy.isOld || Boolean(stored?.isOld), lines, refunded });
}
