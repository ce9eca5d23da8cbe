import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { sharedData } from './workload.js';

export const linesOf = (path) =>
  gunzipSync(readFileSync(sharedData(path)))
    .toString()
    .trim()
    .split('\n');

export const casesOf = (set, task) => linesOf(`${set}/${task}.jsonl.gz`).map((line) => JSON.parse(line));

/** The newest of a set's training orders, oldest first, and the same as the text of a file to import. */
export function newestOrders(set, count) {
  const [header, ...lines] = linesOf(`${set}/train.csv.gz`);
  const columns = ['user_id', 'item_id', 'timestamp', 'order_id'].map((name) => header.split(',').indexOf(name));
  const byId = new Map();
  for (const line of lines) {
    const cells = line.split(',');
    const [user, item, time, id] = columns.map((column) => cells[column]);
    if (!byId.has(id)) byId.set(id, { user, time: Number(time), items: new Set(), lines: [] });
    byId.get(id).items.add(item);
    byId.get(id).lines.push(line);
  }
  const orders = [...byId.values()].sort((a, b) => a.time - b.time).slice(Math.max(0, byId.size - count));
  return { orders, csv: count === 0 ? '' : [header, ...orders.flatMap((order) => order.lines), ''].join('\n') };
}
