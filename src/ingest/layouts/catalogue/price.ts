/**
 * What a shopper pays today. The fields: `price`; `salePrice`, `discountAmount`, `discountPercent`, or `discount` with
 * its `discountMode`; when those hold: `onSale`, `saleFrom` and `saleUntil`, or `salePeriod`; and a variant's `surcharge`.
 * `listPrice` is a former price beside a `price` that is already reduced.
 */
import type { Row } from '../../row.js';
import type { Terms } from '../notes.js';

export function termsOf(row: Row): Terms {
  const price = row.price();
  const inPercent = /^percent/i.test(row.text('discountMode') ?? '');
  const percentOff = row.number(inPercent ? 'discount' : 'discountPercent') ?? 0;
  const amountOff = (inPercent ? 0 : (row.number('discount') ?? row.number('discountAmount'))) ?? 0;
  return (percentOff > 0 || amountOff > 0) && saleRuns(row)
    ? { price, percentOff, amountOff }
    : { price, percentOff: 0, amountOff: 0 };
}

const OF_A_SALE = ['listPrice', 'salePrice', 'discount', 'discountAmount', 'discountPercent'];

/** The list price is 0 where the file has a column for sales, and none runs. */
export function pricesOf(row: Row, product?: Terms): { price: number | null; listPrice?: number } {
  const price = priceOf(row, product);
  if (price === null || !OF_A_SALE.some((field) => row.hasColumn(field))) return { price };
  const regular = row.price() ?? (product?.price ?? 0) + (row.number('surcharge') ?? 0);
  const before = Math.max(
    row.number('listPrice') ?? 0,
    row.hasColumn('surcharge') || row.cell('price') !== null ? regular : 0,
  );
  return { price, listPrice: before > price ? before : 0 };
}

/** `product` is given for a variant, which may have just a surcharge. */
function priceOf(row: Row, product?: Terms): number | null {
  const own = termsOf(row);
  const inherits = own.price === null && row.hasColumn('surcharge') && product !== undefined && product.price !== null;
  const { price, percentOff, amountOff } = inherits ? product : own;
  const regular = inherits ? (price ?? 0) + (row.number('surcharge') ?? 0) : price;
  const sale = row.price('salePrice');
  // Platforms write 0 where there is no sale.
  if (sale !== null && sale > 0 && sale < (regular ?? Infinity) && saleRuns(row)) {
    row.pricedBy('salePrice');
    return sale;
  }
  if (regular === null) return null;
  row.pricedBy(inherits ? 'surcharge' : 'price');
  if (percentOff === 0 && amountOff === 0 && !inherits) return regular;
  if (!inherits)
    row.pricedBy(row.hasColumn('discount') ? 'discount' : amountOff > 0 ? 'discountAmount' : 'discountPercent');
  const reduced = amountOff > 0 ? regular - amountOff : regular * (1 - percentOff / 100);
  return Math.max(0, Math.round(Number((reduced * 100).toFixed(6))) / 100);
}

function saleRuns(row: Row): boolean {
  if (row.hasColumn('onSale') && row.flag('onSale') !== true) return false;
  const [from = row.text('saleFrom'), until = row.text('saleUntil')] = row.text('salePeriod')?.split('/', 2) ?? [];
  return row.isNowBetween(from?.trim() ?? null, until?.trim() ?? null);
}
