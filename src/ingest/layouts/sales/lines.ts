/** A line of an order: whether it is a purchase, how many, and at what price. */
import type { EventType, OrderStatus } from '../../../domain.js';
import type { OrderEntry } from '../../../store/imports/entries.js';
import { detached } from '../../cells/text.js';
import type { Row } from '../../row.js';
import { eventOf, FEE } from '../drafts.js';
import type { Context, Draft, ItemReference } from '../layout.js';
import type { Notes, OrderNote } from '../notes.js';
import { feeOf, MOST_MONEY, nameOf, noteMoney, quantityOf, refundOf, unitPriceOf } from './money.js';

const LEFT_OUT: Record<Exclude<OrderStatus, 'paid'>, string> = {
  cancelled: 'the order is cancelled',
  refunded: 'the order is refunded',
  unpaid: 'the order is not paid',
};

/** A view has neither quantity nor price. */
export function activityOf(
  row: Row,
  userId: string | null,
  item: string | ItemReference | null,
  type: EventType,
  context: Context,
): Draft | null {
  if (type !== 'purchase' && type !== 'cart') return eventOf(row, userId, item, type);
  const quantity = quantityOf(row);
  if (quantity === undefined) row.flaw('quantity');
  else if (quantity === 0 && row.cell('quantityLeft') === null && !row.number('quantityRefunded'))
    return row.leaveOut('the line has no quantity');
  else if (quantity === 0) return row.leaveOut('the line has been refunded');
  else if (quantity !== null && quantity < 0 && type === 'cart')
    return row.leaveOut('the line takes something out of a cart');

  const name = nameOf(row);
  const fee = feeOf(row, name);
  if (fee === 'certain') {
    row.guesses.countFee(name ?? '', true);
    return row.leaveOut(FEE.reason);
  }
  const event = eventOf(row, userId, name !== null && item !== null && fee ? asFee(item, name) : item, type);
  if (event?.kind !== 'event') return event;
  event.quantity = quantity !== undefined && quantity !== null && Math.abs(quantity) < MOST_MONEY ? quantity : null;
  if (!isReturn(row))
    event.price = unitPriceOf(row, event.quantity ?? 1, context.notes.orders.get(event.orderId ?? ''));
  return event;
}

/** Its status is its own, and not that of the order which it takes something off. */
const isReturn = (row: Row): boolean => (quantityOf(row) ?? 0) < 0;

function asFee(item: string | ItemReference, feeName: string): ItemReference {
  return typeof item === 'string'
    ? { aliases: [{ kind: 'any', text: item }], newId: item, feeName }
    : { ...item, feeName };
}

/** For exports whose rows may be sorted, so that the one with the order's own fields is not the first. */
export function noteOrder(row: Row, notes: Notes): void {
  const id = row.id('order');
  if (id === null) return;
  const [order, status] = [notes.order(id), row.text('status')];
  order.cancelled ||= row.cell('cancelled') !== null;
  if (status !== null) order.status ??= detached(status);
  order.test ||= /\(for testing\)|^bogus/i.test(row.text('paymentMethod') ?? '');
  order.renewal ||= /^subscription_contract/.test(row.text('source') ?? '');
  noteMoney(row, notes);
}

interface Standing {
  status: OrderStatus | null;
  /** The cell that decided it. */
  word?: string;
}

const noteOf = (row: Row, { orders }: Notes): OrderNote | undefined =>
  orders.size > 0 ? orders.get(row.id('order') ?? '') : undefined;

const isTest = (row: Row, notes: Notes): boolean | null => noteOf(row, notes)?.test === true || row.flag('test');

/** A marketplace splits an order into one for each seller. A seller's own export lacks the whole one. */
function isSubOrder(row: Row, { orders }: Notes): boolean {
  const parent = row.id('parentOrder');
  return parent !== null && parent !== row.id('order') && orders.has(parent) && row.flag('renewal') !== true;
}

/** Beside a status of the payment, the order's own counts only where it ends the order. */
function standingOf(row: Row, { notes }: Context): Standing {
  const noted = noteOf(row, notes);
  if (noted?.cancelled || row.cell('cancelled') !== null || isSubOrder(row, notes)) return { status: 'cancelled' };
  const [own, payment] = [noted?.status ?? row.status(), row.text('payment')];
  const ended = own !== null && ['cancelled', 'refunded'].includes(row.guesses.status(own));
  const word = ended ? own : (payment ?? own);
  const status = word === null ? null : row.guesses.status(word);
  if ((status ?? 'paid') === 'paid' && refundOf(noted)?.isWhole) return { status: 'refunded' };
  return { status, word: word ?? undefined };
}

/** Counts the row's status for the report. */
export function countedStatus(row: Row, context: Context): OrderStatus | null {
  const { status, word } = standingOf(row, context);
  if (word !== undefined) row.guesses.countStatus(word);
  return status;
}

/** False where it has left the row out. */
export function isBought(row: Row, context: Context): boolean {
  if (isReturn(row)) return true;
  const status = countedStatus(row, context) ?? 'paid';
  if (isSubOrder(row, context.notes)) row.leaveOut('the order is a part of another in the file');
  else if (status !== 'paid') row.leaveOut(LEFT_OUT[status]);
  else if (isTest(row, context.notes)) row.leaveOut('the order is a test');
  else if (Number(row.text('parentLine')) > 0) row.leaveOut('the line repeats the one that it is a part of');
  else return true;
  return false;
}

export function orderOf(row: Row, context: Context): OrderEntry | undefined {
  const orderId = row.id('order');
  if (orderId === null || isReturn(row)) return undefined;
  const noted = noteOf(row, context.notes);
  const code = row.text('currency')?.toUpperCase() ?? null;
  return {
    kind: 'order',
    orderId,
    status: standingOf(row, context).status,
    currency: code === null || /^[A-Z]{3}$/.test(code) ? code : row.flaw('currency'),
    updatedAt: row.pastTime('updatedAt'),
    test: isTest(row, context.notes),
    renewal: noted?.renewal === true || row.flag('renewal'),
    refunded: refundOf(noted)?.amount,
  };
}
