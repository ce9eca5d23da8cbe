/**
 * Whether an item can be bought. Each answer is null where the file does not say, so that the stored one stays.
 * On sale: `published`, `status`, `discontinued`, `visibility`, `orderable`. In stock: `inStock`, `stock` (for
 * further locations `stock2` and so on), `tracker`, `tracked`, `backorder`. Both: `available`.
 */
import { readFlag } from '../../cells/numbers.js';
import type { Row } from '../../row.js';
import type { Platform } from './platform.js';

const NOT_SHOWN = /^(?:hidden|none|unavailable|not visible individually)$/i;
const SOLD_OUT = /stock|sold/i;
const BACKORDER = /^(?:continue|true|1)$/i;

function isPublished(row: Row, { unpublished }: Platform): boolean | null {
  return unpublished !== undefined && row.number('published') === unpublished ? false : row.flag('published');
}

export function isOnSale(row: Row, platform: Platform): boolean | null {
  // These two can only take an item off sale: a draft is visible and orderable too.
  if (NOT_SHOWN.test(row.text('visibility') ?? '') || row.flag('orderable') === false) return false;
  const [discontinued, available] = [row.flag('discontinued'), row.flag('available')];
  const flags = [
    isPublished(row, platform),
    row.flag('status'),
    discontinued === null ? null : !discontinued,
    available === false && SOLD_OUT.test(row.text('available') ?? '') ? null : available,
  ];
  return flags.includes(false) ? false : flags.includes(true) || null;
}

/** WooCommerce's -1 says only that the product is a draft. */
export function isDisabledVariant(row: Row, platform: Platform): boolean {
  return row.number('published') !== -1 && isPublished(row, platform) === false;
}

export function isInStock(row: Row, { flagOverStock }: Platform): boolean | null {
  const available = row.text('available');
  const said = available === null ? undefined : readFlag(available);
  const flag = row.flag('inStock') ?? (said === true || SOLD_OUT.test(available ?? '') ? (said ?? null) : null);
  if (flag === false || (flag && flagOverStock)) return flag;
  const untracked = (row.hasColumn('tracker') && row.cell('tracker') === null) || row.flag('tracked') === false;
  if (untracked || BACKORDER.test(row.text('backorder') ?? '')) return true;
  let stock = row.number('stock');
  for (let location = 2; row.hasColumn(`stock${location}`); location++) {
    const more = row.number(`stock${location}`) ?? null;
    if (more !== null) stock = Math.max(stock ?? 0, more);
  }
  if (stock === null) return flag;
  return stock === undefined ? (row.flag('stock') ?? flag) : stock > 0;
}
