/** Counts which items share orders. Evidence is people: a customer counts once for a pair, however often they buy it. */
import type { SparseMatrix } from '../../domain.js';
import { type SparseRows, stackRows } from '../../linalg/stack-rows.js';
import { Tally } from '../../linalg/tally.js';
import { defineTask, type Pool, type RowRange } from '../../pool/pool.js';
import { listLength, packLists } from '../item-lists.js';
import type { Orders } from '../log.js';
import { type ColumnIndex, indexColumns } from '../matrices.js';
import { buyersOf, byBuyer, salesOf, sizeWeights } from './sales.js';

/** Added to each item's orders, so that a pair seen once does not outrank one seen often. */
export const SHRINK = 3;
/** The part of the plain count that is kept, so that a mere best seller is listed, but after every true companion. */
const PLAIN_SHARE = 0.02;
/** An item in a larger share of the orders is a staple, such as a bag or shipping protection. */
export const STAPLE_SHARE = 0.4;
/** Beside a true companion, a staple's count passes what chance would give by this many deviations. */
const STAPLE_DEVIATIONS = 3;
/** One order, or one customer's habit, is no evidence that two items go together. */
const FEWEST_BUYERS = 2;
/** A proven companion is this many times as common in an item's orders as in the others. */
const LEAST_LIFT = 2;
/** Proven companions are ordered between plain counts, which best sellers lead, and a cosine, which rarities do. */
const PROVEN_DAMPING = 0.25;

/** A share is taken as if there were a few more orders, so that a shop's first orders make no staples. */
export const isStaple = (sales: number, total: number): boolean => sales > STAPLE_SHARE * (total + 2 * SHRINK);

/**
 * With a for the item and b for the other:
 * - `share`: buyers of both / (buyers of a + SHRINK).
 * - `excess`: (shared orders − those expected by chance) / ((sales of a + SHRINK)^(1 − d) · (sales of b + SHRINK)^d), where
 *   the damping d goes from 0, for a share, to 1/2, for a cosine. A staple is left out where chance explains it.
 * - `proven`: the same, for the pairs that several people bought, and well beyond chance.
 */
type Measure = { kind: 'share' } | { kind: 'excess' | 'proven'; damping: number };

interface CompanionJob {
  /** Each buyer's orders stand together. */
  orders: Orders;
  byItem: ColumnIndex;
  measure: Measure;
  /** By order, by item, and in all: the weight of the orders. */
  weights: Float32Array;
  sales: Float32Array;
  total: number;
  buyers: Float32Array;
  most: number;
}

/** By the other item, for one item at a time. */
class PairCounts {
  /** The weight of the shared orders; the same with each buyer's weightiest order alone; and how many buyers. */
  readonly shared: Float32Array;
  readonly sharedByBuyer: Float32Array;
  readonly buyers: Int32Array;
  readonly #lastBuyer: Int32Array;
  readonly #lastWeight: Float32Array;
  readonly #others: Int32Array;
  #found = 0;

  constructor(private readonly job: CompanionJob) {
    const items = job.orders.columns;
    this.shared = new Float32Array(items);
    this.sharedByBuyer = new Float32Array(items);
    this.buyers = new Int32Array(items);
    this.#lastBuyer = new Int32Array(items);
    this.#lastWeight = new Float32Array(items);
    this.#others = new Int32Array(items + 1);
  }

  /** Gives the items that share an order with `item`, itself too. They are valid until the next call. */
  count(item: number): Int32Array {
    const { orders, byItem, weights } = this.job;
    const { shared, sharedByBuyer, buyers } = this;
    const [lastBuyer, lastWeight] = [this.#lastBuyer, this.#lastWeight];
    const { offsets, indices } = orders;
    const others = this.#others;
    for (let at = 0; at < this.#found; at++) shared[others[at]] = sharedByBuyer[others[at]] = buyers[others[at]] = 0;
    let found = 0;
    for (let at = byItem.offsets[item]; at < byItem.offsets[item + 1]; at++) {
      const order = byItem.rows[at];
      const weight = weights[order];
      const buyer = orders.users[order] < 0 ? -1 - order : orders.users[order];
      if (!(weight > 0)) continue;
      // Neither test can be predicted, so they are made by arithmetic.
      for (let line = offsets[order], end = offsets[order + 1]; line < end; line++) {
        const other = indices[line];
        const isNew = +(buyers[other] === 0);
        others[found] = other;
        found += isNew;
        const isNewBuyer = isNew | +(lastBuyer[other] !== buyer);
        buyers[other] += isNewBuyer;
        lastBuyer[other] = buyer;
        const counted = lastWeight[other] * (1 - isNewBuyer);
        const gain = (weight - counted + Math.abs(weight - counted)) / 2;
        shared[other] += weight;
        sharedByBuyer[other] += gain;
        lastWeight[other] = counted + gain;
      }
    }
    this.#found = found;
    return others.subarray(0, found);
  }
}

export function companionRows(job: CompanionJob & RowRange): SparseRows {
  const { measure, sales, total, most } = job;
  const counts = new PairCounts(job);
  const tally = new Tally(sales.length);
  const isProving = measure.kind === 'proven';
  const damping = measure.kind === 'share' ? 0 : measure.damping;
  const scales = sales.map((sold) => (sold + SHRINK) ** -damping);

  function excessOf(item: number, other: number): number {
    if (isProving && counts.buyers[other] < FEWEST_BUYERS) return 0;
    const shared = counts.shared[other];
    const chance = sales[other] / total;
    const excess = shared - sales[item] * chance;
    const elsewhere = (sales[other] - shared) / (total - sales[item] + SHRINK);
    if (isProving && shared < LEAST_LIFT * elsewhere * sales[item]) return 0;
    if (isStaple(sales[other] - shared, total - sales[item])) {
      const deviation = Math.sqrt(sales[item] * chance * Math.max(0, 1 - chance));
      if (excess <= STAPLE_DEVIATIONS * deviation + 1e-3) return 0;
    }
    const count = (1 - PLAIN_SHARE) * Math.max(0, excess) + PLAIN_SHARE * shared;
    return (count * counts.sharedByBuyer[other] * scales[other]) / shared;
  }

  return packLists(job, most, (item) => {
    const isShare = measure.kind === 'share';
    const scale = isShare ? 1 / (job.buyers[item] + SHRINK) : (sales[item] + SHRINK) ** (damping - 1);
    const others = counts.count(item);
    for (let at = 0; at < others.length; at++)
      tally.add(others[at], scale * (isShare ? counts.sharedByBuyer[others[at]] : excessOf(item, others[at])));
    return tally.drain(most, (other) => other !== item);
  });
}

const companionTask = defineTask(import.meta.url, companionRows);

/** Items × items, each row best first. `weightsOf` says how much each order counts. */
export async function countCompanions(
  pool: Pool,
  given: Orders,
  weightsOf: (orders: Orders) => Float32Array,
  measure: Measure,
): Promise<SparseMatrix> {
  const orders = byBuyer(given);
  const items = orders.columns;
  const weights = weightsOf(orders);
  const job = {
    ...salesOf(orders, weights),
    buyers: buyersOf(orders, weights),
    orders,
    measure,
    weights,
    byItem: indexColumns(orders),
    most: listLength(items, 20, 100),
  };
  return stackRows(await pool.overRows(companionTask, job, items), items);
}

export function provenCompanions(pool: Pool, orders: Orders): Promise<SparseMatrix> {
  return countCompanions(pool, orders, sizeWeights, { kind: 'proven', damping: PROVEN_DAMPING });
}
