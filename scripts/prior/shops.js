// The shops that the prior is learned from. None holds a row that a public test case comes from.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { Action } from '../../dist/domain.js';
import { DAY } from '../../dist/signals/log.js';
import { Baskets } from '../../dist/store/snapshot/baskets.js';
import { Entries } from '../../dist/store/snapshot/entries.js';

const DATA = new URL('../../../shared/data/', import.meta.url);
/** The young gift shop's orders and cases are among the newest of `retail`. */
const RESERVED_ORDERS = 1800;
const SMALLEST_DEPARTMENT = 700;

const linesOf = (path) =>
  gunzipSync(readFileSync(new URL(path, DATA)))
    .toString()
    .trim()
    .split('\n');

const itemsIn = (path) => linesOf(path).map((line) => JSON.parse(line));

function rowsIn(path) {
  const [header, ...lines] = linesOf(path).map((line) => line.split(','));
  return lines.map((cells) => Object.fromEntries(header.map((name, column) => [name, cells[column]])));
}

/** Oldest first, with the places of `ids` for items. Without order ids, a user's rows of one day are an order. */
function ordersOf(rows, ids) {
  const places = new Map(ids.map((id, place) => [id, place]));
  const orders = new Map();
  for (const { user_id: user, item_id: item, timestamp, order_id: id } of rows) {
    if (!places.has(item)) continue;
    const time = id ? Number(timestamp) : Math.floor(timestamp / DAY) * DAY;
    const key = id ?? `${user} ${time}`;
    if (!orders.has(key)) orders.set(key, { user, time, items: [] });
    orders.get(key).items.push(places.get(item));
  }
  return [...orders.values()].sort((a, b) => a.time - b.time);
}

function retail() {
  const items = itemsIn('retail/items.jsonl.gz');
  const texts = items.map(({ title, price }) => ({ title, price, brand: null, categories: [], description: null }));
  const ids = items.map(({ itemId }) => itemId);
  const orders = ordersOf(rowsIn('retail/train.csv.gz'), ids).slice(0, -RESERVED_ORDERS);
  return { source: 'retail', name: 'retail', texts, orders, buysAgain: true };
}

/** A set of reviews as one shop, and each of its larger departments as another. */
function departments(source, split, reserved) {
  const rows = rowsIn(`${split}/train.csv.gz`);
  const all = itemsIn(`${source}/items.jsonl.gz`).filter(
    ({ categories }) => categories?.length > 0 && !categories.flat().includes(reserved),
  );
  const shopOf = (name, items, depth) => ({
    source,
    name,
    texts: items.map(({ title = null, brand = null, categories: [path] }) => {
      return {
        title,
        brand,
        categories: path.length > depth ? [path.slice(depth).join(' > ')] : [],
        description: null,
      };
    }),
    orders: ordersOf(
      rows,
      items.map(({ asin }) => asin),
    ),
  });
  const itemsOf = (name) => all.filter(({ categories: [path] }) => path[1] === name);
  const names = [...new Set(all.flatMap(({ categories: [path] }) => path[1] ?? []))];
  const large = names.filter((name) => itemsOf(name).length >= SMALLEST_DEPARTMENT);
  return [shopOf(source, all, 1), ...large.map((name) => shopOf(name, itemsOf(name), 2))];
}

export function readShops() {
  return [retail(), ...departments('toys', 'toys/by-time', 'Games'), ...departments('beauty', 'beauty', 'Skin Care')];
}

/** Some orders as a training reads them. With `Action.view`, each line is a view instead. */
export function logOf({ texts }, orders, action = Action.purchase) {
  const users = new Map([...new Set(orders.map(({ user }) => user).filter(Boolean))].map((user, row) => [user, row]));
  const [entries, baskets] = [new Entries(users.size, texts.length), new Baskets(texts.length)];
  for (const { user, time, items } of orders) {
    for (const item of items) {
      if (user) entries.add(users.get(user), item, NaN, action, time);
      if (action === Action.purchase) baskets.add(item, users.get(user) ?? -1, time);
    }
    baskets.close();
  }
  return { entries: entries.merge(baskets, true).unmerged, orders: baskets.toOrders(), hasOrderIds: true };
}

/** The shop as if it had opened `age` orders before a share of its time had passed, and some of the orders after that. */
export function youngShop({ orders }, share, age, ordersAfter) {
  const cut = orders[Math.floor(share * orders.length)].time;
  const end = orders.findIndex(({ time }) => time > cut);
  const [past, future] = [orders.slice(Math.max(0, end - age), end), orders.slice(end, end + ordersAfter)];
  return { past, future, period: { cut, until: Infinity } };
}
