/** What the rows of a file need to know of each other, whatever their order. */
import { detached } from '../cells/text.js';

/** A product's price before a sale price, and what a running discount takes off it. */
export interface Terms {
  price: number | null;
  percentOff: number;
  amountOff: number;
}

/** A product and its variants. */
export interface Family {
  /** The product's own row. */
  head?: { line: number; title: string; optionNames: (string | null)[]; terms: Terms; ofOneView: boolean };
  image?: string;
  /** Whether a variant in another row has a price, and whether one tells of its stock. */
  priced: boolean;
  stocked: boolean;
}

export interface OrderNote {
  /** The status as the file spells it, and whether the order has a time of cancellation. */
  status?: string;
  cancelled?: boolean;
  test?: boolean;
  renewal?: boolean;
  /** What its kept units and its returned ones cost after their lines' own discounts, and the sum of those discounts. */
  net: number;
  returned: number;
  lineDiscounts: number;
  keptLines: number;
  /** The sum of the lines that are discounts. */
  discountLines: number;
  /** As the order itself states them. `ordered` is the value of its lines before any came back. */
  discount?: number;
  subtotal?: number;
  ordered?: number;
  refund?: number;
  /** The share of its prices that is tax. */
  taxShare?: number;
}

export class Notes {
  readonly families = new Map<string, Family>();
  /** What a row goes by → its product's id. */
  readonly products = new Map<string, string>();
  readonly orders = new Map<string, OrderNote>();
  /** How often each id has been made from a title. */
  readonly titles = new Map<string, number>();
  /** The product of the row before. */
  previous: string | null = null;

  family(id: string): Family {
    return entry(this.families, id, { priced: false, stocked: false });
  }

  order(id: string): OrderNote {
    return entry(this.orders, id, { net: 0, returned: 0, lineDiscounts: 0, keptLines: 0, discountLines: 0 });
  }
}

function entry<T>(map: Map<string, T>, key: string, blank: T): T {
  if (!map.has(key)) map.set(detached(key), blank);
  return map.get(key) ?? blank;
}
