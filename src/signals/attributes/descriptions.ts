/** What the merchant says of an item beside its text, as arrays: its price, and attributes such as colour or size. */
import { foldName } from '../../catalogue/category-names.js';
import type { ItemText, SparseMatrix } from '../../domain.js';
import { sharedFloat32, sharedInt32, sharedUint32 } from '../../pool/shared.js';

export interface Descriptions {
  /** By row: the price over the catalogue's median, or 0 without one. */
  prices: Float32Array;
  /** Items × the values of attributes, weighed by their rarity, with rows of length 1. */
  vectors: SparseMatrix;
}

function valuesOf({ attributes = {} }: ItemText): Set<string> {
  return new Set(
    Object.entries(attributes).flatMap(([name, given]) => [given].flat().map((value) => foldName(`${name}=${value}`))),
  );
}

/** A value that one item has, or that all have, makes no two alike, and is left out. */
function attributeVectors(texts: ItemText[]): SparseMatrix {
  const holders = new Map<string, number>();
  for (const text of texts) for (const value of valuesOf(text)) holders.set(value, (holders.get(value) ?? 0) + 1);
  const shared = [...holders].filter(([, count]) => count > 1 && count < texts.length);
  const columns = new Map(shared.map(([value], column) => [value, column]));
  const rarities = shared.map(([, count]) => Math.log(texts.length / count));
  const size = shared.reduce((sum, [, count]) => sum + count, 0);
  const [offsets, indices, values] = [sharedUint32(texts.length + 1), sharedInt32(size), sharedFloat32(size)];
  for (let row = 0; size > 0 && row < texts.length; row++) {
    const own = [...valuesOf(texts[row])].flatMap((value) => columns.get(value) ?? []).sort((a, b) => a - b);
    const length = Math.hypot(...own.map((column) => rarities[column]));
    indices.set(own, offsets[row]);
    own.forEach((column, at) => (values[offsets[row] + at] = rarities[column] / length));
    offsets[row + 1] = offsets[row] + own.length;
  }
  return { rows: texts.length, columns: Math.max(1, shared.length), offsets, indices, values };
}

export function describeItems(texts: ItemText[]): Descriptions {
  const prices = sharedFloat32(texts.length);
  texts.forEach(({ price }, row) => (prices[row] = Math.min(price ?? 0, 1e30)));
  const known = prices.filter((price) => price > 0).sort();
  const median = known[known.length >> 1] ?? 1;
  prices.forEach((price, row) => (prices[row] = Math.min(price / median, 1e6)));
  return { prices, vectors: attributeVectors(texts) };
}

/** The lower price over the higher: 1 for the same, and 0 where either is unknown. */
export function priceLikeness(a: number, b: number): number {
  return a < b ? a / b : b && b / a;
}
