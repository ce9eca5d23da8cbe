/** Any table with a row for each line of an order, such as Online Retail or an export of WooCommerce's orders. */
import { ANY_ITEM, eventOf, itemOf, mentionOf } from './drafts.js';
import { EVENT_COLUMN, pairs } from './events.js';
import type { Layout } from './layout.js';
import { ITEM_NAME, names, RATING } from './names.js';

const NOT_BOUGHT = /^(wc-)?(cancell?ed|cancel|void|voided|failed|declined|trash|checkout-draft|draft|storniert)$/i;

export const orders: Layout = {
  name: 'orders',
  kind: 'events',
  columns: {
    ...pairs.columns,
    name: [...ITEM_NAME, ...names('item_description, product_description, description')],
    quantity: names('quantity, qty, lineitem_quantity, item_quantity, quantity_ordered, qty_ordered, units, menge'),
    status: names('order_status, status, financial_status, payment_status'),
    cancelled: names('cancelled_at, canceled_at'),
  },
  needs: [ANY_ITEM, ['order', 'quantity'], ['order', 'user', 'email']],
  unless: [...EVENT_COLUMN.filter((name) => name !== 'type'), ...RATING],
  carried: ['user', 'email', 'time', 'status', 'cancelled'],
  read(row) {
    if (row.cell('cancelled') !== null || NOT_BOUGHT.test(row.text('status') ?? ''))
      return row.leaveOut('the order is cancelled');
    if (/^(-|\(|0+([.,]0+)?$)/.test(row.text('quantity') ?? ''))
      return row.leaveOut('the line is a return, or has no quantity');
    if (!row.hasColumn('user') && !row.hasColumn('email')) {
      row.warn(
        'No column names the customer, so the orders count for bought-together alone. If one does, give --map user=COLUMN',
      );
    }
    const user = row.user();
    // WooCommerce gives every guest the id 0.
    const guest = user === '0' && row.hasColumn('email');
    return eventOf(row, guest ? null : user, itemOf(row), 'purchase');
  },
  mention: mentionOf,
};
