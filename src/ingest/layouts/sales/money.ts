/** What a line has in the end been paid with: after its own discount, and its share of the order's discounts, refunds and tax. */
import type { Row } from '../../row.js';
import type { Notes, OrderNote } from '../notes.js';

/** Far above any price or quantity, and below what JavaScript writes with an exponent. */
export const MOST_MONEY = 1e15;
const CENT = 0.01;
const PRODUCT_KINDS = /^(?:0|product|line.?item|item)$/i;

/** Less what has come back. Undefined for a cell that is no number. */
export function quantityOf(row: Row): number | null | undefined {
  if (row.cell('quantityLeft') !== null) return row.number('quantityLeft');
  const [ordered, returned] = [row.number('quantity'), Math.abs(row.number('quantityRefunded') ?? 0)];
  return returned > 0 && ordered !== undefined ? Math.max(0, (ordered ?? 1) - returned) : ordered;
}

export const nameOf = (row: Row): string | null =>
  row.prose('name') ?? row.text('product') ?? row.text('sku') ?? row.text('item');

/** Whether the line is a fee or a discount, and no product. */
export function feeOf(row: Row, name: string | null): 'certain' | 'likely' | undefined {
  if (row.hasColumn('lineKind') && !PRODUCT_KINDS.test(row.text('lineKind') ?? '0')) return 'certain';
  return name === null ? undefined : row.guesses.fee(name, () => [row.text('item'), row.text('sku')]);
}

/** Six decimals keep what a third off leaves. */
export function unitPriceOf(row: Row, quantity: number, order?: OrderNote): string | null {
  const net = netOf(row, quantity);
  if (net === null) return null;
  row.pricedBy(row.cell('price') === null ? 'lineTotal' : 'price');
  const price = order ? net * shareLeft(order) * (1 - (order.taxShare ?? 0)) : net;
  return price < MOST_MONEY ? String(Math.round(price * 1e6) / 1e6) : row.flaw('price');
}

/** A line's total and its discount are those of all that was ordered. */
function netOf(row: Row, kept: number): number | null {
  const ordered = row.hasColumn('quantityLeft') || row.hasColumn('quantityRefunded') ? row.number('quantity') : null;
  const quantity = Math.max(ordered ?? 0, kept) || 1;
  const price = row.price();
  if (price === null) {
    const total = row.price('lineTotal');
    return total === null ? null : Math.max(0, total - Math.abs(row.number('lineDiscount') ?? 0)) / quantity;
  }
  const rate = row.number('discountRate') ?? (row.number('discountPercent') ?? 0) / 100;
  return Math.max(0, price * (1 - Math.abs(rate)) - Math.abs(row.number('lineDiscount') ?? 0) / quantity);
}

const returnedOf = ({ returned, ordered = 0, net, refund }: OrderNote): number =>
  refund ? Math.max(returned, ordered - net) : returned;

/**
 * An order's discount includes those of its lines, and may be one on shipping, which leaves its subtotal whole. Its
 * refund includes the units that came back.
 */
function shareLeft(order: OrderNote): number {
  const { net, discount, subtotal, lineDiscounts, discountLines, refund = 0 } = order;
  if (net <= 0) return 1;
  const returned = returnedOf(order);
  const ordered = net + returned;
  const charged = (discount ? (subtotal ?? ordered + lineDiscounts - discount) : ordered) - discountLines;
  const share = Math.min(1, Math.max(0, charged / ordered));
  return Math.max(0, share - Math.max(0, refund - returned * share) / net);
}

/** What has been taken back, and whether that is all of the order. Undefined where nothing has. */
export function refundOf(order?: OrderNote): { amount: number; isWhole: boolean } | undefined {
  const amount = order ? Math.max(order.refund ?? 0, order.returned) : 0;
  if (!order || amount === 0) return undefined;
  const isPaidBack = order.net > 0 && Boolean(order.refund) && shareLeft(order) * order.net < CENT / 2;
  return { amount, isWhole: order.keptLines === 0 || isPaidBack };
}

/** Prices include tax where the total is no more than they and the shipping. */
function taxShareOf(row: Row): number | undefined {
  const [subtotal, shipping, tax, total] = ['subtotal', 'shipping', 'tax', 'total'].map(
    (field) => row.number(field) ?? 0,
  );
  if (tax <= 0 || tax >= subtotal || Math.abs(subtotal + shipping - total) > CENT / 2) return undefined;
  // Shipping may be free of tax, which shows in the rate that the tax's name gives.
  const rate = Number(/([\d.]{1,6}) ?%/.exec(row.text('taxName') ?? '')?.[1]) / 100;
  return Math.abs((subtotal * rate) / (1 + rate) - tax) < 2 * CENT ? tax / subtotal : tax / total;
}

/** A survey, since an order's rows may stand anywhere in a file. */
export function noteMoney(row: Row, notes: Notes): void {
  const id = row.id('order');
  if (id === null) return;
  const order = notes.order(id);
  const size = (field: string): number => Math.abs(row.number(field) ?? 0);
  order.discount ||= size('orderDiscount');
  order.refund ||= size('orderRefund');
  order.subtotal ??= row.number('subtotal') ?? undefined;
  order.ordered ||= size('orderedValue') - size('couponValue');
  order.taxShare ??= taxShareOf(row);
  const kept = quantityOf(row) ?? 1;
  const amount = row.cell('price') === null ? (row.number('lineTotal') ?? 0) : (row.number('price') ?? 0) * kept;
  if (feeOf(row, nameOf(row))) return void (order.discountLines += Math.max(0, -amount));
  if (kept < 0) return;
  const price = netOf(row, kept) ?? 0;
  const tellsReturns = row.cell('quantityLeft') !== null || row.cell('quantityRefunded') !== null;
  const returned = tellsReturns ? (row.number('quantity') ?? (kept || 1)) - kept : 0;
  if (returned > 0) order.returned += Math.max(CENT, price * returned);
  if (kept === 0) return;
  order.keptLines++;
  order.net += price * kept;
  order.lineDiscounts += size('lineDiscount');
}
